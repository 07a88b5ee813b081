package io.dpgd.models.internal.tuning;

import io.dpgd.models.Evaluation;
import io.dpgd.models.Metric;
import io.dpgd.models.Task;
import io.dpgd.models.Thresholds;
import io.dpgd.models.Tunable;
import io.dpgd.models.internal.selection.CostGrid;
import io.dpgd.models.internal.selection.HeldOutRows;
import io.dpgd.models.internal.selection.Stage;
import io.dpgd.models.internal.selection.TuningRequest;
import io.dpgd.models.internal.training.TrainerSettings;
import io.dpgd.models.internal.training.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Races settings over one fold after another, and drops those that fall clearly behind (Maron and
 * Moore, "Hoeffding Races", 1994). The winner is the simplest that is within the noise of the best.
 * The work is bounded by that of training the winner. Nothing depends on the clock, unless a time
 * limit takes the place of that bound.
 */
public final class Contest {
  /** The standard errors by which a setting must lead a simpler one to win. */
  private static final double TO_WIN = 1.5;

  /** The standard errors behind the leader at which a setting is dropped. */
  private static final double TO_DROP = 2;

  /** How many values of C of one recipe go on to the next fold. */
  private static final int COSTS_KEPT = 2;

  /** The most values of C that are tried beyond the first three. */
  private static final int MOST_STEPS = 6;

  /** Thresholds are tried up to this many held-out scores for each setting. */
  private static final long MOST_SCORES = 50_000_000;

  private final Workload workload;
  private final HeldOutRows rows;
  private final Set<Tunable> open;
  private final List<TuningRequest> requests = new ArrayList<>();
  private final ToDoubleFunction<Evaluation> merit;
  private final TrialFits fits;

  private final List<Recipe> recipes;
  private final List<Entrant> entrants = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /**
   * Takes the thresholds that tuning begins with, and how to score an evaluation, higher for
   * better.
   *
   * @param cutsMatter whether that depends on where scores are cut
   */
  public Contest(
      Workload workload,
      HeldOutRows rows,
      Set<Tunable> fixed,
      TuningRequest given,
      boolean cutsMatter,
      ToDoubleFunction<Evaluation> merit,
      @Nullable Duration limit) {
    this.workload = workload;
    this.rows = rows;
    this.merit = merit;
    // What the winner cannot be given is refused before the search.
    given.countScores(rows);
    fits = new TrialFits(workload, rows, limit);
    open = Recipes.open(workload.settings(), fixed);
    recipes = Recipes.of(workload, open);
    requests.add(new TuningRequest(given.thresholds(), given.metric(), false));
    if (cutsMatter && open.contains(Tunable.THRESHOLDS)) {
      addThresholds(given.metric());
    }
  }

  private void addThresholds(Metric metric) {
    Task task = workload.targets().task();
    if (task == Task.BINARY || task == Task.MULTILABEL) {
      requests.add(new TuningRequest(Thresholds.SHARED, metric, false));
    }
    if (task != Task.BINARY && metric == Metric.MACRO_F1) {
      requests.add(new TuningRequest(Thresholds.PER_LABEL, metric, false));
    }
    if (requests.size() > 1
        && (long) rows.start(rows.folds()) * workload.targets().decision().outputs()
            > MOST_SCORES) {
      requests.subList(1, requests.size()).clear();
      warnings.add("--tune did not try thresholds, which take a score for every row and label");
    }
  }

  /** Runs the race, and returns the winner unless time ran out before any was scored. */
  public Optional<Entrant> run() {
    Optional<Entrant> winner = Optional.empty();
    try {
      for (Recipe recipe : recipes) {
        enter(recipe);
        winner = Optional.of(choose());
      }
      for (int fold = 1; fold < rows.folds() && narrow(); fold++) {
        for (Recipe recipe : recipes) {
          fits.solve(recipe, stagesOf(recipe), fold);
        }
        running().forEach(Entrant::update);
        winner = Optional.of(choose());
      }
    } catch (CancellationException e) {
      if (!fits.isLate() || Thread.currentThread().isInterrupted()) {
        throw e;
      }
      warnings.add(
          "the time for tuning ran out before "
              + (winner.isEmpty() ? "any setting was scored" : "the search had ended"));
    }
    return winner;
  }

  /**
   * Tries three values of C on the first fold, and more while the best is at an end. A costly
   * recipe gets one value, and the others only if that puts it in the lead.
   */
  private void enter(Recipe recipe) {
    TrainerSettings settings = recipe.settings();
    if (!open.contains(Tunable.C)) {
      enter(recipe, DoubleStream.of(settings.penalty == null ? settings.c : Double.NaN));
      return;
    }
    int centre = CostGrid.powerFor(fits.encode(recipe, 0).matrix());
    if (!allows(recipe, 3)) {
      enter(recipe, DoubleStream.of(CostGrid.cost(centre)));
      if (!allows(recipe, 2)) {
        return;
      }
    }
    int lowest = centre - 1;
    int highest = centre + 1;
    enter(
        recipe,
        IntStream.of(lowest, centre, highest, entrants.isEmpty() ? 0 : centre)
            .mapToDouble(CostGrid::cost));
    for (int step = 0; step < MOST_STEPS && allows(recipe, 1); step++) {
      if (gainsToward(recipe, highest, highest - 1)) {
        highest++;
        enter(recipe, DoubleStream.of(CostGrid.cost(highest)));
      } else if (gainsToward(recipe, lowest, lowest + 1)) {
        lowest--;
        enter(recipe, DoubleStream.of(CostGrid.cost(lowest)));
      }
    }
  }

