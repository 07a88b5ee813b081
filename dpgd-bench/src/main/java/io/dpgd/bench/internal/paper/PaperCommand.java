package io.dpgd.bench.internal.paper;

import io.dpgd.bench.internal.data.DataOptions;
import io.dpgd.bench.internal.data.DataStore;
import io.dpgd.bench.internal.data.DataUnavailableException;
import io.dpgd.bench.internal.report.Failures;
import io.dpgd.bench.internal.report.OutputFolder;
import io.dpgd.bench.internal.report.ReportTable;
import io.dpgd.losses.Backend;
import io.dpgd.models.internal.Words;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dpgd-bench paper}. */
@Command(
    name = "paper",
    sortOptions = false,
    description = "Redo the paper's experiments, and write CSV files and an HTML report.")
public final class PaperCommand implements Callable<Integer> {
  private static final int CONVEX_REPEATS = 22;
  private static final int WEAKLY_CONVEX_REPEATS = 10;
  private static final int QUICK_REPEATS = 2;
  private static final Duration WARM_UP = Duration.ofSeconds(2);

  @Parameters(
      paramLabel = "EXPERIMENT",
      description = {
        "Default: covtype kin8nm a9a svmguide1 ledgar scotus skin rice, with a stand-in where"
            + " ledgar or scotus cannot be had.",
        "Stand-ins: clauses sector synthetic-ledgar opinions news synthetic-scotus."
      })
  List<String> names = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The report covers all experiments in this folder. Default: ${DEFAULT-VALUE}.")
  Path output = Path.of("paper-results");

  @Option(
      names = "--quick",
      description = "Take two runs of each method, and reference values from Accelerated DPGD.")
  boolean quick;

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "Timed runs of each method. Default: 22, or 10 if weakly convex.")
  @Nullable Integer repeats;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      description = "Give up on a method after this many. Default: ${DEFAULT-VALUE}.")
  int maxIterations = 10_000;

  @Option(names = "--backend", paramLabel = "B", description = "nd4j (default), java or auto.")
  Backend backend = Backend.ND4J;

  @Mixin DataOptions dataOptions = new DataOptions();
  @Spec @Nullable CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    if (maxIterations < 1 || maxIterations > 1_000_000 || (repeats != null && repeats < 1)) {
      throw new IllegalArgumentException(
          "--repeats must be at least 1, and --max-iterations from 1 to 1000000");
    }
    List<Experiment> experiments =
        names.isEmpty()
            ? Experiment.ofThePaper()
            : names.stream().map(Experiment::named).distinct().toList();
    PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    DataStore store = dataOptions.open(err);
    OutcomeFiles files = new OutcomeFiles(OutputFolder.create(output));

    List<Throwable> failures = new ArrayList<>();
    for (Experiment experiment : experiments) {
      try {
        ExperimentOutcome outcome = runOrStandIn(experiment, store, err);
        files.write(outcome);
        out.println(headline(outcome));
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        err.println("dpgd-bench: " + experiment.id() + " was not run: " + Failures.describe(e));
        failures.add(e);
      }
    }
    List<ExperimentOutcome> outcomes = files.readAll(err);
    if (!outcomes.isEmpty()) {
      out.println("Report: " + PaperReport.write(outcomes, files.folder()));
    }
    return Failures.exitCode(failures);
  }

  private ExperimentOutcome runOrStandIn(Experiment experiment, DataStore store, PrintWriter err)
      throws IOException {
    try {
      return run(experiment, store, err);
    } catch (DataUnavailableException missing) {
      // An experiment that was asked for by name is never replaced.
      for (Experiment standIn : names.isEmpty() ? experiment.standIns() : List.<Experiment>of()) {
        if (store.isAtHand(standIn.id())) {
          err.println("warning: " + missing.getMessage() + " Running " + standIn.title() + ".");
          return run(standIn, store, err);
        }
      }
      throw missing;
    }
  }

  private ExperimentOutcome run(Experiment experiment, DataStore store, PrintWriter err)
      throws IOException {
    int papers = experiment.recipe.isConvex() ? CONVEX_REPEATS : WEAKLY_CONVEX_REPEATS;
    int runs = Objects.requireNonNullElse(repeats, quick ? QUICK_REPEATS : papers);
    try (PaperProblem problem =
        new PaperProblem(experiment.recipe, store.training(experiment.id()), backend)) {
      return new Protocol(runs, maxIterations, quick, WARM_UP, err).run(experiment, problem);
    }
  }

  private static String headline(ExperimentOutcome outcome) {
    Curve curve = outcome.curve(ComparedMethod.PAPERS);
    List<Finding> findings = Claims.check(outcome);
    long held = findings.stream().filter(it -> it.verdict() == Finding.Verdict.REPRODUCED).count();
    return outcome.experiment().title()
        + ": Adaptive DPGD "
        + Words.id(curve.status())
        + " after "
        + curve.last().gradientEvaluations()
        + " gradients and "
        + ReportTable.round(curve.last().seconds(), 3)
        + " s; "
        + held
        + " of "
        + findings.size()
        + " claims reproduced";
  }
}
