package io.dpgd.sparse.internal.kernel;

import io.dpgd.sparse.internal.kernel.Batch.Slice;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** Products with a dense matrix, in stripes of rows that its shape alone decides. */
public final class DenseMap implements LinearMap {
  private static final int MAX_STRIPES = 64;
  private static final int STRIPE_CELLS = 1 << 17;
  private static final int STRIPE_ROWS = 64;

  private final int rows;
  private final int columns;
  private final double bias;
  private final Team team;
  private final DenseProducts[] products;
  private final double[][] stripeSums;
  private final DenseBlocks blocks;
  private final Slice middle = new Slice();
  private final IntConsumer forward = this::forward;
  private final IntConsumer backward = this::backward;
  private Slice in = middle;
  private Slice out = middle;

  /** Appends a column of the value {@code bias}, unless that is 0. The team stays the caller's. */
  public DenseMap(int rows, int columns, double bias, Supplier<DenseProducts> source, Team team) {
    this.rows = rows;
    this.columns = columns;
    this.bias = bias;
    this.team = team;
    long stripes = Math.min(rows / STRIPE_ROWS, (long) rows * columns / STRIPE_CELLS);
    int width = columns + (bias == 0 ? 0 : 1);
    stripeSums = new double[(int) Math.max(1, Math.min(MAX_STRIPES, stripes))][width];
    middle.set(new double[width], 0);
    products = new DenseProducts[team.size()];
    Arrays.setAll(products, member -> source.get());
    blocks = new DenseBlocks(rows, columns, bias, products, team, stripeSums.length);
  }

  private boolean isBlock(Batch batch) {
    return batch.size() > 1 && columns > 0 && products[0] instanceof DenseProducts.WithBlocks;
  }

  @Override
  public void times(Batch batch) {
    if (isBlock(batch)) {
      blocks.times(batch);
      return;
    }
    for (int i = 0; i < batch.size(); i++) {
      times(batch.get(i).in, batch.get(i).out);
    }
  }

  private void times(Slice x, Slice result) {
    in = x;
    out = result;
    team.run(forward);
  }

  @Override
  public void transposeTimes(Batch batch) {
    if (isBlock(batch)) {
      blocks.transposeTimes(batch);
      return;
    }
    for (int i = 0; i < batch.size(); i++) {
      transposeTimes(batch.get(i).in, batch.get(i).out);
    }
  }

  private void transposeTimes(Slice r, Slice result) {
    in = r;
    team.run(backward);
    System.arraycopy(stripeSums[0], 0, result.array, result.offset, stripeSums[0].length);
    for (int stripe = 1; stripe < stripeSums.length; stripe++) {
      for (int j = 0; j < stripeSums[stripe].length; j++) {
        result.array[result.offset + j] += stripeSums[stripe][j];
      }
    }
  }

  @Override
  public void gram(Batch batch) {
    for (int i = 0; i < batch.size(); i++) {
      Batch.Entry entry = batch.get(i);
      Slice between = entry.middle.isPresent() ? entry.middle : middle;
      transposeTimes(entry.in, between);
      times(between, entry.out);
    }
  }

  private void forward(int member) {
    for (int stripe = member; stripe < stripeSums.length; stripe += team.size()) {
      int from = firstRow(stripe);
      int to = firstRow(stripe + 1);
      products[member].times(from, to, in.array, in.offset, out.array, out.offset);
      if (bias != 0) {
        out.add(from, to, bias * in.array[in.offset + columns]);
      }
    }
  }

  private void backward(int member) {
    for (int stripe = member; stripe < stripeSums.length; stripe += team.size()) {
      int from = firstRow(stripe);
      int to = firstRow(stripe + 1);
      products[member].transposeTimes(from, to, in.array, in.offset, stripeSums[stripe]);
      if (bias != 0) {
        stripeSums[stripe][columns] = bias * in.sum(from, to);
      }
    }
  }

  private int firstRow(int stripe) {
    return (int) ((long) rows * stripe / stripeSums.length);
  }
}
