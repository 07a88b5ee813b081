package io.dpgd.spark.internal.executor;

import java.io.Serializable;
import java.util.List;

/**
 * Vectors of sums over some rows, holding only the columns that those rows use. A vector for
 * several outputs has all columns of the first output, then all of the second, and so on.
 */
public final class ColumnSums implements Serializable {
  private static final long serialVersionUID = 1;

  private final ColumnSet columns;
  private final int outputs;
  private final Coordinates[] vectors;

  ColumnSums(ColumnSet columns, int outputs, Coordinates... vectors) {
    this.columns = columns;
    this.outputs = outputs;
    this.vectors = vectors;
  }

  /** Adds up parts, in their order. */
  static ColumnSums sum(List<ColumnSums> parts) {
    ColumnSums first = parts.get(0);
    if (parts.size() == 1) {
      return first;
    }
    ColumnSet union = ColumnSet.union(parts.stream().map(part -> part.columns).toList());
    double[][] totals = new double[first.vectors.length][first.outputs * union.size()];
    for (ColumnSums part : parts) {
      part.addTo(totals, part.columns.placesIn(union));
    }
    Coordinates[] vectors = new Coordinates[totals.length];
    for (int v = 0; v < vectors.length; v++) {
      vectors[v] = new Coordinates(totals[v], first.vectors[v].isNarrow());
    }
    return new ColumnSums(union, first.outputs, vectors);
  }

  /** Adds each vector to an array that has a place for every column. */
  public void addTo(double[]... totals) {
    addTo(totals, columns.toArray());
  }

  private void addTo(double[][] totals, int[] places) {
    for (int v = 0; v < vectors.length; v++) {
      double[] total = totals[v];
      Coordinates vector = vectors[v];
      for (int output = 0; output < outputs; output++) {
        int from = output * places.length;
        int to = total.length / outputs * output;
        for (int j = 0; j < places.length; j++) {
          total[to + places[j]] += vector.get(from + j);
        }
      }
    }
  }
}
