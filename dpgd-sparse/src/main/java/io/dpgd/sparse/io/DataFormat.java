package io.dpgd.sparse.io;

/** The layout of a data file. Any of them may be compressed with gzip, bzip2 or xz. */
public enum DataFormat {
  /** Told from the first lines of the file. */
  AUTO,
  /**
   * A label and then {@code index:value} pairs on each line, perhaps after a line of three counts.
   * A label cannot hold a blank, a colon or a comma. Explicit zeros are dropped, NaN is refused,
   * and a row may be just a label.
   */
  LIBSVM,
  /** A label, a tab and a document on each line. Quotes and further tabs are part of the text. */
  TEXT,
  /**
   * Columns separated by commas, semicolons, tabs, bars or runs of spaces, or as Excel's {@code
   * sep=} line says. Quoted cells may hold separators, doubled quotes and line breaks. Empty
   * columns at the end and {@code #} comments at the top are skipped. Row numbers, stray cells
   * under a blank header, and words that are the same or different in every row of a small file are
   * left out with a warning.
   *
   * <p>A row of only separators is skipped in training. It gets a prediction, unless the model has
   * numbers and booleans alone. In a file of one column, {@code ""} is an empty row. For a model of
   * documents, docs/input-formats.md says when lines are taken for columns.
   */
  CSV,
  /** Columns separated by tabs. */
  TSV,
  /**
   * One JSON object on each line, or one array of objects. Their keys are the columns. Nested
   * objects, and arrays other than labels, are left out with a warning.
   */
  JSONL,
  /**
   * Weka's attribute-relation format, with dense or sparse rows. An undeclared value is refused. A
   * nominal attribute of 0 and 1 is one number, and a value that a sparse row omits is 0 or the
   * first declared. Relational attributes, the weights of attributes and rows whose class is {@code
   * ?} are left out with a warning, though such rows get a prediction.
   */
  ARFF,
  /** A document on each line, among whose words those after {@code __label__} are its labels. */
  FASTTEXT,
  /**
   * One document on each line, blank lines too, and no labels. Only a line feed ends a line. The
   * text is UTF-8 unless a mark or the options say otherwise, and bytes that are not are replaced.
   * It is never chosen by {@link #AUTO}.
   */
  LINES
}
