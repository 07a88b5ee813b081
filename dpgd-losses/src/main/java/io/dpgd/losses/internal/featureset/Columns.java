package io.dpgd.losses.internal.featureset;

import io.dpgd.sparse.internal.CsrArrays;
import io.dpgd.sparse.internal.kernel.Transpose;
import java.util.Arrays;

/** A matrix by columns, the intercept's included. Shared by all workers. */
final class Columns {
  private final CsrArrays stored;

  /** Where each column is stored; −1 for an empty one. */
  private final int[] positions;

  private final int[] allRows;
  private final double[] biases;

  /** The entries [from, to) of two arrays. One worker's view of a column. */
  static final class View {
    int[] rows = {};
    double[] values = {};
    int from;
    int to;

    double dot(double[] vector, int offset) {
      return Columns.dot(rows, values, from, to, vector, offset);
    }

    void addTo(double[] vector, int offset, double factor) {
      Columns.add(rows, values, from, to, factor, vector, offset);
    }
  }

  Columns(CsrArrays matrix, double bias) {
    Transpose transpose = new Transpose(matrix);
    stored = transpose.arrays();
    positions = new int[matrix.columns()];
    Arrays.fill(positions, -1);
    for (int position = 0; position < stored.rows(); position++) {
      positions[transpose.column(position)] = position;
    }
    allRows = new int[bias == 0 ? 0 : matrix.rows()];
    Arrays.setAll(allRows, row -> row);
    biases = new double[allRows.length];
    Arrays.fill(biases, bias);
  }

  /** Points a view at a column, and returns it. */
  View get(int column, View view) {
    boolean intercept = column == positions.length;
    int position = intercept ? -1 : positions[column];
    view.rows = intercept ? allRows : stored.indices();
    view.values = intercept ? biases : stored.values();
    view.from = position < 0 ? 0 : stored.rowStarts()[position];
    view.to = intercept ? allRows.length : position < 0 ? 0 : stored.rowStarts()[position + 1];
    return view;
  }

  static double dot(int[] indices, double[] values, int from, int to, double[] vector, int offset) {
    double even = 0;
    double odd = 0;
    int k = from;
    for (; k < to - 1; k += 2) {
      even += values[k] * vector[offset + indices[k]];
      odd += values[k + 1] * vector[offset + indices[k + 1]];
    }
    return even + odd + (k < to ? values[k] * vector[offset + indices[k]] : 0);
  }

  static void add(
      int[] indices,
      double[] values,
      int from,
      int to,
      double factor,
      double[] vector,
      int offset) {
    for (int k = from; k < to; k++) {
      vector[offset + indices[k]] += factor * values[k];
    }
  }
}
