package io.dpgd.models.internal.features;

import io.dpgd.sparse.internal.Interrupts;
import io.dpgd.sparse.io.Dataset;
import java.util.List;

/** Turns a model's input into the columns that its weights belong to. Immutable. */
public interface Features {
  /** Appends rows of one data set to a buffer. */
  interface Encoder {
    void encode(int row, RowBuffer rows);

    /** Encodes the first rows into a new buffer, which starts with room for some entries. */
    default RowBuffer all(int count, int capacity) {
      RowBuffer rows = new RowBuffer(capacity);
      for (int row = 0; row < count; row++) {
        Interrupts.check();
        encode(row, rows);
      }
      return rows;
    }
  }

  /** Returns the number of weights for each output, without the intercept. */
  int columns();

  /** Returns one more than the highest feature index. */
  default int width() {
    return columns();
  }

  /** Returns the feature index by which users know a column. */
  default int index(int column) {
    return column;
  }

  /** Returns the column of a feature index, or -1 for one that training did not see. */
  default int column(int index) {
    return index >= 0 && index < columns() ? index : -1;
  }

  /** Returns the term, header or number of a feature index below the width. */
  String name(int index);

  /** Returns the column that means the same as one of an earlier model's, or -1. */
  int counterpart(Features earlier, int column);

  /** Returns what is subtracted from a column's input. */
  default double mean(int column) {
    return 0;
  }

  /** Returns what a column's centred input is divided by. */
  default double scale(int column) {
    return 1;
  }

  /**
   * Some values that training did not see.
   *
   * @param what where they are and what is done with them; its first %s stands for their count
   */
  record Surprise(String what, long count, String example) {}

  /** Returns what is new in some data, if that is worth telling. New words are normal. */
  default List<Surprise> surprises(Dataset data) {
    return List.of();
  }

  /** Prepares to encode data of the right kind. */
  Encoder encoder(Dataset data);
}
