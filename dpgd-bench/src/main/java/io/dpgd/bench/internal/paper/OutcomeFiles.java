package io.dpgd.bench.internal.paper;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dpgd.bench.internal.paper.Curve.Point;
import io.dpgd.bench.internal.report.OutputFolder;
import io.dpgd.bench.internal.report.ReportTable;
import io.dpgd.core.Status;
import io.dpgd.models.internal.Words;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Keeps each outcome as two CSV files, so that experiments run apart make one report. */
record OutcomeFiles(OutputFolder folder) {
  private static final CSVFormat WITH_HEADER =
      CSVFormat.DEFAULT.builder().setHeader().setSkipHeaderRecord(true).get();

  void write(ExperimentOutcome outcome) throws IOException {
    // The summary marks the trace beside it as its own, so it goes first and comes back last.
    Files.deleteIfExists(folder.path().resolve(summaryName(outcome.experiment())));
    folder.write(traceName(outcome.experiment()), trace(outcome).toCsv());
    folder.write(summaryName(outcome.experiment()), summary(List.of(outcome)).toCsv());
  }

  /** Returns the outcomes in the folder, and warns of any that cannot be read. */
  List<ExperimentOutcome> readAll(PrintWriter log) {
    List<ExperimentOutcome> outcomes = new ArrayList<>();
    for (Experiment experiment : Experiment.values()) {
      if (Files.exists(folder.path().resolve(summaryName(experiment)))) {
        try {
          outcomes.add(read(experiment));
        } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
          log.println(
              "warning: the CSV files of "
                  + experiment.id()
                  + " in "
                  + folder.path()
                  + " are damaged, so the report leaves it out; run it again");
        }
      }
    }
    return outcomes;
  }

  static ReportTable summary(List<ExperimentOutcome> outcomes) {
    ReportTable table =
        new ReportTable(
            "experiment",
            "standInFor",
            "method",
            "status",
            "iterations",
            "gradientEvaluations",
            "valueEvaluations",
            "seconds",
            "preconditionerSeconds",
            "objective",
            "reference",
            "referenceGapBound",
            "repeats",
            "rows",
            "dimension",
            "backend",
            "machine",
            "measuredExponent");
    for (ExperimentOutcome outcome : outcomes) {
      for (Curve curve : outcome.curves()) {
        Point last = curve.last();
        table.add(
            outcome.experiment().id(),
            outcome.experiment().standsInFor,
            curve.method(),
            Words.id(curve.status()),
            curve.iterations(),
            last.gradientEvaluations(),
            last.valueEvaluations(),
            last.seconds(),
            curve.preconditionerSeconds(),
            last.objective(),
            outcome.reference(),
            outcome.referenceBound(),
            curve.repeats(),
            outcome.rows(),
            outcome.dimension(),
            outcome.backend(),
            outcome.machine(),
            outcome.measuredExponent());
      }
    }
    return table;
  }

  private static ReportTable trace(ExperimentOutcome outcome) {
    ReportTable table =
        new ReportTable(
            "method",
            "iteration",
            "gradientEvaluations",
            "valueEvaluations",
            "seconds",
            "objective",
            "gradientNorm",
            "relativeGap",
            "relativeGradientNorm");
    for (Curve curve : outcome.curves()) {
      int iteration = 0;
      for (Point point : curve.points()) {
        table.add(
            curve.method(),
            iteration++,
            point.gradientEvaluations(),
            point.valueEvaluations(),
            point.seconds(),
            point.objective(),
            point.gradientNorm(),
            curve.relativeGap(point, outcome.reference()),
            curve.relativeGradient(point));
      }
    }
    return table;
  }

  private ExperimentOutcome read(Experiment experiment) throws IOException {
    List<CSVRecord> trace = records(traceName(experiment));
    List<CSVRecord> summary = records(summaryName(experiment));
    List<Curve> curves = new ArrayList<>();
    for (CSVRecord row : summary) {
      String method = row.get("method");
      List<Point> points =
          trace.stream()
              .filter(each -> each.get("method").equals(method))
              .map(OutcomeFiles::point)
              .toList();
      if (points.size() != Integer.parseInt(row.get("iterations")) + 1) {
        throw new IOException("the trace of " + method + " is not whole");
      }
      Status status = Status.valueOf(row.get("status").toUpperCase(Locale.ROOT).replace('-', '_'));
      int repeats = Integer.parseInt(row.get("repeats"));
      curves.add(new Curve(method, status, repeats, number(row, "preconditionerSeconds"), points));
    }
    boolean hasAdditions = !summary.isEmpty() && summary.get(0).isMapped("measuredExponent");
    List<String> expected =
        new ArrayList<>(ComparedMethod.all(experiment).stream().map(ComparedMethod::id).toList());
    if (!hasAdditions) {
      ComparedMethod.additions(experiment.recipe).forEach(method -> expected.remove(method.id()));
    }
    if (!curves.stream().map(Curve::method).toList().equals(expected)) {
      throw new IOException("the methods are not " + expected);
    }
    CSVRecord first = summary.get(0);
    return new ExperimentOutcome(
        experiment,
        Integer.parseInt(first.get("rows")),
        Integer.parseInt(first.get("dimension")),
        first.get("backend"),
        first.get("machine"),
        number(first, "reference"),
        number(first, "referenceGapBound"),
        hasAdditions ? number(first, "measuredExponent") : Double.NaN,
        curves);
  }

  private static Point point(CSVRecord row) {
    return new Point(
        Long.parseLong(row.get("gradientEvaluations")),
        Long.parseLong(row.get("valueEvaluations")),
        number(row, "seconds"),
        number(row, "objective"),
        number(row, "gradientNorm"));
  }

  private static double number(CSVRecord row, String column) {
    return row.get(column).isEmpty() ? Double.NaN : Double.parseDouble(row.get(column));
  }

  private List<CSVRecord> records(String name) throws IOException {
    Path path = folder.path().resolve(name);
    try (CSVParser parser = CSVParser.parse(path, UTF_8, WITH_HEADER)) {
      return parser.getRecords();
    }
  }

  private static String summaryName(Experiment experiment) {
    return experiment.id() + "-summary.csv";
  }

  private static String traceName(Experiment experiment) {
    return experiment.id() + "-trace.csv";
  }
}
