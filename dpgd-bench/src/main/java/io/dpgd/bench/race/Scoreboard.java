package io.dpgd.bench.race;

import static java.util.stream.Collectors.joining;

import io.dpgd.bench.race.Heat.Standing;
import io.dpgd.commands.internal.Text;
import io.dpgd.models.internal.Words;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Prints a race's rows as Markdown as they come, and at the end their geometric means. */
final class Scoreboard {
  /** The first cells of a row. */
  record Event(String set, Course course, RacePart part) {}

  /** A rival's standing, and the time of its slowest run that missed the gap, or 0. */
  record Opponent(Standing standing, double slowestMiss) {}

  private record Group(String loss, String part, String trainer, int threads) {}

  private record Ratio(double value, boolean lowerBound, boolean missed) {}

  private final PrintWriter out;
  private final double gap;
  private final Map<Group, List<Ratio>> ratios = new LinkedHashMap<>();

  Scoreboard(PrintWriter out, double gap) {
    this.out = out;
    this.gap = gap;
    out.println(
        "| Set | Loss | C | Timed | Trainer | Threads | Seconds | Gap | Peak MB | Times faster |");
    out.println("|---|---|--:|---|---|--:|--:|--:|--:|--:|");
  }

  void rival(Event event, Standing rival) {
    row(event, rival, "");
  }

  /**
   * Prints one of dpgd's standings, with a ratio for each opponent. The first one's is averaged.
   */
  void ours(Event event, Standing ours, List<Opponent> opponents) {
    List<String> cells = new ArrayList<>();
    for (Opponent opponent : opponents) {
      cells.add(compare(event.part, ours, opponent));
    }
    row(event, ours, String.join(", ", cells));
    Standing first = opponents.get(0).standing;
    Group group =
        new Group(
            Words.id(event.course.loss()),
            Words.id(event.part),
            ours.entrant().name(),
            ours.entrant().threads());
    if (event.part != RacePart.SEARCH) {
      ratios
          .computeIfAbsent(group, key -> new ArrayList<>())
          .add(new Ratio(first.seconds() / ours.seconds(), !first.finished(), ours.gap() > gap));
    }
  }

  private static String compare(RacePart part, Standing ours, Opponent opponent) {
    Standing rival = opponent.standing;
    double ratio = rival.seconds() / ours.seconds();
    if (part == RacePart.SEARCH) {
      return "costs " + (rival.finished() ? "" : "under ") + format("%.1f", 1 / ratio) + " fits";
    }
    if (!rival.finished()) {
      return times(ratio, true);
    }
    double least = opponent.slowestMiss / ours.seconds();
    return times(ratio, false) + (least > 0 ? " (near miss " + times(least, false) + ")" : "");
  }

  private void row(Event event, Standing standing, String comparison) {
    print(
        event.set,
        Words.id(event.course.loss()),
        Text.brief(event.course.c()),
        Words.id(event.part),
        standing.entrant().name() + (standing.capped() ? " (met its iteration limit)" : ""),
        "" + standing.entrant().threads(),
        seconds(standing),
        format("%.1e", standing.gap()) + (standing.gap() > gap ? " (missed)" : ""),
        format("%.0f", standing.peakMegabytes()),
        comparison);
  }

  private static String seconds(Standing standing) {
    String median = format("%.3f", standing.seconds());
    if (!standing.finished()) {
      return "more than " + median;
    }
    return standing.spread() > 0
        ? median + format(" ± %.0f%%", Math.ceil(100 * standing.spread()))
        : median;
  }

  void printMeans() {
    out.println();
    out.println("| Loss | Timed | Trainer | Threads | Cases | Geometric mean | Least |");
    out.println("|---|---|---|--:|--:|--:|--:|");
    ratios.forEach(
        (group, all) -> {
          double mean =
              Math.exp(all.stream().mapToDouble(r -> Math.log(r.value)).sum() / all.size());
          Ratio least = Collections.min(all, Comparator.comparingDouble(Ratio::value));
          long misses = all.stream().filter(Ratio::missed).count();
          print(
              group.loss,
              group.part,
              group.trainer,
              "" + group.threads,
              all.size() + (misses > 0 ? " (" + misses + " missed)" : ""),
              times(mean, all.stream().anyMatch(Ratio::lowerBound)),
              times(least.value, least.lowerBound));
        });
  }

  private void print(String... cells) {
    out.println(Stream.of(cells).map(Markdown::cell).collect(joining(" | ", "| ", " |")));
    out.flush();
  }

  private static String times(double ratio, boolean lowerBound) {
    return lowerBound
        ? "more than " + format("%.1f", Math.floor(10 * ratio) / 10)
        : format("%.2f", ratio);
  }

  private static String format(String pattern, double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, pattern, value);
  }
}
