package io.dpgd.losses.internal.metric;

import io.dpgd.core.internal.HessianMetric;
import io.dpgd.core.internal.Vector;
import org.jspecify.annotations.Nullable;

/** A full metric M = L·Lᵀ, the same for each output. It also undoes correlations. */
final class CholeskyMetric implements HessianMetric {
  /** Keeps the factorisation clear of rounding error when columns are collinear. */
  private static final double JITTER = 1e-12;

  private final double[][] factor;

  private CholeskyMetric(double[][] factor) {
    this.factor = factor;
  }

  /** Factorises loss·moments + penalty·I from its lower triangle; null if that breaks down. */
  static @Nullable HessianMetric of(double[][] moments, double loss, double penalty) {
    int width = moments.length;
    double[][] factor = new double[width][];
    for (int j = 0; j < width; j++) {
      double[] row = new double[j + 1];
      factor[j] = row;
      for (int k = 0; k <= j; k++) {
        double entry = loss * moments[j][k];
        if (k == j) {
          entry = entry + penalty >= Double.MIN_NORMAL ? entry * (1 + JITTER) + penalty : 1;
        }
        for (int i = 0; i < k; i++) {
          entry -= row[i] * factor[k][i];
        }
        row[k] = k == j ? Math.sqrt(entry) : entry / factor[k][k];
      }
      if (!(row[j] > 0 && Double.isFinite(row[j]))) {
        return null;
      }
    }
    return new CholeskyMetric(factor);
  }

  @Override
  public void solve(Vector v) {
    double[] values = v.read();
    int width = factor.length;
    for (int start = 0; start < values.length; start += width) {
      for (int j = 0; j < width; j++) {
        double rest = values[start + j];
        for (int k = 0; k < j; k++) {
          rest -= factor[j][k] * values[start + k];
        }
        values[start + j] = rest / factor[j][j];
      }
      for (int j = width - 1; j >= 0; j--) {
        double solved = values[start + j] / factor[j][j];
        values[start + j] = solved;
        for (int k = 0; k < j; k++) {
          values[start + k] -= factor[j][k] * solved;
        }
      }
    }
    v.commit();
  }

  @Override
  public double squaredNorm(Vector v) {
    double[] values = v.read();
    int width = factor.length;
    double sum = 0;
    for (int start = 0; start < values.length; start += width) {
      for (int k = 0; k < width; k++) {
        double coordinate = 0;
        for (int j = k; j < width; j++) {
          coordinate += factor[j][k] * values[start + j];
        }
        sum += coordinate * coordinate;
      }
    }
    return sum;
  }
}
