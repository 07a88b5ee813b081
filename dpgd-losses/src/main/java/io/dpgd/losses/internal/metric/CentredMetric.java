package io.dpgd.losses.internal.metric;

import io.dpgd.core.internal.HessianMetric;
import io.dpgd.core.internal.Vector;

/**
 * A diagonal metric for centred columns, the same for each output. An intercept without a penalty
 * takes up any offset of a column, so this does not see one.
 */
final class CentredMetric implements HessianMetric {
  /** The penalty is overweighted, and an intercept that lags far behind that would oscillate. */
  private static final double STIFFENING = 4;

  private final double[] centres;
  private final double[] diagonal;
  private final int last;

  /**
   * Takes the second derivatives of the loss and of the penalty. The intercept is the last weight.
   */
  CentredMetric(Moments moments, double loss, double penalty) {
    centres = moments.centres;
    last = centres.length - 1;
    diagonal = new double[centres.length];
    for (int j = 0; j < last; j++) {
      double spread = moments.isConstant(j) ? moments.squares[j] : moments.variances[j];
      double entry = penalty / Curvature.SHARE + loss * spread;
      diagonal[j] = entry >= Double.MIN_NORMAL ? Math.min(entry, Double.MAX_VALUE) : 1;
    }
    diagonal[last] = penalty > 0 ? STIFFENING * loss : loss;
  }

  @Override
  public void solve(Vector v) {
    double[] values = v.read();
    for (int start = 0; start < values.length; start += centres.length) {
      double slope = values[start + last] / centres[last];
      double score = slope / diagonal[last];
      for (int j = 0; j < last; j++) {
        values[start + j] = (values[start + j] - centres[j] * slope) / diagonal[j];
        score -= centres[j] * values[start + j];
      }
      values[start + last] = score / centres[last];
    }
    v.commit();
  }

  @Override
  public double squaredNorm(Vector v) {
    double[] values = v.read();
    double sum = 0;
    for (int start = 0; start < values.length; start += centres.length) {
      double score = centres[last] * values[start + last];
      for (int j = 0; j < last; j++) {
        sum += diagonal[j] * values[start + j] * values[start + j];
        score += centres[j] * values[start + j];
      }
      sum += diagonal[last] * score * score;
    }
    return sum;
  }
}
