package io.dpgd.sparse.internal.rows;

import io.dpgd.sparse.io.Labels;
import java.util.Arrays;
import java.util.Random;

/** Groups rows by label, so that a sample can have the same mix as the whole. */
public final class Strata {
  /** The stratum of a row whose set of labels is empty. */
  public static final int NO_LABEL = -1;

  private Strata() {}

  /** Returns how many rows have each label. */
  public static int[] sizes(Labels labels) {
    int[] counts = new int[labels.names().size()];
    for (int row = 0; row < labels.rows(); row++) {
      for (int id : labels.ids(row)) {
        counts[id]++;
      }
    }
    return counts;
  }

  /** Returns the number of each row's label or, in a set, of the first of its rarest. */
  public static int[] rarestLabels(Labels labels) {
    int[] counts = sizes(labels);
    int[] strata = new int[labels.rows()];
    for (int row = 0; row < strata.length; row++) {
      int rarest = NO_LABEL;
      for (int id : labels.ids(row)) {
        rarest = rarest == NO_LABEL || counts[id] < counts[rarest] ? id : rarest;
      }
      strata[row] = rarest;
    }
    return strata;
  }

  /**
   * Marks {@code count} rows. They are taken at even steps, from a random start, along a shuffle in
   * which each stratum stands together. So every row has the same chance, and every stratum gets
   * its share to within one row.
   */
  public static boolean[] draw(int[] strata, int count, long seed) {
    // Random is specified exactly, so a seed means the same on every JDK.
    Random random = new Random(seed);
    int rows = strata.length;
    int[] shuffled = shuffle(rows, random);
    int start = random.nextInt(rows);
    int[] sizes = new int[Arrays.stream(strata).max().orElseThrow() - NO_LABEL + 1];
    for (int stratum : strata) {
      sizes[stratum - NO_LABEL]++;
    }
    int[] nextPlace = new int[sizes.length];
    Arrays.fill(nextPlace, -1);
    int reserved = 0;
    boolean[] drawn = new boolean[rows];
    for (int row : shuffled) {
      int slot = strata[row] - NO_LABEL;
      if (nextPlace[slot] < 0) {
        nextPlace[slot] = reserved;
        reserved += sizes[slot];
      }
      long place = nextPlace[slot]++;
      drawn[row] = (start + place * count) % rows < count;
    }
    return drawn;
  }

  private static int[] shuffle(int rows, Random random) {
    int[] order = new int[rows];
    for (int row = 0; row < rows; row++) {
      int other = random.nextInt(row + 1);
      order[row] = order[other];
      order[other] = row;
    }
    return order;
  }
}
