package io.dpgd.bench.race;

import io.dpgd.sparse.internal.Backing;
import io.dpgd.sparse.internal.CsrArrays;
import io.dpgd.sparse.io.Dataset;
import java.util.Arrays;
import java.util.Map;

/**
 * Scores every side's weights with LIBLINEAR's objective, penalty + C·Σ loss, summed over the
 * one-vs-rest problems. Its plain loops share nothing with a solver.
 */
final class Referee {
  private static final double ROUNDING = 1e-11;

  private final CsrArrays matrix;
  private final double[] labels;
  private final Course course;
  private final int problems;
  private final double lowerBound;

  /**
   * Bounds the optimum from below by its own {@link DualBound}, which accurate weights make tight.
   */
  Referee(Dataset data, Course course, Map<Double, double[]> accurate, double wantedGap) {
    matrix = Backing.of(data.matrix().toCsr());
    labels = data.targets();
    this.course = course;
    problems = accurate.size();
    lowerBound =
        accurate.entrySet().parallelStream()
            .mapToDouble(
                problem -> {
                  double[] signs = signs(problem.getKey());
                  double[] margins = margins(signs, problem.getValue());
                  double enough = objective(problem.getValue(), margins) / (1 + wantedGap);
                  return DualBound.of(matrix, course, signs, margins, enough);
                })
            .sum();
  }

  /**
   * Trains ever more accurately, until the bound is within a fiftieth of the gap that the race is
   * for.
   */
  static Referee of(Dataset data, Dataset training, Course course, double gap, int threads) {
    double reached = Double.NaN;
    for (double tolerance = gap / 100; tolerance > ROUNDING / 100; tolerance /= 100) {
      Map<Double, double[]> weights =
          Trial.weightsOf(course.trainer(tolerance, threads).train(training));
      Referee referee = new Referee(data, course, weights, gap / 50);
      reached = referee.sum(weights) / referee.lowerBound - 1;
      if (referee.lowerBound > 0 && reached <= gap / 50) {
        return referee;
      }
    }
    throw new IllegalStateException("the referee could only prove a gap of " + reached);
  }

  /** Returns an upper bound on (f − f*) / f*; NaN for a trial without weights. */
  double gap(Trial trial) {
    int count = trial.weights().size();
    if (count == 0) {
      return Double.NaN;
    }
    if (count != problems) {
      throw new IllegalStateException(
          "a model has " + count + " problems where " + problems + " were expected");
    }
    double gap = (sum(trial.weights()) - lowerBound) / lowerBound;
    if (gap < -ROUNDING) {
      throw new IllegalStateException("a model is " + -gap + " below the bound on the optimum");
    }
    return Math.max(0, gap);
  }

  private double sum(Map<Double, double[]> weights) {
    return weights.entrySet().parallelStream()
        .mapToDouble(problem -> score(problem.getKey(), problem.getValue()))
        .sum();
  }

  private double score(double positive, double[] weights) {
    return objective(weights, margins(signs(positive), weights));
  }

  private double objective(double[] weights, double[] margins) {
    return Arrays.stream(weights).limit(matrix.columns()).map(course.loss()::penalty).sum()
        + course.c() * Arrays.stream(margins).map(course.loss()::value).sum();
  }

  private double[] signs(double positive) {
    return Arrays.stream(labels).map(label -> label == positive ? 1 : -1).toArray();
  }

  private double[] margins(double[] signs, double[] weights) {
    double[] w = Arrays.copyOf(weights, matrix.columns());
    double[] margins = new double[signs.length];
    for (int row = 0; row < signs.length; row++) {
      double score = w[0];
      for (int k = matrix.rowStarts()[row]; k < matrix.rowStarts()[row + 1]; k++) {
        score += matrix.values()[k] * w[matrix.indices()[k]];
      }
      margins[row] = signs[row] * score;
    }
    return margins;
  }
}
