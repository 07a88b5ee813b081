package io.dpgd.bench.race;

import static io.dpgd.core.internal.Arguments.require;

import io.dpgd.bench.race.Heat.Standing;
import io.dpgd.sparse.internal.kernel.Kernels;
import io.dpgd.sparse.io.DataReader;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.Labels;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dpgd-bench race}. */
@Command(
    name = "race",
    description = {
      "Time dpgd against LIBLINEAR at equal accuracy (C = 1, no intercept).",
      "The rival is its fastest solver at the loosest -e that reaches the gap. Prints a Markdown table."
    })
public final class RaceCommand implements Callable<Integer> {
  /** What is timed. */
  enum Part {
    SOLVE,
    PROCESS,
    BINARY
  }

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Uncompressed LIBSVM files.")
  List<Path> files = List.of();

  @Option(names = "--loss", split = ",", description = "squared-hinge, logistic. Default both.")
  List<String> losses = List.of("squared-hinge", "logistic");

  @Option(
      names = "--parts",
      split = ",",
      description =
          "solve (warm, against liblinear-java), process (against liblinear-train), binary (the"
              + " commonest class against the rest, warm). Default all.")
  Set<Part> parts = EnumSet.allOf(Part.class);

  @Option(names = "--repeats", description = "Timed runs of each side. Default 3.")
  int repeats = 3;

  @Option(names = "--gap", description = "The relative objective gap to reach. Default 1e-4.")
  double gap = 1e-4;

  @Option(
      names = "--threads",
      description = "dpgd runs on one thread and on this many. Default all.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Spec
  @SuppressWarnings("NullAway.Init") // Injected by picocli.
  CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    require(repeats > 0, "--repeats", "positive", repeats);
    require(threads > 0, "--threads", "positive", threads);
    require(gap >= 1e-10 && gap < 1, "--gap", "at least 1e-10 and below 1", gap);
    List<RaceLoss> chosen = losses.stream().map(RaceLoss::named).toList();
    out()
        .printf(
            Locale.ROOT,
            "Java %s, %s kernels, %d cores; medians of %d runs; gap at most %.0e.%n%n",
            Runtime.version().feature(),
            Kernels.best().name(),
            Runtime.getRuntime().availableProcessors(),
            repeats,
            gap);
    out()
        .println(
            "| Set | Loss | Timed | Trainer | Threads | Seconds | Gap | Peak MB | Times faster |");
    out().println("|---|---|---|---|--:|--:|--:|--:|--:|");
    for (Path file : files) {
      Dataset data = DataReader.read(file);
      for (RaceLoss loss : chosen) {
        log().println(file.getFileName() + ", " + loss.loss);
        if (parts.contains(Part.SOLVE) || parts.contains(Part.PROCESS)) {
          oneVsRest(file, data, loss);
        }
        if (parts.contains(Part.BINARY)) {
          binary(file, commonestAgainstRest(data), loss);
        }
      }
    }
    return 0;
  }

  private void oneVsRest(Path file, Dataset data, RaceLoss loss)
      throws IOException, InterruptedException {
    InProcess warm = new InProcess(data, loss);
    Referee referee = referee(warm, data, loss);
    if (parts.contains(Part.SOLVE)) {
      Entrant rival = new Qualifying(referee, gap, warm::liblinear, log()).fastest(loss);
      race(file, loss, Part.SOLVE, referee, List.of(rival), count -> warm.dpgd(gap, count));
    }
    if (!parts.contains(Part.PROCESS)) {
      return;
    }
    String launcher = System.getProperty("dpgd.launcher");
    if (launcher == null || !Program.isInstalled(Program.LIBLINEAR)) {
      log()
          .println(
              "  whole processes skipped: they need bin/dpgd-bench and liblinear-train on the PATH");
      return;
    }
    // The launcher builds the command on first use, which must not fall in a timed run.
    Program.run(List.of(launcher, "--version"));
    Path model = Files.createTempFile("dpgd-race", ".model");
    try {
      WholeProcess whole = new WholeProcess(launcher, file.toAbsolutePath(), model, loss);
      Entrant rival = new Qualifying(referee, gap, whole::liblinear, log()).fastest(loss);
      race(file, loss, Part.PROCESS, referee, List.of(rival), count -> whole.dpgd(gap, count));
    } finally {
      Files.deleteIfExists(model);
    }
  }

  private void binary(Path file, Dataset data, RaceLoss loss)
      throws IOException, InterruptedException {
    InProcess warm = new InProcess(data, loss);
    Referee referee = referee(warm, data, loss);
    Qualifying qualifying = new Qualifying(referee, gap, warm::liblinear, log());
    List<Entrant> rivals = new ArrayList<>();
    qualifying
        .loosest(loss.primal, Qualifying.PRIMAL_START, Double.POSITIVE_INFINITY)
        .ifPresent(found -> rivals.add(found.entrant()));
    qualifying
        .loosest(loss.dual, loss.dualStart, Double.POSITIVE_INFINITY)
        .ifPresent(found -> rivals.add(found.entrant()));
    race(file, loss, Part.BINARY, referee, rivals, count -> warm.dpgd(gap, count));
  }

  private Referee referee(InProcess warm, Dataset data, RaceLoss loss)
      throws IOException, InterruptedException {
    return new Referee(data, loss, warm.dpgd(gap / 500, threads).training().run());
  }

  private void race(
      Path file,
      RaceLoss loss,
      Part part,
      Referee referee,
      List<Entrant> rivals,
      IntFunction<Entrant> ours)
      throws IOException, InterruptedException {
    List<Entrant> entrants = new ArrayList<>(rivals);
    IntStream.of(1, threads).distinct().mapToObj(ours).forEach(entrants::add);
    // The rivals were warmed by qualifying.
    ours.apply(threads).training().run();
    List<Standing> standings = Heat.run(entrants, referee, repeats);
    for (Standing standing : standings) {
      List<String> ratios = new ArrayList<>();
      for (int k = 0; k < rivals.size() && !rivals.contains(standing.entrant()); k++) {
        ratios.add(
            String.format(Locale.ROOT, "%.1f", standings.get(k).seconds() / standing.seconds()));
      }
      out()
          .printf(
              Locale.ROOT,
              "| %s | %s | %s | %s | %d | %.3f | %.1e%s | %s | %s |%n",
              file.getFileName(),
              loss.loss,
              part.name().toLowerCase(Locale.ROOT),
              standing.entrant().name(),
              standing.entrant().threads(),
              standing.seconds(),
              standing.gap(),
              standing.gap() <= gap ? "" : " (missed)",
              Double.isNaN(standing.peakMegabytes())
                  ? ""
                  : Long.toString(Math.round(standing.peakMegabytes())),
              String.join(", ", ratios));
    }
  }

  private static Dataset commonestAgainstRest(Dataset data) {
    Labels labels = data.labels();
    int[] counts = new int[labels.names().size()];
    int commonest = 0;
    for (int row = 0; row < data.rows(); row++) {
      commonest = ++counts[labels.id(row)] > counts[commonest] ? labels.id(row) : commonest;
    }
    int positive = commonest;
    int[] signs = new int[data.rows()];
    Arrays.setAll(signs, row -> labels.id(row) == positive ? 1 : -1);
    return data.withLabels(Labels.of(signs));
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }

  private PrintWriter log() {
    return spec.commandLine().getErr();
  }
}
