package io.dpgd.sparse.io;

/** The layout of a data file. Any of them may be compressed with gzip, bzip2 or xz. */
public enum DataFormat {
  /** Told from the first lines of the file. */
  AUTO,
  /**
   * A label and then {@code index:value} pairs on each line, perhaps after a line of three counts.
   */
  LIBSVM,
  /** A label, a tab and a document on each line. Quotes have no special meaning. */
  TEXT,
  /** Columns separated by commas, semicolons, tabs, bars or runs of spaces. */
  CSV,
  /** Columns separated by tabs. */
  TSV,
  /** One JSON object on each line, whose keys are the columns. */
  JSONL,
  /** Weka's attribute-relation format, with dense or sparse rows. */
  ARFF,
  /** A document on each line, among whose words those after {@code __label__} are its labels. */
  FASTTEXT
}
