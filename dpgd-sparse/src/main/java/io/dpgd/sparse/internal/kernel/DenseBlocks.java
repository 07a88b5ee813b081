package io.dpgd.sparse.internal.kernel;

import java.util.function.IntConsumer;

/**
 * Matrix-matrix products for a {@link DenseMap}, in stripes of rows that the shape alone decides.
 */
final class DenseBlocks {
  /** Fewer than for one vector, since each stripe keeps sums for the whole block. */
  private static final int MAX_STRIPES = 16;

  private final int rows;
  private final int columns;
  private final double bias;
  private final Team team;
  private final DenseProducts[] products;
  private final double[][] stripeSums;
  private final IntConsumer forward = this::forward;
  private final IntConsumer backward = this::backward;
  private Batch batch = new Batch();

  /**
   * Takes products {@link DenseProducts.WithBlocks with blocks}, one for each member of the team.
   */
  DenseBlocks(
      int rows, int columns, double bias, DenseProducts[] products, Team team, int stripes) {
    this.rows = rows;
    this.columns = columns;
    this.bias = bias;
    this.products = products;
    this.team = team;
    stripeSums = new double[Math.min(MAX_STRIPES, stripes)][0];
  }

  void times(Batch vectors) {
    batch = vectors;
    team.run(forward);
  }

  private void forward(int member) {
    DenseProducts.WithBlocks own = (DenseProducts.WithBlocks) products[member];
    own.load(batch);
    for (int stripe = member; stripe < stripeSums.length; stripe += team.size()) {
      int from = firstRow(stripe);
      int to = firstRow(stripe + 1);
      own.times(from, to, batch);
      for (int vector = 0; bias != 0 && vector < batch.size(); vector++) {
        Batch.Entry entry = batch.get(vector);
        entry.out.add(from, to, bias * entry.in.array[entry.in.offset + columns]);
      }
    }
  }

  void transposeTimes(Batch vectors) {
    batch = vectors;
    team.run(backward);
    int length = batch.size() * columns;
    double[] total = stripeSums[0];
    for (int stripe = 1; stripe < stripeSums.length; stripe++) {
      double[] sums = stripeSums[stripe];
      for (int j = 0; j < length + batch.size(); j++) {
        total[j] += sums[j];
      }
    }
    for (int vector = 0; vector < batch.size(); vector++) {
      batch.writeOutput(vector, 0, columns, total, vector * columns, 1);
      if (bias != 0) {
        batch.writeOutput(vector, columns, 1, total, length + vector, 1);
      }
    }
  }

  /** The intercepts' sums follow all the others. */
  private void backward(int member) {
    int length = batch.size() * columns;
    for (int stripe = member; stripe < stripeSums.length; stripe += team.size()) {
      if (stripeSums[stripe].length < length + batch.size()) {
        stripeSums[stripe] = new double[length + batch.size()];
      }
      int from = firstRow(stripe);
      int to = firstRow(stripe + 1);
      ((DenseProducts.WithBlocks) products[member])
          .transposeTimes(from, to, batch, stripeSums[stripe]);
      for (int vector = 0; vector < batch.size(); vector++) {
        stripeSums[stripe][length + vector] = bias * batch.get(vector).in.sum(from, to);
      }
    }
  }

  private int firstRow(int stripe) {
    return (int) ((long) rows * stripe / stripeSums.length);
  }
}