  private boolean allows(Recipe recipe, int stages) {
    return entrants.isEmpty() || fits.allows(fits.work(recipe, stages), choose());
  }

  /** A tie with the baseline means that C is too small for any feature to count. */
  private boolean gainsToward(Recipe recipe, int end, int inner) {
    Entrant outer = best(own -> own.recipe().equals(recipe) && own.c() == CostGrid.cost(end));
    Entrant next = best(own -> own.recipe().equals(recipe) && own.c() == CostGrid.cost(inner));
    boolean idle = end > inner && outer.merit == merit.applyAsDouble(rows.baseline(1));
    return idle
        || (outer.merit >= best(own -> own.recipe().equals(recipe)).merit
            && next.trails(outer, TO_WIN));
  }

  private void enter(Recipe recipe, DoubleStream costs) {
    double[] fresh =
        costs
            .distinct()
            .sorted()
            .filter(c -> stagesOf(recipe).stream().noneMatch(stage -> stage.c() == c))
            .toArray();
    List<Stage> path =
        Arrays.stream(fresh)
            .mapToObj(c -> new Stage(c, rows, !requests.get(requests.size() - 1).isEmpty()))
            .toList();
    fits.solve(recipe, path, 0);
    for (Stage stage : path) {
      for (TuningRequest request : requests) {
        Entrant entrant = new Entrant(recipe, stage, request, merit);
        entrant.update();
        entrants.add(entrant);
      }
    }
  }

  private Stream<Entrant> running() {
    return entrants.stream().filter(entrant -> entrant.stage != null);
  }

  private List<Stage> stagesOf(Recipe recipe) {
    return running()
        .filter(entrant -> entrant.recipe().equals(recipe))
        .map(entrant -> Objects.requireNonNull(entrant.stage))
        .distinct()
        .sorted(Comparator.comparingDouble(Stage::c))
        .toList();
  }

  /** Of equals, that with the smaller C. */
  private Entrant best(Predicate<Entrant> among) {
    return running()
        .filter(among)
        .min(
            Comparator.<Entrant>comparingDouble(entrant -> -entrant.merit)
                .thenComparingDouble(Entrant::c))
        .orElseThrow();
  }

  private Comparator<Entrant> simplestFirst() {
    return Comparator.<Entrant>comparingInt(entrant -> recipes.indexOf(entrant.recipe()))
        .thenComparing(Entrant::thresholds);
  }

  private Entrant choose() {
    Entrant leader = best(any -> true);
    Optional<Entrant> start =
        running().filter(entrant -> entrant.setting().flags().isEmpty()).findFirst();
    if (start.isPresent() && !start.get().trails(leader, TO_WIN)) {
      return start.get();
    }
    return running()
        .map(
            kind ->
                best(
                    own ->
                        own.recipe().equals(kind.recipe())
                            && own.thresholds() == kind.thresholds()))
        .distinct()
        .sorted(simplestFirst())
        .filter(entrant -> !entrant.trails(leader, TO_WIN))
        .findFirst()
        .orElseThrow();
  }

  /**
   * Drops the laggards, and more if the next fold costs too much. Tells whether a choice is left.
   */
  private boolean narrow() {
    Entrant winner = choose();
    Entrant leader = best(any -> true);
    drop(
        entrant ->
            !entrant.equals(winner)
                && (betterCosts(entrant) >= COSTS_KEPT || entrant.trails(leader, TO_DROP)));
    if (!allowsFold(winner)) {
      drop(entrant -> !entrant.equals(winner) && !entrant.equals(leader));
    }
    return running().count() > 1 && allowsFold(winner);
  }

  private void drop(Predicate<Entrant> isOut) {
    running().filter(isOut).toList().forEach(entrant -> entrant.stage = null);
  }

  private boolean allowsFold(Entrant winner) {
    return fits.allows(
        recipes.stream().mapToDouble(recipe -> fits.work(recipe, stagesOf(recipe).size())).sum(),
        winner);
  }

  private long betterCosts(Entrant entrant) {
    return entrant.setting().flags().isEmpty()
        ? 0
        : running()
            .filter(
                other ->
                    other.recipe().equals(entrant.recipe())
                        && other.thresholds() == entrant.thresholds())
            .filter(
                other ->
                    other.merit > entrant.merit
                        || (other.merit == entrant.merit && other.c() < entrant.c()))
            .count();
  }

  /** Returns all that were scored, by recipe and then by C. */
  public List<Entrant> entrants() {
    return entrants.stream().sorted(simplestFirst().thenComparingDouble(Entrant::c)).toList();
  }

  public List<String> warnings() {
    return warnings;
  }
}
