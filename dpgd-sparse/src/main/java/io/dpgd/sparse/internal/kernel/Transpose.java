package io.dpgd.sparse.internal.kernel;

import io.dpgd.sparse.internal.CsrArrays;

/**
 * A matrix by columns, the most frequent first, so that neighbouring loops have equal lengths and
 * their ends are predicted. Empty columns are dropped.
 */
public final class Transpose {
  /** Has a row for each column of the original. */
  final Operand byColumn;

  /** The original position of each of those. */
  final int[] columns;

  /** How many of them have two or more nonzeros. */
  final int shared;

  /** What the other columns, about half of a vocabulary, add to A·Aᵀ: only a diagonal. */
  final double[] diagonal;

  public Transpose(CsrArrays matrix) {
    int rows = matrix.rows();
    int[] counts = new int[matrix.columns()];
    count(matrix.indices(), matrix.rowStarts()[rows], counts);

    columns = byFrequency(counts, rows);

    int[] starts = new int[columns.length + 1];
    int[] next = new int[counts.length];
    int several = 0;
    for (int j = 0; j < columns.length; j++) {
      next[columns[j]] = starts[j];
      starts[j + 1] = Math.addExact(starts[j], counts[columns[j]]);
      several += counts[columns[j]] > 1 ? 1 : 0;
    }
    shared = several;

    int[] indices = new int[starts[columns.length]];
    double[] values = new double[indices.length];
    for (int row = 0; row < rows; row++) {
      distribute(matrix, row, next, indices, values);
    }
    diagonal = new double[rows];
    for (int k = starts[shared]; k < indices.length; k++) {
      diagonal[indices[k]] += values[k] * values[k];
    }
    byColumn = new Operand(new CsrArrays(columns.length, rows, starts, indices, values), 0);
  }

  /** Returns the matrix that has a row for each column that is not empty. */
  public CsrArrays arrays() {
    return byColumn.arrays;
  }

  /** Returns the original position of such a column. */
  public int column(int position) {
    return columns[position];
  }

  private static void count(int[] indices, int nonzeros, int[] counts) {
    for (int k = 0; k < nonzeros; k++) {
      counts[indices[k]]++;
    }
  }

  /** Returns the columns that are not empty, the most frequent first, by a counting sort. */
  public static int[] byFrequency(int[] counts, int rows) {
    int[] places = new int[rows + 1];
    for (int count : counts) {
      places[count]++;
    }
    int used = 0;
    for (int count = rows; count > 0; count--) {
      used += places[count];
      places[count] = used - places[count];
    }
    int[] order = new int[used];
    for (int j = 0; j < counts.length; j++) {
      if (counts[j] > 0) {
        order[places[counts[j]]++] = j;
      }
    }
    return order;
  }

  private static void distribute(
      CsrArrays matrix, int row, int[] next, int[] indices, double[] values) {
    int[] rowIndices = matrix.indices();
    double[] rowValues = matrix.values();
    for (int k = matrix.rowStarts()[row], end = matrix.rowStarts()[row + 1]; k < end; k++) {
      int at = next[rowIndices[k]]++;
      indices[at] = row;
      values[at] = rowValues[k];
    }
  }
}
