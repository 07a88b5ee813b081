package io.dpgd.sparse.internal.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A reusable list of vectors to multiply, and where their products go. */
public final class Batch {
  /** How a batch is multiplied. Within one pass, a vector's result depends on nothing else. */
  public enum Pass {
    /** One vector at a time. */
    ALONE,
    /** In blocks. */
    EXACT,
    /** In blocks, in single precision where that doubles the lanes. */
    FAST
  }

  /** The part of an array that starts at an offset. */
  static final class Slice {
    double[] array = ABSENT;
    int offset;

    boolean isPresent() {
      return array.length > 0;
    }

    void add(int from, int to, double constant) {
      for (int i = offset + from; i < offset + to; i++) {
        array[i] += constant;
      }
    }

    double sum(int from, int to) {
      double total = 0;
      for (int i = offset + from; i < offset + to; i++) {
        total += array[i];
      }
      return total;
    }

    void set(double[] array, int offset) {
      this.array = array;
      this.offset = offset;
    }
  }

  /** One vector's operands. */
  static final class Entry {
    final Slice in = new Slice();
    final Slice out = new Slice();
    final Slice middle = new Slice();
  }

  private static final double[] ABSENT = {};

  private Entry[] entries = new Entry[0];
  private int size;
  private Pass pass = Pass.ALONE;

  /** Empties the batch. */
  public void reset(Pass pass) {
    this.pass = pass;
    size = 0;
  }

  /**
   * Adds vectors that lie end to end in their arrays.
   *
   * @param middle zeros that {@link LinearMap#gram} replaces with Aᵀ·in, or null
   */
  public void add(int vectors, double[] in, double[] out, double @Nullable [] middle) {
    for (int k = 0; k < vectors; k++) {
      if (size == entries.length) {
        entries = Arrays.copyOf(entries, 2 * size + 1);
        for (int i = size; i < entries.length; i++) {
          entries[i] = new Entry();
        }
      }
      Entry entry = entries[size++];
      entry.in.set(in, in.length / vectors * k);
      entry.out.set(out, out.length / vectors * k);
      double[] kept = middle == null ? ABSENT : middle;
      entry.middle.set(kept, kept.length / vectors * k);
    }
  }

  public int size() {
    return size;
  }

  /** Copies part of one vector's input to every {@code stride}-th place of an array. */
  public void readInput(int vector, int from, int count, double[] target, int at, int stride) {
    Slice in = entries[vector].in;
    copy(in.array, in.offset + from, 1, target, at, stride, count);
  }

  /** Fills part of one vector's output from every {@code stride}-th place of an array. */
  public void writeOutput(int vector, int from, int count, double[] source, int at, int stride) {
    Slice out = entries[vector].out;
    copy(source, at, stride, out.array, out.offset + from, 1, count);
  }

  private static void copy(
      double[] source, int from, int fromStride, double[] target, int to, int toStride, int count) {
    if (fromStride == 1 && toStride == 1) {
      System.arraycopy(source, from, target, to, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      target[to + i * toStride] = source[from + i * fromStride];
    }
  }

  Pass pass() {
    return pass;
  }

  Entry get(int index) {
    return entries[index];
  }
}
