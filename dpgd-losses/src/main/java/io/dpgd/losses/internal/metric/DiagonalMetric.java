package io.dpgd.losses.internal.metric;

import io.dpgd.core.internal.HessianMetric;
import io.dpgd.core.internal.Vector;

/**
 * The metric D + h·mmᵀ, the same for each output: the second moments as they would be if features
 * were independent, with variances in the diagonal D and means in m.
 */
final class DiagonalMetric implements HessianMetric {
  private final double[] diagonal;
  private final double[] inverse;
  private final double[] means;

  /** D⁻¹m. */
  private final double[] solvedMeans;

  private final double loss;
  private final double shrinkage;

  /** Takes the second derivatives of the loss and of the penalty. */
  DiagonalMetric(double[] meanSquares, double[] means, double loss, double penalty) {
    this.means = means;
    this.loss = loss;
    diagonal = new double[meanSquares.length];
    inverse = new double[meanSquares.length];
    solvedMeans = new double[meanSquares.length];
    double meanSquare = 0;
    for (int j = 0; j < diagonal.length; j++) {
      // A constant feature keeps a little variance, so that D has an inverse without a penalty.
      double variance = Math.max(meanSquares[j] - means[j] * means[j], 1e-6 * meanSquares[j]);
      double entry = penalty / Curvature.SHARE + loss * variance;
      diagonal[j] = entry >= Double.MIN_NORMAL ? Math.min(entry, Double.MAX_VALUE) : 1;
      inverse[j] = 1 / diagonal[j];
      solvedMeans[j] = inverse[j] * means[j];
      meanSquare += means[j] * solvedMeans[j];
    }
    shrinkage = loss / (1 + loss * meanSquare);
  }

  @Override
  public void solve(Vector v) {
    double[] values = v.read();
    for (int start = 0; start < values.length; start += inverse.length) {
      double along = 0;
      for (int j = 0; j < inverse.length; j++) {
        along += solvedMeans[j] * values[start + j];
      }
      along *= shrinkage;
      for (int j = 0; j < inverse.length; j++) {
        values[start + j] = inverse[j] * values[start + j] - along * solvedMeans[j];
      }
    }
    v.commit();
  }

  @Override
  public double squaredNorm(Vector v) {
    double[] values = v.read();
    double sum = 0;
    for (int start = 0; start < values.length; start += diagonal.length) {
      double along = 0;
      for (int j = 0; j < diagonal.length; j++) {
        sum += diagonal[j] * values[start + j] * values[start + j];
        along += means[j] * values[start + j];
      }
      sum += loss * along * along;
    }
    return sum;
  }
}
