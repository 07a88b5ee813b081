package io.dpgd.losses.internal.featureset;

import io.dpgd.losses.internal.loss.ElasticNet;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Sums the duality gap over coordinates. The dual point is the loss's derivatives times a factor s
 * that makes it feasible. Each loss is convex with an infimum of 0, so the rows then add at most (1
 * − s) times the loss, and no conjugate of it is needed.
 */
final class DualBound {
  private DualBound() {}

  /**
   * Returns the gap over the coordinates listed, which must include every nonzero weight and every
   * slope beyond the penalty's.
   *
   * @param leastFactor the least factor by which a row's derivatives have already been scaled
   */
  static double gap(
      SparsePoint point, double[] slopes, IntArrayList coordinates, double leastFactor) {
    ElasticNet penalty = point.penalty;
    double steepest = penalty.l1();
    for (int k = 0; k < coordinates.size(); k++) {
      int coordinate = coordinates.getInt(k);
      steepest =
          point.isFree(coordinate) ? steepest : Math.max(steepest, Math.abs(slopes[coordinate]));
    }
    double factor = penalty.l1() / steepest;
    double scaled = (1 - factor * leastFactor) * point.meanLoss;
    double unscaled =
        penalty.l2() > 0 ? (1 - leastFactor) * point.meanLoss : Double.POSITIVE_INFINITY;
    for (int k = 0; k < coordinates.size(); k++) {
      int coordinate = coordinates.getInt(k);
      if (!point.isFree(coordinate)) {
        scaled += penalty.gap(point.weights[coordinate], factor * slopes[coordinate]);
        unscaled += penalty.gap(point.weights[coordinate], slopes[coordinate]);
      }
    }
    return Math.min(scaled, unscaled);
  }

  /**
   * Scales rows so that each output's derivatives sum to zero, as free intercepts require of a dual
   * point, and returns the least factor.
   */
  static double balance(SparsePoint point, double[] balanced) {
    int rows = point.rows;
    int outputs = balanced.length / rows;
    // A row of one group pulls its own group's sum down, and every other group's up.
    double[][] flows = new double[Math.max(2, outputs)][Math.max(2, outputs)];
    for (int at = 0; at < balanced.length; at++) {
      int group = group(point, at % rows, outputs);
      flows[group][outputs == 1 ? 1 - group : at / rows] += Math.abs(point.derivatives[at]);
    }
    double[] factors = stationary(flows);
    double least = 1;
    for (int at = 0; at < balanced.length; at++) {
      double factor = factors[group(point, at % rows, outputs)];
      balanced[at] = factor * point.derivatives[at];
      least = point.derivatives[at] == 0 ? least : Math.min(least, factor);
    }
    return least;
  }

  private static int group(SparsePoint point, int row, int outputs) {
    return outputs > 1 ? (int) point.targets[row] : point.derivatives[row] > 0 ? 1 : 0;
  }

  /**
   * Returns the factors, of which the largest is 1, that make each group's outflow equal its
   * inflow; zeros if there are none. This is the elimination of Grassmann, Taksar and Heyman, which
   * never subtracts.
   */
  private static double[] stationary(double[][] flows) {
    double[] factors = new double[flows.length];
    for (int last = flows.length - 1; last > 0; last--) {
      double out = 0;
      for (int k = 0; k < last; k++) {
        out += flows[last][k];
      }
      for (int from = 0; from < last; from++) {
        flows[from][last] /= out;
        for (int to = 0; to < last; to++) {
          flows[from][to] += flows[from][last] * flows[last][to];
        }
      }
    }
    factors[0] = 1;
    double largest = 1;
    for (int group = 1; group < factors.length; group++) {
      for (int from = 0; from < group; from++) {
        factors[group] += factors[from] * flows[from][group];
      }
      largest = Math.max(largest, factors[group]);
    }
    for (int group = 0; group < factors.length; group++) {
      factors[group] = Double.isFinite(largest) ? factors[group] / largest : 0;
    }
    return factors;
  }
}
