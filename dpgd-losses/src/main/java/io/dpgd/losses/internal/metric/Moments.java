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
 * The weighted means and variances of some rows' columns and, for narrow data, their covariances.
 * Those of separate rows merge. Nobody may change the arrays.
 */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 1;

  private static final int WIDEST_FULL = 512;

  /** The full moments may cost about this many products. */
  private static final int PRODUCTS = 8;

  public final double[] means;
  public final double[] squares;

  /** The means, corrected for the rounding of their sums. */
  public final double[] centres;

  /** Summed around the means, so that an offset costs no digits. */
  public final double[] variances;

  /** The upper triangle, if it was measured. */
  public final double @Nullable [][] covariances;

  private double weight;
  private double radius;

  private Moments(int width, boolean full) {
    means = new double[width];
    squares = new double[width];
    centres = new double[width];
    variances = new double[width];
    covariances = full ? new double[width][width] : null;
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
    moments.sumDeviations(matrix, weights, total);
    if (moments.covariances != null) {
      moments.sampleCovariances(matrix, weights, moments.covariances);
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

  private void sumDeviations(DesignMatrix matrix, double @Nullable [] weights, double total) {
    CsrArrays sparse = matrix instanceof CsrMatrix csr ? MatrixAccess.arrays(csr) : null;
    double[] values = sparse != null ? sparse.values() : MatrixAccess.values((DenseMatrix) matrix);
    double meanSquare = 0;
    for (int j = 0; j < matrix.columns(); j++) {
      meanSquare += means[j] * means[j];
    }
    double[] seen = new double[matrix.columns()];
    double farthest = 0;
    for (int row = 0, start = 0; row < matrix.rows(); row++) {
      double rowWeight = weights == null ? 1 : weights[row];
      int end = sparse != null ? sparse.rowStarts()[row + 1] : start + matrix.columns();
      double distance = 0;
      double covered = 0;
      for (int k = start; rowWeight > 0 && k < end; k++) {
        int column = sparse != null ? sparse.indices()[k] : k - start;
        double deviation = values[k] - means[column];
        centres[column] += rowWeight * deviation;
        variances[column] += rowWeight * deviation * deviation;
        seen[column] += rowWeight;
        distance += deviation * deviation;
        covered += means[column] * means[column];
      }
      farthest = Math.max(farthest, rowWeight > 0 ? distance + (meanSquare - covered) : 0);
      start = end;
    }
    radius = Math.sqrt(farthest);
    for (int j = 0; j < means.length; j++) {
      double zeros = j < seen.length ? weight - seen[j] : 0;
      double correction = (centres[j] - zeros * means[j]) / total;
      double square = (variances[j] + zeros * means[j] * means[j]) / total;
      centres[j] = means[j] + correction;
      variances[j] = Math.max(0, square - correction * correction);
    }
  }

  /** Estimates the upper triangle from evenly spread rows, as many as the budget allows. */
  private void sampleCovariances(
      DesignMatrix matrix, double @Nullable [] weights, double[][] upper) {
    int rows = matrix.rows();
    double rowLength = 1 + (double) matrix.nonzeros() / rows;
    int samples =
        (int) Math.min(rows, Math.max(50.0 * upper.length, 2.0 * PRODUCTS * rows / rowLength));
    double[] chosen = new double[rows];
    for (int s = 0; s < samples; s++) {
      int row = (int) ((long) s * rows / samples);
      chosen[row] = weights == null ? 1 : weights[row];
    }
    double[][] sums = new ShiftedRows(matrix, this).gram(chosen, RankUpdate::java);
    double sampled = sums[0][0];
    for (int j = 0; j < matrix.columns(); j++) {
      for (int k = j; sampled > 0 && k < matrix.columns(); k++) {
        upper[j][k] = (sums[1 + j][1 + k] - sums[0][1 + j] / sampled * sums[0][1 + k]) / sampled;
      }
      // A rare feature that the sample all but missed still gets its own scale.
      if (upper[j][j] < variances[j] / 2) {
        upper[j][j] = variances[j];
      }
    }
  }

  /**
   * Returns the moments of the rows of all parts. A part may leave out columns that it never uses.
   *
   * @param places for each part, where its columns belong in the result, in ascending order
   * @param full whether to keep the covariances, which every part must then have
   */
  public static Moments merge(List<Moments> parts, List<int[]> places, int width, boolean full) {
    Moments total = new Moments(width, full);
    for (Moments part : parts) {
      total.weight += part.weight;
    }
    for (int p = 0; total.weight > 0 && p < parts.size(); p++) {
      total.addMeans(parts.get(p), places.get(p));
    }
    for (int p = 0; total.weight > 0 && p < parts.size(); p++) {
      total.addDeviations(parts.get(p), places.get(p));
    }
    return total;
  }

  private void addMeans(Moments part, int[] places) {
    double share = part.weight / weight;
    for (int j = 0; j < places.length; j++) {
      means[places[j]] += share * part.means[j];
      squares[places[j]] += share * part.squares[j];
      centres[places[j]] += share * part.centres[j];
    }
  }

  private void addDeviations(Moments part, int[] places) {
    double share = part.weight / weight;
    double[] offsets = centres.clone();
    for (int j = 0; j < places.length; j++) {
      offsets[places[j]] -= part.centres[j];
      variances[places[j]] += share * part.variances[j];
      for (int k = j; covariances != null && part.covariances != null && k < places.length; k++) {
        covariances[places[j]][places[k]] += share * part.covariances[j][k];
      }
    }
    double distance = 0;
    for (int j = 0; j < offsets.length; j++) {
      distance += offsets[j] * offsets[j];
      variances[j] += share * offsets[j] * offsets[j];
      for (int k = j; covariances != null && k < offsets.length; k++) {
        covariances[j][k] += share * offsets[j] * offsets[k];
      }
    }
    radius = share > 0 ? Math.max(radius, part.radius + Math.sqrt(distance)) : radius;
  }

  /** Returns whether a column varies by no more than rounding. */
  public boolean isConstant(int column) {
    return Math.sqrt(variances[column]) <= 1e-14 * Math.abs(centres[column]);
  }

  /** Returns a distance from the mean row that no row of positive weight exceeds. */
  public double radius() {
    return radius;
  }

  /** Returns the total weight of the rows. */
  public double weight() {
    return weight;
  }
}
