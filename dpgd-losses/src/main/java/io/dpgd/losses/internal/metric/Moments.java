package io.dpgd.losses.internal.metric;

import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.DenseMatrix;
import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.CsrArrays;
import io.dpgd.sparse.internal.MatrixAccess;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The weighted means of some rows' columns, of their squares and, for narrow data, of their
 * products. Those of separate rows merge. Nobody may change the arrays.
 */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 1;

  private static final int WIDEST_FULL = 512;

  /** The full moments may cost about this many products. */
  private static final int PRODUCTS = 8;

  public final double[] means;
  public final double[] squares;

  /** The lower triangle, if it was measured. */
  public final double @Nullable [][] products;

  private double weight;

  private Moments(int width, boolean full) {
    means = new double[width];
    squares = new double[width];
    products = full ? new double[width][width] : null;
  }

  /** Returns whether data with this many nonzeros and rows together repays all the products. */
  public static boolean repayProducts(int width, long entries) {
    return width <= 64 || (width <= WIDEST_FULL && (long) width * width <= entries);
  }

  /**
   * Measures a matrix, with a constant column {@code bias} after it if the width leaves room.
   *
   * @param weights null for ones
   */
  public static Moments of(
      DesignMatrix matrix, double @Nullable [] weights, double bias, int width, boolean full) {
    Moments moments = new Moments(width, full);
    moments.sumRows(matrix, weights);
    double total = moments.weight > 0 ? moments.weight : 1;
    for (int j = 0; j < width; j++) {
      moments.means[j] = j < matrix.columns() ? moments.means[j] / total : bias;
      moments.squares[j] = j < matrix.columns() ? moments.squares[j] / total : bias * bias;
    }
    if (moments.products != null) {
      moments.sampleProducts(matrix, weights, bias, moments.products);
    }
    return moments;
  }

  private void sumRows(DesignMatrix matrix, double @Nullable [] weights) {
    CsrArrays sparse = matrix instanceof CsrMatrix csr ? MatrixAccess.arrays(csr) : null;
    double[] values = sparse != null ? sparse.values() : MatrixAccess.values((DenseMatrix) matrix);
    for (int row = 0, start = 0; row < matrix.rows(); row++) {
      double rowWeight = weights == null ? 1 : weights[row];
      int end = sparse != null ? sparse.rowStarts()[row + 1] : start + matrix.columns();
      for (int k = start; k < end; k++) {
        int column = sparse != null ? sparse.indices()[k] : k - start;
        means[column] += rowWeight * values[k];
        squares[column] += rowWeight * values[k] * values[k];
      }
      weight += rowWeight;
      start = end;
    }
  }

  /** Estimates the lower triangle from evenly spread rows, as many as the budget allows. */
  private void sampleProducts(
      DesignMatrix matrix, double @Nullable [] weights, double bias, double[][] lower) {
    int width = lower.length;
    int rows = matrix.rows();
    double rowLength = 1 + (double) matrix.nonzeros() / rows;
    int samples = (int) Math.min(rows, Math.max(50.0 * width, 2.0 * PRODUCTS * rows / rowLength));
    double sampled = 0;
    for (int s = 0; s < samples; s++) {
      int row = (int) ((long) s * rows / samples);
      double rowWeight = weights == null ? 1 : weights[row];
      addOuterProduct(MatrixAccess.arrays(matrix.selectRows(row).toCsr()), rowWeight, bias, lower);
      sampled += rowWeight;
    }
    for (int j = 0; j < width; j++) {
      for (int k = 0; sampled > 0 && k <= j; k++) {
        lower[j][k] /= sampled;
      }
      // A rare feature that the sample all but missed still gets its own scale.
      if (lower[j][j] < squares[j] / 2) {
        lower[j][j] = squares[j];
      }
    }
  }

  private static void addOuterProduct(CsrArrays row, double weight, double bias, double[][] lower) {
    int length = row.rowStarts()[1];
    int[] indices = row.indices();
    double[] values = row.values();
    for (int a = 0; a < length; a++) {
      double[] sums = lower[indices[a]];
      double weighted = weight * values[a];
      for (int b = 0; b <= a; b++) {
        sums[indices[b]] += weighted * values[b];
      }
    }
    if (lower.length > row.columns()) {
      double[] sums = lower[row.columns()];
      for (int b = 0; b < length; b++) {
        sums[indices[b]] += weight * bias * values[b];
      }
      sums[row.columns()] += weight * bias * bias;
    }
  }

  /**
   * Returns the moments of the rows of all parts. A part may leave out columns that it never uses.
   *
   * @param places for each part, where its columns belong in the result, in ascending order
   * @param full whether to keep the products, which every part must then have
   */
  public static Moments merge(List<Moments> parts, List<int[]> places, int width, boolean full) {
    Moments total = new Moments(width, full);
    for (Moments part : parts) {
      total.weight += part.weight;
    }
    for (int p = 0; total.weight > 0 && p < parts.size(); p++) {
      total.add(parts.get(p), places.get(p));
    }
    return total;
  }

  private void add(Moments part, int[] places) {
    double share = part.weight / weight;
    for (int j = 0; j < places.length; j++) {
      means[places[j]] += share * part.means[j];
      squares[places[j]] += share * part.squares[j];
      for (int k = 0; products != null && part.products != null && k <= j; k++) {
        products[places[j]][places[k]] += share * part.products[j][k];
      }
    }
  }

  /** Returns the total weight of the rows. */
  public double weight() {
    return weight;
  }
}
