package io.dpgd.losses.internal.lockstep;

import io.dpgd.core.internal.HessianMetric;
import io.dpgd.core.internal.Vector;

/**
 * The metric I + c·mmᵀ on row-space vectors, where m is the mean row. With an intercept, or with
 * features of one sign, the objective is by far stiffest along m. It lies in the span of the rows,
 * so correcting for it keeps the iterates there.
 */
final class MeanRowMetric implements HessianMetric {
  /** A·Aᵀ·1: n times the margins of m. */
  private final double[] rowSums;

  private final double stiffness;
  private final double shrinkage;

  MeanRowMetric(double[] rowSums, double stiffness) {
    this.rowSums = rowSums;
    this.stiffness = stiffness;
    shrinkage = stiffness / (1 + stiffness * mean(rowSums, 0) / rowSums.length);
  }

  @Override
  public void solve(Vector v) {
    double[] coefficients = RowSpaceVector.cast(v).coefficients.read();
    double[] margins = RowSpaceVector.cast(v).margins.read();
    int rows = rowSums.length;
    for (int start = 0; start < margins.length; start += rows) {
      double shift = -shrinkage * mean(margins, start) / rows;
      for (int i = 0; i < rows; i++) {
        coefficients[start + i] += shift;
        margins[start + i] += shift * rowSums[i];
      }
    }
  }

  @Override
  public double squaredNorm(Vector v) {
    double[] margins = RowSpaceVector.cast(v).margins.read();
    double sum = v.dot(v);
    for (int start = 0; start < margins.length; start += rowSums.length) {
      double along = mean(margins, start);
      sum += stiffness * along * along;
    }
    return sum;
  }

  /** The mean of a vector's margins is its inner product with m. */
  private double mean(double[] margins, int start) {
    double sum = 0;
    for (int i = 0; i < rowSums.length; i++) {
      sum += margins[start + i];
    }
    return sum / rowSums.length;
  }
}
