package io.dpgd.models.internal.selection;

import io.dpgd.models.Metric;
import io.dpgd.models.Task;
import io.dpgd.models.Thresholds;

/**
 * What to learn from held-out scores.
 *
 * @param metric what the cuts serve: accuracy, micro F1 or macro F1
 */
public record TuningRequest(Thresholds thresholds, Metric metric, boolean calibrate) {
  /** The folds used where none are asked for, which keep tuning within the cost of four fits. */
  public static final int FOLDS = 3;

  /** The most held-out scores at one penalty: 4 GB of them. */
  private static final long MOST_SCORES = 1_000_000_000;

  public boolean isEmpty() {
    return thresholds == Thresholds.NONE && !calibrate;
  }

  /** Returns how many held-out scores it needs at one penalty, or refuses too many. */
  public long countScores(HeldOutRows rows) {
    int outputs = rows.targets.decision().outputs();
    long scores = isEmpty() ? 0 : (long) rows.positions.length * outputs;
    if (scores > MOST_SCORES) {
      throw new IllegalArgumentException(
          (calibrate ? "--calibrate" : "--thresholds")
              + (" would hold a score for each of "
                  + rows.positions.length
                  + " rows and "
                  + outputs)
              + " labels, which is too many; leave it out, or give it fewer rows with --validation");
    }
    return scores;
  }

  /** Refuses what makes no sense for a task. */
  public void check(Task task) {
    if (task == Task.REGRESSION && !isEmpty()) {
      throw new IllegalArgumentException(
          "thresholds and calibration need a classifier, not a regression loss");
    }
    if (thresholds == Thresholds.SHARED && (task == Task.ONE_VS_REST || task == Task.SOFTMAX)) {
      throw new IllegalArgumentException(
          "a shared threshold cannot change which of several classes wins; use per-label thresholds");
    }
  }
}
