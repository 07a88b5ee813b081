package io.dpgd.spark.internal.executor;

import io.dpgd.sparse.internal.CsrArrays;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one pass learns about the rows: their shape, their labels and their second moments. */
public final class Census implements Serializable {
  private static final long serialVersionUID = 1;

  /** Up to this many weights for an output, the products of all pairs of columns are summed. */
  private static final int WIDEST_FULL = 256;

  private @Nullable String fault;
  private int features;
  private long rows;
  private long nonzeros;
  private long fingerprint;
  private int longestBlock;
  private double weight;
  private double lowestLabel = Double.POSITIVE_INFINITY;
  private double highestLabel = Double.NEGATIVE_INFINITY;
  private @Nullable ColumnSums squares;
  private double @Nullable [][] products;

  private Census() {}

  /** Takes the census. */
  public record Taker(Layout layout) implements Tally<Census> {
    @Override
    public Census of(PackedRows block) {
      Census census = new Census();
      census.fault = block.fault;
      if (block.fault == null) {
        census.count(block);
        census.measure(block);
      }
      return census;
    }

    @Override
    public Census sum(List<Census> parts) {
      Census total = new Census();
      for (Census part : parts) {
        if (part.fault != null) {
          return part;
        }
        if (total.rows > 0 && part.features != total.features) {
          total.fault = layout.mixedSizes(total.features, part.features);
          return total;
        }
        total.add(part);
      }
      total.squares = ColumnSums.sum(parts.stream().map(part -> part.squares).toList());
      return total;
    }
  }

  private void count(PackedRows block) {
    features = block.features;
    rows = block.labels.length;
    longestBlock = block.labels.length;
    nonzeros = block.matrix().values().length;
    fingerprint = block.fingerprint;
    for (int row = 0; row < block.labels.length; row++) {
      weight += block.weight(row);
      lowestLabel = Math.min(lowestLabel, block.labels[row]);
      highestLabel = Math.max(highestLabel, block.labels[row]);
    }
  }

  private void measure(PackedRows block) {
    CsrArrays matrix = block.matrix();
    int[] columns = block.columns.toArray();
    double[] sums = new double[columns.length];
    for (int row = 0; row < matrix.rows(); row++) {
      double rowWeight = block.weight(row);
      for (int k = matrix.rowStarts()[row]; k < matrix.rowStarts()[row + 1]; k++) {
        sums[matrix.indices()[k]] += rowWeight * matrix.values()[k] * matrix.values()[k];
      }
    }
    if (block.hasIntercept()) {
      sums[sums.length - 1] = weight * block.bias * block.bias;
    }
    squares = new ColumnSums(block.columns, 1, new Coordinates(sums, false));
    products = block.columns.width <= WIDEST_FULL ? products(block, columns) : null;
  }

  private static double[][] products(PackedRows block, int[] columns) {
    CsrArrays matrix = block.matrix();
    int[] indices = matrix.indices();
    double[] values = matrix.values();
    double bias = block.bias;
    double[][] lower = new double[block.columns.width][block.columns.width];
    for (int row = 0; row < matrix.rows(); row++) {
      int start = matrix.rowStarts()[row];
      for (int a = start; a < matrix.rowStarts()[row + 1]; a++) {
        int column = columns[indices[a]];
        double weighted = block.weight(row) * values[a];
        for (int b = start; b <= a; b++) {
          lower[column][columns[indices[b]]] += weighted * values[b];
        }
        if (block.hasIntercept()) {
          lower[block.features][column] += weighted * bias;
        }
      }
      if (block.hasIntercept()) {
        lower[block.features][block.features] += block.weight(row) * bias * bias;
      }
    }
    return lower;
  }

  private void add(Census part) {
    features = part.features;
    rows += part.rows;
    nonzeros += part.nonzeros;
    fingerprint += part.fingerprint;
    longestBlock = Math.max(longestBlock, part.longestBlock);
    weight += part.weight;
    lowestLabel = Math.min(lowestLabel, part.lowestLabel);
    highestLabel = Math.max(highestLabel, part.highestLabel);
    if (part.products != null) {
      int width = part.products.length;
      double[][] sums = products == null ? new double[width][width] : products;
      for (int j = 0; j < width; j++) {
        for (int k = 0; k <= j; k++) {
          sums[j][k] += part.products[j][k];
        }
      }
      products = sums;
    }
  }

  /** Returns why the rows are refused, in which case nothing else here counts. */
  public @Nullable String fault() {
    return fault;
  }

  public int features() {
    return features;
  }

  public long rows() {
    return rows;
  }

  public long nonzeros() {
    return nonzeros;
  }

  public long fingerprint() {
    return fingerprint;
  }

  public int longestBlock() {
    return longestBlock;
  }

  /** Returns the sum of the rows' weights. */
  public double weight() {
    return weight;
  }

  public double lowestLabel() {
    return lowestLabel;
  }

  public double highestLabel() {
    return highestLabel;
  }

  /** Returns the weighted mean square of each column. */
  public double[] meanSquares(int width) {
    double[] means = new double[width];
    if (squares != null) {
      squares.addTo(means);
    }
    return divided(means);
  }

  /** Returns the lower triangle of the weighted mean products of columns, if the data is narrow. */
  public double @Nullable [][] meanProducts() {
    if (products == null) {
      return null;
    }
    double[][] means = new double[products.length][];
    for (int j = 0; j < means.length; j++) {
      means[j] = divided(products[j].clone());
    }
    return means;
  }

  private double[] divided(double[] sums) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] /= weight;
    }
    return sums;
  }
}
