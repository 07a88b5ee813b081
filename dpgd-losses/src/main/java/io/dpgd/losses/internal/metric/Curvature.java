package io.dpgd.losses.internal.metric;

import io.dpgd.core.internal.HessianMetric;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.DenseMatrix;
import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.CsrArrays;
import io.dpgd.sparse.internal.MatrixAccess;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The second moments AᵀA/n of a design matrix: all of them if it is narrow, else the diagonal and
 * the means. They give a metric, which changes the path to the minimum but not the objective. Not
 * thread-safe; the metrics are.
 */
public final class Curvature {
  /**
   * The weight of a partial picture of the Hessian, beside the penalty. All of it would scatter the
   * many eigenvalues that the penalty clusters at λ. A small share leaves rare features alone, and
   * still evens out frequent or unscaled ones.
   */
  public static final double SHARE = 0.01;

  private static final int WIDEST_FULL = 512;

  /** The share of the loss's curvature at zero that is expected to remain near the optimum. */
  private static final double FULL_SHARE = 0.25;

  /** The full moments may cost about this many products. */
  private static final int PRODUCTS = 8;

  private final double[] diagonal;
  private final double[] means;
  private final double @Nullable [][] lower;
  private final Map<Double, HessianMetric> metrics = new HashMap<>();

  private Curvature(double[] diagonal, double[] means, double @Nullable [][] lower) {
    this.means = means;
    this.diagonal = diagonal;
    this.lower = lower;
  }

  /** Wraps moments summed elsewhere: their diagonal and, unless null, their lower triangle. */
  public static Curvature ofMoments(double[] diagonal, double @Nullable [][] lower) {
    return new Curvature(diagonal, new double[diagonal.length], lower);
  }

  /** Measures a matrix, with a constant column {@code bias} after it if the width leaves room. */
  public static Curvature of(DesignMatrix matrix, double bias, int width) {
    double[] diagonal = new double[width];
    double[] means = new double[width];
    if (matrix instanceof CsrMatrix sparse) {
      CsrArrays arrays = MatrixAccess.arrays(sparse);
      addMoments(arrays.indices(), arrays.values(), sparse.nonzeros(), means, diagonal);
    } else {
      addMoments(MatrixAccess.values((DenseMatrix) matrix), matrix.columns(), means, diagonal);
    }
    for (int j = 0; j < width; j++) {
      diagonal[j] = j < matrix.columns() ? diagonal[j] / matrix.rows() : bias * bias;
      means[j] = j < matrix.columns() ? means[j] / matrix.rows() : bias;
    }
    long nonzeros = matrix.nonzeros() + (long) matrix.rows();
    boolean full = width <= 64 || (width <= WIDEST_FULL && (long) width * width <= nonzeros);
    return new Curvature(diagonal, means, full ? moments(matrix, bias, diagonal) : null);
  }

  private static void addMoments(
      int[] indices, double[] values, int count, double[] sums, double[] squares) {
    for (int k = 0; k < count; k++) {
      sums[indices[k]] += values[k];
      squares[indices[k]] += values[k] * values[k];
    }
  }

  private static void addMoments(double[] values, int columns, double[] sums, double[] squares) {
    for (int start = 0; start < values.length; start += columns) {
      for (int j = 0; j < columns; j++) {
        sums[j] += values[start + j];
        squares[j] += values[start + j] * values[start + j];
      }
    }
  }

  /** Estimates the lower triangle from evenly spread rows, as many as the budget allows. */
  private static double[][] moments(DesignMatrix matrix, double bias, double[] diagonal) {
    int width = diagonal.length;
    int rows = matrix.rows();
    double rowLength = 1 + (double) matrix.nonzeros() / rows;
    int samples = (int) Math.min(rows, Math.max(50.0 * width, 2.0 * PRODUCTS * rows / rowLength));
    int[] chosen = new int[1];
    double[][] lower = new double[width][width];
    for (int s = 0; s < samples; s++) {
      chosen[0] = (int) ((long) s * rows / samples);
      addOuterProduct(MatrixAccess.arrays(matrix.selectRows(chosen).toCsr()), bias, lower);
    }
    for (int j = 0; j < width; j++) {
      for (int k = 0; k <= j; k++) {
        lower[j][k] /= samples;
      }
      // A rare feature that the sample all but missed still gets its own scale.
      if (lower[j][j] < diagonal[j] / 2) {
        lower[j][j] = diagonal[j];
      }
    }
    return lower;
  }

  private static void addOuterProduct(CsrArrays row, double bias, double[][] lower) {
    int length = row.rowStarts()[1];
    int[] indices = row.indices();
    double[] values = row.values();
    for (int a = 0; a < length; a++) {
      double[] sums = lower[indices[a]];
      for (int b = 0; b <= a; b++) {
        sums[indices[b]] += values[a] * values[b];
      }
    }
    if (lower.length > row.columns()) {
      double[] sums = lower[row.columns()];
      for (int b = 0; b < length; b++) {
        sums[indices[b]] += bias * values[b];
      }
      sums[row.columns()] += bias * bias;
    }
  }

  /** Returns the metric for a loss and a penalty with these second derivatives. */
  public HessianMetric metric(double loss, double penalty) {
    HessianMetric metric = metrics.get(penalty);
    if (metric == null) {
      metric = lower == null ? null : CholeskyMetric.of(lower, FULL_SHARE * loss, penalty);
      if (metric == null) {
        metric = new DiagonalMetric(diagonal, means, loss, penalty);
      }
      metrics.put(penalty, metric);
    }
    return metric;
  }
}
