package io.dpgd.models.internal.model;

import java.util.Arrays;

/**
 * One output's weights, dense or sparse. Its <em>entries</em> are those stored, in ascending order.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public sealed interface WeightVector {
  /** Takes over an array, or copies its nonzeros where that is smaller. */
  static WeightVector of(double[] values) {
    Dense dense = new Dense(values);
    int count = dense.nonzeros(values.length);
    long sparseBytes = Integer.BYTES + (long) count * (Integer.BYTES + Double.BYTES);
    if (sparseBytes >= (long) values.length * Double.BYTES) {
      return dense;
    }
    int[] positions = new int[count];
    double[] kept = new double[count];
    for (int position = 0, entry = 0; entry < count; position++) {
      positions[entry] = position;
      kept[entry] = values[position];
      entry += values[position] != 0 ? 1 : 0;
    }
    return new Sparse(values.length, positions, kept);
  }

  int length();

  double get(int position);

  /** Writes the weights [from, to), zeros included, to the start of an array. */
  void copy(int from, int to, double[] into);

  /** Returns the entries' values, which must not be changed. */
  double[] values();

  int position(int entry);

  /** Returns how many of the weights before a position are not zero. */
  default int nonzeros(int end) {
    double[] values = values();
    int count = 0;
    for (int entry = 0; entry < values.length && position(entry) < end; entry++) {
      count += values[entry] != 0 ? 1 : 0;
    }
    return count;
  }

  /** Every weight. */
  record Dense(double[] values) implements WeightVector {
    @Override
    public int length() {
      return values.length;
    }

    @Override
    public double get(int position) {
      return values[position];
    }

    @Override
    public void copy(int from, int to, double[] into) {
      System.arraycopy(values, from, into, 0, to - from);
    }

    @Override
    public int position(int entry) {
      return entry;
    }
  }

  /** The weights that are not zero. */
  record Sparse(int length, int[] positions, double[] values) implements WeightVector {
    @Override
    public double get(int position) {
      int entry = Arrays.binarySearch(positions, position);
      return entry < 0 ? 0 : values[entry];
    }

    @Override
    public void copy(int from, int to, double[] into) {
      Arrays.fill(into, 0, to - from, 0);
      int found = Arrays.binarySearch(positions, from);
      for (int entry = found < 0 ? -found - 1 : found;
          entry < positions.length && positions[entry] < to;
          entry++) {
        into[positions[entry] - from] = values[entry];
      }
    }

    @Override
    public int position(int entry) {
      return positions[entry];
    }
  }
}
