package io.dpgd.sparse.internal.table;

/**
 * How lines split into cells.
 *
 * @param delimiter the separator; a space stands for any run of blanks
 * @param firstLine the first line that is not a preamble
 */
record Dialect(char delimiter, Quoting quoting, long firstLine) {
  enum Quoting {
    /** Quotes are ordinary characters. */
    NONE,
    /** Double quotes, doubled within a cell. */
    CSV,
    /** Either kind of quote, with backslash escapes. Lines that start with % are comments. */
    ARFF
  }
}
