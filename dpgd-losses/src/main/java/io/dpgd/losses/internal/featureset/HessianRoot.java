package io.dpgd.losses.internal.featureset;

import io.dpgd.sparse.internal.Limits;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The loss's Hessian on some coordinates, as PᵀP − NᵀN plus a diagonal. P holds their columns, each
 * row scaled by the root of its curvature; N couples the classes of softmax. Rows that hardly curve
 * are left out, and count only in the diagonal. One worker's scratch space.
 */
final class HessianRoot {
  /**
   * A row is left out if it curves less than this share of a typical one, and less as steps
   * succeed.
   */
  private static final double FAINT = 0.01;

  private static final double FAINT_PER_DAMPING = 30;

  /** The number of rows of P and N together. */
  int height;

  /**
   * For each coordinate: the whole diagonal of the Hessian, and the part that P and N leave out.
   */
  double[] diagonal = {};

  double[] extra = {};

  private final double[] curvatures;
  private final double[] roots;

  /** Each score's row of P, or −1. */
  private final int[] places;

  private int positiveHeight;
  private int[] indices = {};
  private double[] values = {};

  /** Each coordinate's entries of P begin at twice its position, and those of N next. */
  private int[] starts = {0};

  HessianRoot(int scores) {
    curvatures = new double[scores];
    roots = new double[scores];
    places = new int[scores];
  }

  /** Measures the Hessian at a point. Each diagonal entry gains this share of its mean value. */
  void measure(SparsePoint point, IntArrayList coordinates, double damping) {
    double typical = placeRows(point, damping);
    if (diagonal.length < coordinates.size()) {
      diagonal = new double[2 * coordinates.size()];
      extra = new double[diagonal.length];
      starts = new int[2 * diagonal.length + 1];
    }
    for (int k = 0; k < coordinates.size(); k++) {
      copy(point, coordinates.getInt(k), k, damping * typical);
    }
  }

  /** Returns the mean curvature of a row. */
  private double placeRows(SparsePoint point, double damping) {
    point.loss.curvatures(point.scores, 1.0 / point.rows, curvatures);
    double sum = 0;
    double squares = 0;
    for (double curvature : curvatures) {
      sum += curvature;
      squares += curvature * curvature;
    }
    double least =
        sum > 0
            ? Math.min(FAINT, FAINT_PER_DAMPING * damping)
                * Math.min(squares / sum, 10 * sum / curvatures.length)
            : 0;
    double[] probabilities = point.loss.couplings();
    positiveHeight = 0;
    for (int at = 0; at < curvatures.length; at++) {
      boolean kept = curvatures[at] > least;
      places[at] = kept ? positiveHeight++ : -1;
      if (kept) {
        roots[at] =
            Math.sqrt(
                probabilities == null ? curvatures[at] : curvatures[at] / (1 - probabilities[at]));
      }
    }
    height = positiveHeight + (probabilities == null ? 0 : point.rows);
    return sum > 0 ? sum / curvatures.length : 1.0 / point.rows;
  }

  private void copy(SparsePoint point, int coordinate, int position, double damping) {
    Columns.View column = point.column(coordinate);
    int first = point.firstScore(coordinate);
    double[] probabilities = point.loss.couplings();
    int start = starts[2 * position];
    reserve(start + (probabilities == null ? 1L : 2L) * (column.to - column.from));
    int end = start;
    double kept = 0;
    double left = 0;
    for (int k = column.from; k < column.to; k++) {
      int at = first + column.rows[k];
      double value = column.values[k];
      left += value * value * damping;
      if (places[at] < 0) {
        left += value * value * curvatures[at];
      } else {
        kept += value * value * curvatures[at];
        indices[end] = places[at];
        values[end++] = value * roots[at];
      }
    }
    starts[2 * position + 1] = end;
    for (int k = column.from; probabilities != null && k < column.to; k++) {
      int at = first + column.rows[k];
      if (places[at] >= 0) {
        indices[end] = positiveHeight + column.rows[k];
        values[end++] = column.values[k] * roots[at] * Math.sqrt(probabilities[at]);
      }
    }
    starts[2 * position + 2] = end;
    extra[position] = left;
    diagonal[position] = kept + left;
  }

  private void reserve(long length) {
    if (length > indices.length) {
      if (length > Limits.MAX_VALUES) {
        throw new OutOfMemoryError("the features that have weights hold too many values; lower C");
      }
      indices = Arrays.copyOf(indices, (int) Math.min(Limits.MAX_VALUES, length + length / 2));
      values = Arrays.copyOf(values, indices.length);
    }
  }

  /** Returns a coordinate's entry of (PᵀP − NᵀN)·d, given the image of d under P and N. */
  double product(int position, double[] image) {
    int middle = starts[2 * position + 1];
    return Columns.dot(indices, values, starts[2 * position], middle, image, 0)
        - Columns.dot(indices, values, middle, starts[2 * position + 2], image, 0);
  }

  /** Returns what a step on a coordinate costs, in entries. */
  int cost(int position) {
    return starts[2 * position + 2] - starts[2 * position] + 10;
  }

  /** Adds to an image that of a step along one coordinate. */
  void add(int position, double step, double[] image) {

    Columns.add(indices, values, starts[2 * position], starts[2 * position + 2], step, image, 0);
  }
}
