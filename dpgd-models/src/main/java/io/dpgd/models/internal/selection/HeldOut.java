package io.dpgd.models.internal.selection;

import io.dpgd.models.internal.model.Tuning;
import io.dpgd.models.internal.training.Targets;

/** What the folds say of the rows that they held out, at one penalty. */
public interface HeldOut {
  /** Keeps as little as the request allows. */
  static HeldOut of(Targets targets, int[] foldOfRow, int folds, TuningRequest request) {
    return request.isEmpty()
        ? new HeldOutPredictions(targets)
        : new HeldOutScores(targets, foldOfRow, folds, request);
  }

  /**
   * Takes in the scores of the given rows for consecutive outputs, stored one after another.
   * Outputs arrive in any order and from any thread.
   */
  void add(int firstOutput, int outputs, int[] rows, double[] margins);

  /** Adds every row's prediction to the tally of its task. */
  void tally(ClassTally classes, ErrorTally errors);

  /** Returns what a model of all the rows should take from these. */
  default Tuning tuning() {
    return Tuning.NONE;
  }
}
