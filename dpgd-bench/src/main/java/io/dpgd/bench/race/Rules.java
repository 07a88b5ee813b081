package io.dpgd.bench.race;

import static io.dpgd.core.internal.Arguments.require;

import io.dpgd.commands.internal.options.ParsedArguments;
import io.dpgd.models.internal.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The options that say what a race times, and how it saves time. */
final class Rules {
  /** One way of running dpgd, at any thread count and in any JVM. */
  interface Variant {
    Entrant entrant(int threads, Jvm jvm);
  }

  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      description = {
        "solve: warm, against liblinear-java at the same gap.",
        "binary: the same for the commonest class against the rest.",
        "process: dpgd train against liblinear-train at the same gap.",
        "defaults: dpgd train against liblinear-train at its default -e.",
        "drop-in: dpgd liblinear-train against that same run.",
        "predict: both liblinear-predict commands, after drop-in.",
        "search: one dpgd train --search-c, in units of that run at the first C.",
        "Default solve, binary and process."
      })
  List<String> parts = List.of("solve", "binary", "process");

  @Option(names = "--repeats", description = "Timed runs of each side. Default 3.")
  int repeats = 3;

  @Option(names = "--gap", description = "The relative objective gap to reach. Default 1e-4.")
  double gap = 1e-4;

  @Option(
      names = "--threads",
      description = "dpgd runs on one thread and on this many. Default all.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--skip-one-thread", description = "Leave out dpgd's runs on one thread.")
  boolean skipOneThread;

  @Option(
      names = "--jvm",
      paramLabel = "FLAGS",
      description =
          "Also run dpgd in a JVM with these further flags, as in --jvm=-XX:UseAVX=2, or with"
              + " --jvm=plain in one without the launcher's. Repeat it for more.")
  List<String> jvms = new ArrayList<>();

  @Option(
      names = "--limit",
      paramLabel = "SECONDS",
      description = "Stop a run of the rival then. The ratio becomes a lower bound.")
  double limit = Double.POSITIVE_INFINITY;

  @Option(
      names = "--classes",
      description =
          "In the solve part, both sides take only this many of the one-vs-rest problems, evenly"
              + " spaced in order of class size.")
  int classes = Integer.MAX_VALUE;

  @Option(
      names = "--reuse",
      description = "Time the rival once: by its qualifying run, where it has one.")
  boolean reuse;

  @Option(names = "--tries", description = "The most runs in a search for -e. Default 8.")
  int tries = 8;

  @Option(
      names = "--dual-only",
      description = "Where LIBLINEAR has two solvers, leave out the primal one.")
  boolean dualOnly;

  // Only race-search sets these two. An empty tolerance is LIBLINEAR's default.
  List<String> searchFlags = List.of();
  String stockTolerance = "";

  void check() {
    require(repeats > 0, "--repeats", "positive", repeats);
    require(threads > 0, "--threads", "positive", threads);
    require(gap >= 1e-10 && gap < 1, "--gap", "at least 1e-10 and below 1", gap);
    require(limit > 0, "--limit", "positive", limit);
    require(classes > 0, "--classes", "positive", classes);
    require(tries > 0, "--tries", "positive", tries);
    jvms.forEach(flags -> require(!flags.isBlank(), "--jvm", "flags or plain", "empty"));
    List<String> known = ParsedArguments.ids(RacePart.values());
    for (String part : parts) {
      boolean found = known.contains(part.toLowerCase(Locale.ROOT));
      require(found, "a part", "one of " + String.join(", ", known), part);
    }
    require(
        !has(RacePart.PREDICT) || has(RacePart.DROP_IN), "predict", "raced with drop-in", "alone");
  }

  boolean has(RacePart part) {
    return parts.stream().anyMatch(Words.id(part)::equalsIgnoreCase);
  }

  List<RaceLoss.Rival> rivals(RaceLoss loss) {
    return loss.rivals.stream().filter(rival -> !(dualOnly && rival.newton())).toList();
  }

  /** Returns dpgd at each thread count, and in each further JVM. */
  List<Entrant> variants(Variant dpgd) {
    List<Entrant> all = new ArrayList<>();
    if (threads > 1 && !skipOneThread) {
      all.add(dpgd.entrant(1, Jvm.USUAL));
    }
    all.add(dpgd.entrant(threads, Jvm.USUAL));
    jvms.forEach(flags -> all.add(dpgd.entrant(threads, new Jvm(flags))));
    return all;
  }
}
