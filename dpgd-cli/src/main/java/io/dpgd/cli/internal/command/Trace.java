package io.dpgd.cli.internal.command;

import io.dpgd.cli.internal.console.CsvText;
import io.dpgd.cli.internal.console.Output;
import io.dpgd.commands.internal.LogPlot;
import io.dpgd.core.Monitor;
import io.dpgd.core.Progress;
import io.dpgd.models.TrainingSummary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Records every iteration of every problem, for a CSV file or a plot. */
final class Trace implements Monitor {
  private static final String HEADER =
      "label,iteration,seconds,objective,gradientNorm,relativeGradientNorm,relativeGap,step,"
          + "valueEvaluations,gradientEvaluations\n";

  private record Point(
      int iteration,
      double seconds,
      double objective,
      double gradientNorm,
      double relativeGradientNorm,
      double relativeGap,
      double step,
      long valueEvaluations,
      long gradientEvaluations) {}

  private final Monitor next;
  private final Map<Integer, List<Point>> problems = new TreeMap<>();

  Trace(Monitor next) {
    this.next = next;
  }

  @Override
  public boolean proceed(Progress progress) {
    problems
        .computeIfAbsent(progress.problem(), problem -> new ArrayList<>())
        .add(
            new Point(
                progress.iterations(),
                progress.seconds(),
                progress.value(),
                progress.gradientNorm(),
                progress.relativeGradientNorm(),
                progress.relativeGap().orElse(Double.NaN),
                progress.step(),
                progress.valueEvaluations(),
                progress.gradientEvaluations()));
    return next.proceed(progress);
  }

  void writeCsv(TrainingSummary summary, Output output) throws IOException {
    output.print(HEADER);
    for (var problem : problems.entrySet()) {
      String label = CsvText.cell(summary.problems().get(problem.getKey()).label());
      for (Point point : problem.getValue()) {
        output.print(
            String.join(
                ",",
                label,
                Integer.toString(point.iteration),
                cell(point.seconds),
                cell(point.objective),
                cell(point.gradientNorm),
                cell(point.relativeGradientNorm),
                cell(point.relativeGap),
                cell(point.step),
                Long.toString(point.valueEvaluations),
                point.gradientEvaluations + "\n"));
      }
    }
  }

  private static String cell(double value) {
    return Double.isFinite(value) ? Double.toString(value) : "";
  }

  /** Plots the gap bound if every problem ended with one, and otherwise the gradient norm. */
  String plot(TrainingSummary summary, String title) {
    boolean gap = Double.isFinite(summary.relativeGap().orElse(Double.NaN));
    String measure = gap ? "bound on the relative objective gap" : "relative gradient norm";
    LogPlot plot = new LogPlot(title, "gradient evaluations", measure);
    problems.forEach(
        (problem, points) -> {
          String label = summary.problems().get(problem).label();
          plot.add(
              label.isEmpty() ? "model" : label,
              points.stream().mapToDouble(Point::gradientEvaluations).toArray(),
              points.stream()
                  .mapToDouble(gap ? Point::relativeGap : Point::relativeGradientNorm)
                  .toArray());
        });
    return plot.toSvg();
  }
}
