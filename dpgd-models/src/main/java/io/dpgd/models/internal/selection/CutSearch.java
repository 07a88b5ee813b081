package io.dpgd.models.internal.selection;

import io.dpgd.models.Metric;
import io.dpgd.models.Task;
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

  private final HeldOut held;
  private final Metric metric;
  private final Task task;
  private final int[][] positives;
  private final int views;

  /** For exclusive classes, each row's highest score and its second. */
  private final float[] highest;

  private final float[] second;
  private final float[] leads;
  private final int[] parts;
  private final CutCounts counts;

  /** By view: the best cut for all labels at once, and the micro F1 there. */
  private final double[] shared;

  private final double[] microF1;

  CutSearch(HeldOut held, Metric metric) {
    this.held = held;
    this.metric = metric;
    task = held.rows.targets.task();
    positives = held.positives();
    parts = held.rows.partOfRow(held.folds);
    views = HeldOutRows.parts(held.folds) + 1;
    highest = new float[isExclusive() ? held.size() : 0];
    second = new float[highest.length];
    leads = new float[highest.length];
    findLeaders();
    counts = candidates();
    shared = new double[views];
    microF1 = new double[views];
    if (!isExclusive()) {
      findShared();
    }
  }

  private boolean isExclusive() {
    return task == Task.ONE_VS_REST || task == Task.SOFTMAX;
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
    Quantiles values = new Quantiles();
    for (int output = 0; output < positives.length; output++) {
      float[] scores = contest(output);
      for (int row : positives[output]) {
        values.add(scores[row], held.rows.weights[row]);
      }
    }
    double low = Math.min(0, values.at(0.005));
    double high = Math.max(0, values.at(0.995));
    // The lowest positive must itself be above a cut, with room for the middle of a gap.
    return new CutCounts(parts, held.rows.weights, views - 1, low - (high - low) / 4, high);
  }

  /** Returns each view's cut for each output, the same for all. */
  double[][] shared() {
    double[][] cuts = new double[views][positives.length];
    for (int view = 0; view < views; view++) {
      Arrays.fill(cuts[view], shared[view]);
    }
    return cuts;
  }

  /** Returns each view's cut for each output, drawn toward the shared one. */
  double[][] own() {
    double[][] cuts = new double[views][positives.length];
    for (int output = 0; output < positives.length; output++) {
      Interrupts.check();
      counts.count(contest(output), positives[output]);
      for (int view = 0; view < views; view++) {
        cuts[view][output] = ownCut(view);
      }
    }
    return cuts;
  }

  private void findShared() {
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
        metric == Metric.ACCURACY || (metric == Metric.MICRO_F1 && task == Task.BINARY);
    boolean byLabels = metric == Metric.MACRO_F1;
    double[][] rightRows = byRows ? rightRows() : new double[views][];
    for (int next = 0; next < views; next++) {
      int view = next;
      IntToDoubleFunction micro = cut -> CutCounts.f1Of(correct[view][cut], either[view][cut]);
      int best =
          CutCounts.best(
              byRows ? cut -> rightRows[view][cut] : byLabels ? cut -> f1Sums[view][cut] : micro);
      shared[view] = counts.cut(best);
      microF1[view] = micro.applyAsDouble(best);
    }
  }

  /** Returns, by view and cut, how many rows get exactly their labels. */
  private double[][] rightRows() {
    double[][] right = new double[views][CutCounts.CUTS + 1];
    boolean[] has = new boolean[positives.length];
    for (int row = 0; row < parts.length; row++) {
      Arrays.fill(has, false);
      for (int label : held.rows.labels[row]) {
        if (label < has.length) {
          has[label] = true;
        }
      }
      // The row is right at the cuts [from, to).
      int from = 0;
      int to = CutCounts.CUTS;
      for (int output = 0; output < positives.length; output++) {
        int below = counts.below(held.scores[output][row]);
        from = has[output] ? from : Math.max(from, below);
        to = has[output] ? Math.min(to, below) : to;
      }
      right[parts[row]][Math.max(from, to)] += held.rows.weights[row];
      right[parts[row]][from] -= held.rows.weights[row];
    }
    CutCounts.accumulate(right, new double[views]);
    return right;
  }

  /** Returns the cut of the label just counted, shrunk toward the shared one. */
  private double ownCut(int view) {
    // A prediction adds to accuracy if its chance exceeds 1/2, and to micro F1 if it exceeds F1/2.
    double price = metric == Metric.MICRO_F1 && !isExclusive() ? microF1[view] : 1;
    int best =
        CutCounts.best(
            metric == Metric.MACRO_F1
                ? cut -> counts.f1(view, cut)
                : cut -> 2.0 * counts.correct[view][cut] - price * counts.predicted[view][cut]);
    double trust =
        counts.f1(view, best) < LEAST_F1
            ? 0
            : counts.support[view] / (counts.support[view] + PSEUDO_POSITIVES);
    return shared[view]
        + trust * (isExclusive() ? EXCLUSIVE_SHARE : 1) * (counts.cut(best) - shared[view]);
  }
}
