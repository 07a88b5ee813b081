package io.dpgd.spark.internal.executor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The columns that some rows use, at one bit for each column of the data. Immutable. */
final class ColumnSet implements Serializable {
  private static final long serialVersionUID = 1;

  final int width;
  private final long[] words;

  ColumnSet(BitSet columns, int width) {
    this.width = width;
    words = columns.toLongArray();
  }

  static ColumnSet union(List<ColumnSet> sets) {
    BitSet used = new BitSet();
    sets.forEach(set -> used.or(BitSet.valueOf(set.words)));
    return new ColumnSet(used, sets.get(0).width);
  }

  int size() {
    return Arrays.stream(words).mapToInt(Long::bitCount).sum();
  }

  /** Returns the columns in ascending order. */
  int[] toArray() {
    int[] columns = new int[size()];
    int count = 0;
    for (int word = 0; word < words.length; word++) {
      for (long rest = words[word]; rest != 0; rest &= rest - 1) {
        columns[count++] = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
      }
    }
    return columns;
  }

  /** Replaces each column by its position in {@link #toArray()}. */
  void renumber(int[] columns) {
    int[] before = new int[words.length];
    for (int word = 1; word < words.length; word++) {
      before[word] = before[word - 1] + Long.bitCount(words[word - 1]);
    }
    for (int k = 0; k < columns.length; k++) {
      int word = columns[k] / Long.SIZE;
      columns[k] = before[word] + Long.bitCount(words[word] & ((1L << columns[k]) - 1));
    }
  }

  /** Returns the position of each of these columns in a set that holds them all. */
  int[] placesIn(ColumnSet union) {
    int[] places = toArray();
    union.renumber(places);
    return places;
  }
}
