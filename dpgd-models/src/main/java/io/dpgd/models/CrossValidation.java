package io.dpgd.models;

import static io.dpgd.core.internal.Arguments.require;
import static io.dpgd.core.internal.Arguments.requirePositive;

import io.dpgd.losses.internal.loss.PenaltyKind;
import io.dpgd.models.internal.selection.CostGrid;
import io.dpgd.models.internal.selection.FoldFits;
import io.dpgd.models.internal.selection.Folds;
import io.dpgd.models.internal.training.Provenance;
import io.dpgd.models.internal.training.TrainerSettings;
import io.dpgd.models.internal.training.Training;
import io.dpgd.models.internal.training.Workload;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how a trainer's models do on new data, and chooses C.
 *
 * <pre>{@code
 * Model tuned = CrossValidation.of(trainer).search(data).model();
 * }</pre>
 *
 * <p>Folds are seeded and stratified. Vocabulary, term weights, standardisation and balanced class
 * weights are learnt without the held-out rows, and folds ignore the trainer's warm start. Values
 * of C are solved in ascending order, each from the solution before.
 *
 * <p>Immutable and thread-safe. A run fails as {@link Trainer#train(Dataset)} does, and also throws
 * {@link java.util.concurrent.CancellationException} if the monitor cancels a fold.
 */
public final class CrossValidation {
  /** How rows are split: by the given folds if there are any, or else by count and seed. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never leaves this class.
  private record Split(int count, long seed, int @Nullable [] given) {}

  private final Trainer trainer;
  private final Split split;
  private final double @Nullable [] grid;
  private final @Nullable Metric metric;

  private CrossValidation(
      Trainer trainer, Split split, double @Nullable [] grid, @Nullable Metric metric) {
    this.trainer = trainer;
    this.split = split;
    this.grid = grid;
    this.metric = metric;
  }

  /** Returns cross-validation with five folds and the seed 1. */
  public static CrossValidation of(Trainer trainer) {
    Objects.requireNonNull(trainer, "trainer");
    return new CrossValidation(trainer, new Split(5, 1, null), null, null);
  }

  /** Sets the number of folds, from 2 to the number of rows. */
  public CrossValidation withFolds(int count) {
    require(count >= 2, "the number of folds", "at least 2", count);
    return new CrossValidation(trainer, new Split(count, split.seed(), null), grid, metric);
  }

  /** Sets the seed of the shuffle before rows are dealt into folds. */
  public CrossValidation withSeed(long seed) {
    return new CrossValidation(
        trainer, new Split(split.count(), seed, split.given()), grid, metric);
  }

  /**
   * Gives each row's fold, for example to keep groups of rows together.
   *
   * @throws IllegalArgumentException unless the folds are numbered 0, 1, … without gaps
   */
  public CrossValidation withAssignment(int[] foldOfRow) {
    int[] copy = foldOfRow.clone();
    int[] used = Arrays.stream(copy).distinct().sorted().toArray();
    require(
        used.length >= 2 && Arrays.equals(used, IntStream.range(0, used.length).toArray()),
        "the folds",
        "two or more, numbered from 0 without gaps",
        Arrays.toString(Arrays.stream(used).limit(20).toArray()));
    return new CrossValidation(trainer, new Split(used.length, split.seed(), copy), grid, metric);
  }

  /**
   * Sets the values of C to try, in any order. By default they are the powers of 4 from 4⁻⁵ to 4⁵
   * or, with an L1 part in the penalty, 14 values that double from the first to give a feature a
   * weight.
   */
  public CrossValidation withGrid(double... values) {
    require(values.length > 0, "the number of values of C", "at least 1", 0);
    double[] ascending =
        Arrays.stream(values).map(c -> requirePositive("C", c)).distinct().sorted().toArray();
    return new CrossValidation(trainer, split, ascending, metric);
  }

  /** Sets what {@link #search} chooses by. Default {@link Metric#defaultFor} the task. */
  public CrossValidation withMetric(Metric metric) {
    return new CrossValidation(trainer, split, grid, Objects.requireNonNull(metric, "metric"));
  }

  /** Returns each row's fold, counted from 0. */
  public int[] assignment(Dataset data) {
    return assign(new Workload(trainer.settings(), data));
  }

  /** Cross-validates the trainer as it is. */
  public Validation evaluate(Dataset data) {
    TrainerSettings settings = trainer.settings();
    double[] own = {settings.penalty == null ? settings.c : Double.NaN};
    return validate(new Workload(settings, data), own, 0).get(0);
  }

  /**
   * Cross-validates each C of the grid, in ascending order, and trains no final model.
   *
   * @throws IllegalArgumentException if the trainer has the Cauchy penalty
   */
  public List<Validation> compare(Dataset data) {
    return validate(gridWorkload(data), grid, 0);
  }

  /** Does what {@link #compare} does, and then trains on all rows with the best C. */
  public SearchResult search(Dataset data) {
    Workload workload = gridWorkload(data);
    Task task = workload.targets().task();
    Metric chosen = metric != null ? metric : Metric.defaultFor(task);
    require(
        chosen.isForRegression() == (task == Task.REGRESSION),
        "the metric",
        "one for the task " + task.id(),
        chosen.id());
    List<Validation> candidates = validate(workload, grid, 1);
    Validation best = chosen.best(candidates);
    TrainerSettings tuned = trainer.withC(best.c()).settings();
    Map<String, String> provenance = Provenance.start(tuned.loss);
    provenance.put(
        "search",
        ("best " + chosen.id() + " " + chosen.of(best.evaluation()) + " of " + candidates.size())
            + (" values of C, " + split.count() + " folds")
            + (split.given() == null ? ", seed " + split.seed() : " as given"));
    try {
      return new SearchResult(
          chosen, candidates, new Model(Training.run(workload, tuned, provenance)));
    } catch (OutOfMemoryError e) {
      throw workload.heapTooSmall(e);
    }
  }

  private Workload gridWorkload(Dataset data) {
    TrainerSettings settings = trainer.settings();
    if (settings.penalty != null && !PenaltyKind.of(settings.penalty).followsC()) {
      throw new IllegalArgumentException(
          "a search over C needs the L2, L1 or elastic-net penalty, but the trainer has "
              + settings.penalty);
    }
    return new Workload(settings, data);
  }

  private List<Validation> validate(Workload workload, double @Nullable [] given, int laterFits) {
    try {
      int[] assignment = assign(workload);
      double[] values =
          given != null ? given : CostGrid.of(workload, trainer.settings(), split.count());
      workload.expect(((long) split.count() * values.length + laterFits) * workload.problems());
      FoldFits fits = new FoldFits(workload, trainer.settings(), assignment, split.count(), values);
      List<String> warnings = Folds.warnings(workload.targets(), split.count());
      return fits.run().stream()
          .map(stage -> new Validation(stage, workload.targets(), warnings))
          .toList();
    } catch (OutOfMemoryError e) {
      throw workload.heapTooSmall(e);
    }
  }

  private int[] assign(Workload workload) {
    int rows = workload.data().rows();
    int[] given = split.given();
    if (given != null) {
      require(given.length == rows, "the length of the assignment", "" + rows, given.length);
      return given.clone();
    }
    if (split.count() > rows) {
      throw new InvalidDataException(
          workload.data().source(), 0, rows + " rows are too few for " + split.count() + " folds");
    }
    return Folds.assign(workload.targets(), split.count(), split.seed());
  }
}
