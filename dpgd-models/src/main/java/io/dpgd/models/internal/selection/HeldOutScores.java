package io.dpgd.models.internal.selection;

import io.dpgd.models.Thresholds;
import io.dpgd.models.internal.model.Decision;
import io.dpgd.models.internal.model.Tuning;
import io.dpgd.models.internal.training.Targets;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Keeps every held-out score, in single precision, to learn cuts and probabilities from. */
final class HeldOutScores implements HeldOut {
  final Targets targets;
  final int[] foldOfRow;
  final int folds;

  /** By output and then by row. */
  final float[][] scores;

  private final TuningRequest request;
  private double @Nullable [][] cuts;

  HeldOutScores(Targets targets, int[] foldOfRow, int folds, TuningRequest request) {
    this.targets = targets;
    this.foldOfRow = foldOfRow;
    this.folds = folds;
    this.request = request;
    scores = new float[targets.decision().outputs()][targets.rows()];
  }

  @Override
  public synchronized void add(int firstOutput, int outputs, int[] rows, double[] margins) {
    for (int k = 0; k < outputs; k++) {
      for (int row : rows) {
        scores[firstOutput + k][row] = (float) margins[k * targets.rows() + row];
      }
    }
  }

  /** Returns the rows that are positive for each output. */
  int[][] positives() {
    IntArrayList[] rows = new IntArrayList[targets.labels().size()];
    Arrays.setAll(rows, label -> new IntArrayList());
    for (int row = 0; row < targets.rows(); row++) {
      for (int label : targets.classesOf(row)) {
        rows[label].add(row);
      }
    }
    return Arrays.stream(rows)
        .limit(scores.length)
        .map(IntArrayList::toIntArray)
        .toArray(int[][]::new);
  }

  /** Each row is cut where the other folds' rows would have it, so that no figure flatters. */
  @Override
  public synchronized void tally(ClassTally classes, ErrorTally errors) {
    Decision[] decisions = new Decision[folds];
    Arrays.setAll(decisions, fold -> targets.decision().with(Tuning.NONE.withCuts(cuts(fold))));
    double[] ofRow = new double[scores.length];
    for (int row = 0; row < targets.rows(); row++) {
      for (int output = 0; output < ofRow.length; output++) {
        ofRow[output] = scores[output][row];
      }
      classes.add(decisions[foldOfRow[row]], ofRow, targets.classesOf(row));
    }
  }

  @Override
  public synchronized Tuning tuning() {
    Tuning tuning = Tuning.NONE.withCuts(cuts(folds));
    return request.calibrate() ? Calibration.learn(this, tuning) : tuning;
  }

  /** Returns the cuts learnt without a fold, or from all rows if that is one past the last. */
  private double[] cuts(int without) {
    if (request.thresholds() == Thresholds.NONE) {
      return new double[0];
    }
    if (cuts == null) {
      cuts = new CutSearch(this, request).learn();
    }
    return cuts[without];
  }
}
