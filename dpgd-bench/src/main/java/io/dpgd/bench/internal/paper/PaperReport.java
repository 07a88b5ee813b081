package io.dpgd.bench.internal.paper;

import static io.dpgd.bench.internal.report.ReportTable.round;

import io.dpgd.bench.internal.paper.Curve.Point;
import io.dpgd.bench.internal.report.OutputFolder;
import io.dpgd.bench.internal.report.Page;
import io.dpgd.bench.internal.report.ReportTable;
import io.dpgd.commands.internal.LogPlot;
import io.dpgd.models.internal.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Writes the report, and the tables and figures that span experiments. */
final class PaperReport {
  private static final String INTRODUCTION =
      "The experiments of Iwade, Takahashi and Takeda, \"Linesearch-Free Nonlinearly"
          + " Preconditioned GD with Semiautomatic Geometry Design\", run by dpgd on one thread. A"
          + " run stops once its relative gradient norm has been at most 1e-6 for five iterations."
          + " All methods work from cached margins, so a line search's trial of a function value"
          + " needs no matrix product. Accelerated DPGD is not from the paper; its times"
          + " and curves include preparing its metric.";
  private static final String ADDITIONS =
      "These are our additions, not the paper's experiments. Measured growth chooses the"
          + " preconditioner by probing the objective. The probe is inside the run's times and"
          + " counts: from cached margins it takes one matrix product and a few values, and no"
          + " gradient. No theorem covers an unknown η. AdaPGNC, of Ye, Ma, Yang and Zhou, runs on"
          + " the weakly convex problems, and is in part our reconstruction.";

  /** The fewest runs that the paper takes a median of. */
  private static final int STEADY_REPEATS = 10;

  private PaperReport() {}

  static Path write(List<ExperimentOutcome> outcomes, OutputFolder folder) throws IOException {
    Page page = new Page("The paper's experiments").text(INTRODUCTION);
    page.text(
        "A claim is reproduced only if every comparison in it holds. Times within a factor of "
            + Finding.TIMING_NOISE
            + " are too close to call; \"substantially\" and \"close\" mean above and below a"
            + " factor of "
            + Claims.SUBSTANTIAL
            + ". In \"A against B\", the claim says that A is lower.");
    List<Experiment> done = outcomes.stream().map(ExperimentOutcome::experiment).toList();
    List<String> missing =
        Experiment.ofThePaper().stream()
            .filter(e -> !done.contains(e))
            .map(Experiment::id)
            .toList();
    if (!missing.isEmpty()) {
      page.notice("Not run: " + String.join(", ", missing) + ".");
    }
    page.section("Overview").plots(outcomes.stream().map(PaperReport::headline).toList());
    ReportTable claims =
        new ReportTable("experiment", "standInFor", "claim", "measured", "verdict");
    for (ExperimentOutcome outcome : outcomes) {
      Experiment experiment = outcome.experiment();
      List<Finding> findings = Claims.check(outcome);
      for (Finding it : findings) {
        claims.add(
            experiment.id(), experiment.standsInFor, it.claim(), it.measured(), it.verdict().words);
      }
      describe(outcome, findings, page);
      folder.write(experiment.id() + ".svg", headline(outcome).toSvg());
    }
    folder.write("summary.csv", OutcomeFiles.summary(outcomes).toCsv());
    folder.write("claims.csv", claims.toCsv());
    return folder.write("report.html", page.toHtml());
  }

  private static void describe(ExperimentOutcome outcome, List<Finding> findings, Page page) {
    Experiment experiment = outcome.experiment();
    page.section(experiment.title());
    if (!experiment.standsInFor.isEmpty()) {
      page.notice(
          "This is a stand-in. The claims below are the paper's about "
              + experiment.standsInFor
              + ", and other data can neither confirm nor refute them.");
    }
    String reference =
        experiment.recipe.isConvex()
            ? " Reference value "
                + round(outcome.reference(), 12)
                + ", within a relative "
                + round(outcome.referenceBound(), 2)
                + " of the minimum."
            : "";
    page.text(
        experiment.recipe.description()
            + "; n = "
            + outcome.rows()
            + ", d = "
            + outcome.dimension()
            + ". Starting value "
            + round(outcome.curve(ComparedMethod.PAPERS).first().objective(), 7)
            + "."
            + reference
            + " Back end "
            + outcome.backend()
            + "; "
            + outcome.machine()
            + ".");
    int repeats = outcome.curves().stream().mapToInt(Curve::repeats).min().orElseThrow();
    if (repeats < STEADY_REPEATS) {
      page.notice("Runs of each method: " + repeats + ". Counts are exact, but times are rough.");
    }
    ReportTable claims = new ReportTable("The paper's claim", "Measured", "Verdict");
    findings.forEach(it -> claims.add(it.claim(), it.measured(), it.verdict().words));
    page.table(claims);
    page.heading("Main comparison")
        .plots(plots(outcome, ComparedMethod.main(experiment.recipe), false));
    page.heading("Four preconditioners, with adaptive steps and with a line search")
        .plots(plots(outcome, ComparedMethod.preconditioners(experiment.recipe), true));
    if (experiment.hasAblation()) {
      page.heading("Exponent ablation")
          .plots(plots(outcome, ComparedMethod.ablation(experiment.recipe), false));
    }
    describeAdditions(outcome, page);
    page.heading("All methods at their last iterate").table(totals(outcome.curves()));
  }

