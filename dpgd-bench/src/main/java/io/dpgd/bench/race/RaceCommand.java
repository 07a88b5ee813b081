package io.dpgd.bench.race;

import static io.dpgd.core.internal.Arguments.require;
import static io.dpgd.core.internal.Arguments.requirePositive;

import io.dpgd.models.internal.Words;
import io.dpgd.sparse.internal.kernel.Kernels;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dpgd-bench race}. */
@Command(
    name = "race",
    description = {
      "Time dpgd against LIBLINEAR. Prints a Markdown table, row by row, and geometric means.",
      "At the same gap, the rival is its fastest solver at the loosest -e that reaches it, found by"
          + " bisection. A 'near miss' is the ratio against its slowest run that fell short.",
      "Seconds are medians, and every run lay within the percentage beside them."
    })
public final class RaceCommand implements Callable<Integer> {
  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Uncompressed LIBSVM files.")
  List<Path> files = List.of();

  @Option(
      names = "--loss",
      split = ",",
      description =
          "squared-hinge (-s 1, 2), logistic (-s 7, 0), hinge (-s 3), l1-squared-hinge (-s 5),"
              + " l1-logistic (-s 6). Default the first two.")
  List<String> losses = List.of("squared-hinge", "logistic");

  @Option(names = "-c", split = ",", paramLabel = "C", description = "Values of C. Default 1.")
  List<Double> costs = List.of(1.0);

  @Option(names = "--intercept", description = "penalized (the default; -B 1) or none.")
  String intercept = "penalized";

  @Mixin Rules rules = new Rules();

  @Spec
  @SuppressWarnings("NullAway.Init") // Injected by picocli.
  CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    rules.check();
    boolean penalized = intercept.equals("penalized");
    require(penalized || intercept.equals("none"), "--intercept", "penalized or none", intercept);
    List<Course> courses = new ArrayList<>();
    for (String loss : losses) {
      for (double c : costs) {
        courses.add(new Course(RaceLoss.named(loss), requirePositive("C", c), penalized));
      }
    }
    Path launcher = launcher();
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "Java %s, %s kernels, %d cores; intercept %s; medians of %d runs%s; gap at most %.0e.%n%n",
        Runtime.version().feature(),
        Kernels.best().name(),
        Runtime.getRuntime().availableProcessors(),
        intercept,
        rules.repeats,
        rules.reuse ? ", but one of the rival" : "",
        rules.gap);
    Scoreboard board = new Scoreboard(out, rules.gap);
    for (Path file : files) {
      Problems all = Problems.read(file.toAbsolutePath());
      for (Course course : courses) {
        log().println(file.getFileName() + ", " + Words.id(course.loss()) + ", C = " + course.c());
        if (rules.has(RacePart.SOLVE)) {
          race(all, rules.classes, course, board).warm(RacePart.SOLVE);
        }
        if (rules.has(RacePart.BINARY)) {
          race(all, 1, course, board).warm(RacePart.BINARY);
        }
        if (launcher != null) {
          processes(all, course, launcher, board);
        }
      }
    }
    board.printMeans();
    return 0;
  }

  private Race race(Problems all, int classes, Course course, Scoreboard board) {
    int total = all.positives().length;
    String share = classes < total ? ", " + classes + " of " + total + " classes" : "";
    return new Race(
        all.subset(classes), all.file().getFileName() + share, course, rules, board, log());
  }

  private void processes(Problems all, Course course, Path launcher, Scoreboard board)
      throws IOException, InterruptedException {
    boolean search = rules.has(RacePart.SEARCH) && course.c() == costs.get(0);
    boolean stock = search || rules.has(RacePart.DEFAULTS) || rules.has(RacePart.DROP_IN);
    if (!stock && !rules.has(RacePart.PROCESS)) {
      return;
    }
    Race race = race(all, Integer.MAX_VALUE, course, board);
    Path folder = Files.createTempDirectory("dpgd-race");
    try {
      WholeProcess whole = new WholeProcess(launcher, all.file(), folder, course);
      if (rules.has(RacePart.PROCESS)) {
        race.matched(whole);
      }
      if (stock) {
        race.stock(whole, search);
      }
    } finally {
      try (Stream<Path> written = Files.list(folder)) {
        for (Path path : written.toList()) {
          Files.delete(path);
        }
      }
      Files.delete(folder);
    }
  }

  /** Returns the launcher of dpgd if whole processes are wanted and can be raced. */
  private @Nullable Path launcher() throws IOException, InterruptedException {
    if (Stream.of(RacePart.PROCESS, RacePart.DEFAULTS, RacePart.DROP_IN, RacePart.SEARCH)
        .noneMatch(rules::has)) {
      return null;
    }
    String launcher = System.getProperty("dpgd.launcher");
    if (launcher == null || !Program.isInstalled(Program.LIBLINEAR)) {
      log().println("whole processes skipped: they need bin/dpgd-bench and liblinear-train");
      return null;
    }
    // The launcher builds the command on first use, which must not fall in a timed run.
    Program.run(List.of(launcher, "--version"));
    return Path.of(launcher);
  }

  private PrintWriter log() {
    return spec.commandLine().getErr();
  }
}
