package io.dpgd.losses.internal.metric;

import io.dpgd.core.internal.HessianMetric;
import io.dpgd.core.internal.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A full metric, which also undoes correlations. It repeats for each run of weights of its length.
 *
 * <p>A column such as a date has an offset whose square would swamp its variance. So the moments
 * are factorised around shifts, and the shifts are then rotated into the factor.
 */
final class CholeskyMetric implements HessianMetric {
  /** Keeps the factorisation clear of rounding error when columns are collinear. */
  private static final double JITTER = 1e-12;

  private final Triangle factor;

  private CholeskyMetric(Triangle factor) {
    this.factor = factor;
  }

  /**
   * Returns null if the numbers overflow.
   *
   * @param upper the Hessian in these coordinates, and destroyed: first each output's score at the
   *     shifts, then each output's weights
   * @param shifts one for each weight of an output; the intercept's is its feature's value
   */
  static @Nullable HessianMetric of(double[][] upper, int outputs, double[] shifts) {
    double[][] rows = Triangle.factorise(upper, JITTER).rows;
    double[][] weights = new double[rows.length - outputs][];
    for (int j = 0; j < weights.length; j++) {
      weights[j] = Arrays.copyOfRange(rows[outputs + j], outputs, rows.length);
    }
    Triangle factor = new Triangle(weights);
    double[] update = new double[weights.length];
    for (int output = 0; output < outputs; output++) {
      for (int j = 0; j < update.length; j++) {
        int owner = j / shifts.length;
        double viaScore = owner < output ? 0 : rows[output][owner] * shifts[j % shifts.length];
        update[j] = rows[output][outputs + j] + viaScore;
      }
      factor.add(update);
    }
    return factor.isFinite() ? new CholeskyMetric(factor) : null;
  }

  @Override
  public void solve(Vector v) {
    double[] values = v.read();
    for (int start = 0; start < values.length; start += factor.rows.length) {
      factor.solve(values, start);
    }
    v.commit();
  }

  @Override
  public double squaredNorm(Vector v) {
    double[] values = v.read();
    double sum = 0;
    for (int start = 0; start < values.length; start += factor.rows.length) {
      sum += factor.squaredNorm(values, start);
    }
    return sum;
  }
}
