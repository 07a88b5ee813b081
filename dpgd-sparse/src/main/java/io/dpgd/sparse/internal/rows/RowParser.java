package io.dpgd.sparse.internal.rows;

import java.io.IOException;

/** Turns the lines of one format into rows. */
public interface RowParser {
  /** Returns an empty collector, for the whole file or for one batch. */
  Rows newRows(boolean wholeFile) throws IOException;

  /** Adds the rows of about one chunk of input. Returns false once the input has ended. */
  boolean parseSome(Rows rows) throws IOException;

  /** Ends any threads. May be called more than once. */
  default void close() {}
}