  private static void describeAdditions(ExperimentOutcome outcome, Page page) {
    if (!outcome.hasAdditions()) {
      page.notice(
          "These results are from release 1. They lack our additions, and the times of"
              + " Accelerated DPGD leave out its metric. Run the experiment again.");
      return;
    }
    Experiment.Recipe recipe = outcome.experiment().recipe;
    List<ComparedMethod> methods = new ArrayList<>(ComparedMethod.main(recipe));
    methods.removeIf(
        method -> !List.of(ComparedMethod.PAPERS, ComparedMethod.EUCLIDEAN).contains(method.id()));
    methods.addAll(ComparedMethod.additions(recipe));
    page.heading("Our additions")
        .text(ADDITIONS)
        .text(
            "The measured exponent is "
                + round(outcome.measuredExponent(), 3)
                + ", and the recipe's is "
                + round(recipe.loss().target().exponent(), 3)
                + ".")
        .table(totals(methods.stream().map(method -> outcome.curve(method.id())).toList()))
        .plots(plots(outcome, methods, false));
  }

  private static ReportTable totals(List<Curve> curves) {
    ReportTable table =
        new ReportTable(
            "Method",
            "Status",
            "Iterations",
            "Gradients",
            "Values",
            "Median ms",
            "Runs",
            "Objective");
    for (Curve curve : curves) {
      Point last = curve.last();
      table.add(
          curve.method(),
          Words.id(curve.status()),
          curve.iterations(),
          last.gradientEvaluations(),
          last.valueEvaluations(),
          1000 * last.seconds(),
          curve.repeats(),
          round(last.objective(), 12));
    }
    return table;
  }

  private enum Axis {
    TIME,
    GRADIENTS
  }

  private static LogPlot headline(ExperimentOutcome outcome) {
    Experiment.Recipe recipe = outcome.experiment().recipe;
    return plot(outcome, ComparedMethod.main(recipe), false, Axis.TIME, recipe.isConvex());
  }

  private static List<LogPlot> plots(
      ExperimentOutcome outcome, List<ComparedMethod> methods, boolean paired) {
    List<LogPlot> plots = new ArrayList<>();
    boolean convex = outcome.experiment().recipe.isConvex();
    for (boolean gap : convex ? List.of(true, false) : List.of(false)) {
      for (Axis axis : Axis.values()) {
        plots.add(plot(outcome, methods, paired, axis, gap));
      }
    }
    return plots;
  }

  /** Paired methods share a colour, and the second of each pair is dashed. */
  private static LogPlot plot(
      ExperimentOutcome outcome,
      List<ComparedMethod> methods,
      boolean paired,
      Axis axis,
      boolean gap) {
    LogPlot plot =
        new LogPlot(
            outcome.experiment().title(),
            axis == Axis.TIME ? "milliseconds" : "gradient evaluations",
            gap ? "relative objective gap" : "relative gradient norm");
    ToDoubleFunction<Point> across =
        axis == Axis.TIME ? at -> 1000 * at.seconds() : at -> (double) at.gradientEvaluations();
    for (int index = 0; index < methods.size(); index++) {
      Curve curve = outcome.curve(methods.get(index).id());
      ToDoubleFunction<Point> up =
          gap ? at -> curve.relativeGap(at, outcome.reference()) : curve::relativeGradient;
      plot.add(
          methods.get(index).label(),
          curve.points().stream().mapToDouble(across).toArray(),
          curve.points().stream().mapToDouble(up).toArray(),
          paired ? index / 2 : index,
          paired && index % 2 == 1);
    }
    return plot;
  }
}
