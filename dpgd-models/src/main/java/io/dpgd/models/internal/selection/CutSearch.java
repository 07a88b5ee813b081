package io.dpgd.models.internal.selection;

import io.dpgd.models.Metric;
import io.dpgd.models.Task;
import io.dpgd.models.Thresholds;
import io.dpgd.sparse.internal.Interrupts;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Learns where to cut held-out scores, for each of the views that {@link CutCounts} has. */
final class CutSearch {
  /** A label's own cut counts as much as the shared one when it has this many positive rows. */
  private static final double PSEUDO_POSITIVES = 10;

  /** A label that no cut brings to this F1 has nothing to teach. */
  private static final double LEAST_F1 = 0.1;

  /** Exclusive classes each move as if the others stood still, so together they would overshoot. */
  private static final double EXCLUSIVE_SHARE = 0.5;

  private final HeldOutScores held;
  private final TuningRequest request;
  private final Task task;
  private final int[][] positives;
  private final int views;

  /** For exclusive classes, each row's highest score and its second. */
  private final float[] highest;

  private final float[] second;
  private final float[] leads;
  private final CutCounts counts;

  CutSearch(HeldOutScores held, TuningRequest request) {
    this.held = held;
    this.request = request;
    task = held.targets.task();
    positives = held.positives();
    views = held.folds + 1;
    highest = new float[isExclusive() ? held.targets.rows() : 0];
    second = new float[highest.length];
    leads = new float[highest.length];
    findLeaders();
    counts = candidates();
  }

  private boolean isExclusive() {
    return task == Task.ONE_VS_REST || task == Task.SOFTMAX;
  }

  private boolean hasOwnCuts() {
    return request.thresholds() == Thresholds.PER_LABEL && task != Task.BINARY;
  }

  private void findLeaders() {
    Arrays.fill(highest, Float.NEGATIVE_INFINITY);
    Arrays.fill(second, Float.NEGATIVE_INFINITY);
    for (float[] scores : held.scores) {
      for (int row = 0; row < highest.length; row++) {
        second[row] = Math.max(second[row], Math.min(highest[row], scores[row]));
        highest[row] = Math.max(highest[row], scores[row]);
      }
    }
  }

  /**
   * Returns what an output's cut is compared with: its scores, or their lead over the other
   * classes.
   */
  private float[] contest(int output) {
    float[] scores = held.scores[output];
    for (int row = 0; row < leads.length; row++) {
      leads[row] = scores[row] - (scores[row] == highest[row] ? second[row] : highest[row]);
    }
    return isExclusive() ? leads : scores;
  }

  /** Spreads the candidates over zero and all but the most extreme scores of positive rows. */
  private CutCounts candidates() {
    float[] values = new float[Arrays.stream(positives).mapToInt(rows -> rows.length).sum() + 1];
    for (int output = 0, at = 0; output < positives.length; output++) {
      float[] scores = contest(output);
      for (int row : positives[output]) {
        values[at++] = Float.isFinite(scores[row]) ? scores[row] : 0;
      }
    }
    Arrays.sort(values);
    double low = Math.min(0, values[values.length / 200]);
    double high = Math.max(0, values[values.length - 1 - values.length / 200]);
    // The lowest positive must itself be above a cut, with room for the middle of a gap.
    return new CutCounts(held.foldOfRow, held.folds, low - (high - low) / 4, high);
  }

  /** Returns each view's cut for each output. */
  double[][] learn() {
    double[][] cuts = new double[views][positives.length];
    double[] microF1 = new double[views];
    double[] shared = isExclusive() ? new double[views] : shared(microF1);
    for (int output = 0; output < positives.length; output++) {
      Interrupts.check();
      if (hasOwnCuts()) {
        counts.count(contest(output), positives[output]);
      }
      for (int view = 0; view < views; view++) {
        cuts[view][output] = hasOwnCuts() ? own(view, shared[view], microF1[view]) : shared[view];
      }
    }
    return cuts;
  }

  /** Returns each view's best cut for all labels at once, and writes the micro F1 there. */
  private double[] shared(double[] microF1) {
    double[][] correct = new double[views][CutCounts.CUTS];
    double[][] either = new double[views][CutCounts.CUTS];
    double[][] f1Sums = new double[views][CutCounts.CUTS];
    for (int output = 0; output < positives.length; output++) {
      Interrupts.check();
      counts.count(contest(output), positives[output]);
      for (int view = 0; view < views; view++) {
        for (int cut = 0; cut < CutCounts.CUTS; cut++) {
          correct[view][cut] += counts.correct[view][cut];
          either[view][cut] += counts.support[view] + counts.predicted[view][cut];
          f1Sums[view][cut] +=
              counts.f1(view, cut) + (task == Task.BINARY ? counts.oppositeF1(view, cut) : 0);
        }
      }
    }
    // With one label a row, micro F1 is the accuracy.
    boolean byRows =
        request.metric() == Metric.ACCURACY
            || (request.metric() == Metric.MICRO_F1 && task == Task.BINARY);
    // Labels' own cuts are drawn toward the cut for micro F1, which is the steadier of the two.
    boolean byLabels = request.metric() == Metric.MACRO_F1 && !hasOwnCuts();
    int[][] rightRows = byRows ? rightRows() : new int[views][];
    double[] shared = new double[views];
    for (int next = 0; next < views; next++) {
      int view = next;
      IntToDoubleFunction micro = cut -> CutCounts.f1Of(correct[view][cut], either[view][cut]);
      int best =
          CutCounts.best(
              byRows ? cut -> rightRows[view][cut] : byLabels ? cut -> f1Sums[view][cut] : micro);
      shared[view] = counts.cut(best);
      microF1[view] = micro.applyAsDouble(best);
    }
    return shared;
  }

  /** Returns, by view and cut, how many rows get exactly their labels. */
  private int[][] rightRows() {
    int[][] right = new int[views][CutCounts.CUTS + 1];
    boolean[] has = new boolean[held.targets.labels().size()];
    for (int row = 0; row < held.targets.rows(); row++) {
      Arrays.fill(has, false);
      for (int label : held.targets.classesOf(row)) {
        has[label] = true;
      }
      // The row is right at the cuts [from, to).
      int from = 0;
      int to = CutCounts.CUTS;
      for (int output = 0; output < positives.length; output++) {
        int below = counts.below(held.scores[output][row]);
        from = has[output] ? from : Math.max(from, below);
        to = has[output] ? Math.min(to, below) : to;
      }
      right[held.foldOfRow[row]][Math.max(from, to)]++;
      right[held.foldOfRow[row]][from]--;
    }
    CutCounts.accumulate(right, new int[views]);
    return right;
  }

  /** Returns the cut of the label just counted, shrunk toward the shared one. */
  private double own(int view, double shared, double microF1) {
    // A prediction adds to micro F1 if its chance is above half of that, and to accuracy above
    // half.
    double price = request.metric() == Metric.MICRO_F1 && !isExclusive() ? microF1 : 1;
    int best =
        CutCounts.best(
            request.metric() == Metric.MACRO_F1
                ? cut -> counts.f1(view, cut)
                : cut -> 2.0 * counts.correct[view][cut] - price * counts.predicted[view][cut]);
    double trust =
        counts.f1(view, best) < LEAST_F1
            ? 0
            : counts.support[view] / (counts.support[view] + PSEUDO_POSITIVES);
    return shared + trust * (isExclusive() ? EXCLUSIVE_SHARE : 1) * (counts.cut(best) - shared);
  }
}
