package io.dpgd.losses.internal;

import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.Backing;
import io.dpgd.sparse.internal.CsrArrays;

/**
 * What evenly spread rows say of a matrix, for choosing an engine.
 *
 * @param spread the mean squared distance of a row from the mean row
 * @param evenness the share of that which lies outside the few columns that vary most
 */
public record MatrixSketch(double spread, double evenness) {
  private static final int SAMPLES = 256;
  private static final int FEW = 32;

  /**
   * This share of a column's squared mean counts as spread, since single precision cannot take a
   * large offset out.
   */
  private static final double OFFSET_LEFT = 1e-4;

  /** Returns a few evenly spread rows. */
  public static DesignMatrix sample(DesignMatrix matrix) {
    int[] chosen = new int[Math.min(SAMPLES, matrix.rows())];
    for (int k = 0; k < chosen.length; k++) {
      chosen[k] = (int) ((long) k * matrix.rows() / chosen.length);
    }
    return matrix.selectRows(chosen);
  }

  public static MatrixSketch of(DesignMatrix matrix) {
    CsrArrays sample = Backing.of(sample(matrix).toCsr());
    int rows = sample.rows();
    double[] means = new double[matrix.columns()];
    double[] squares = new double[matrix.columns()];
    for (int k = 0; k < sample.rowStarts()[rows]; k++) {
      double value = sample.values()[k];
      means[sample.indices()[k]] += value / rows;
      squares[sample.indices()[k]] += value * value / rows;
    }
    double spread = 0;
    double[] largest = new double[FEW];
    for (int k = 0; k < sample.rowStarts()[rows]; k++) {
      int j = sample.indices()[k];
      double variance = Math.max(0, squares[j] - (1 - OFFSET_LEFT) * means[j] * means[j]);
      // The column's other entries then add nothing.
      squares[j] = 0;
      spread += variance;
      int at = 0;
      for (; at < FEW && variance > largest[at]; at++) {
        largest[Math.max(0, at - 1)] = largest[at];
        largest[at] = variance;
      }
    }
    double rest = spread;
    for (double variance : largest) {
      rest -= variance;
    }
    return new MatrixSketch(spread, spread > 0 && rest > 0 ? rest / spread : 0);
  }
}
