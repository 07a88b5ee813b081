package io.dpgd.sparse.io;

import io.dpgd.sparse.internal.documents.FastTextRecords;
import io.dpgd.sparse.internal.documents.FolderRecords;
import io.dpgd.sparse.internal.documents.JsonRecords;
import io.dpgd.sparse.internal.documents.LineRecords;
import io.dpgd.sparse.internal.documents.TextRecords;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.ReadSettings;
import io.dpgd.sparse.internal.libsvm.LibsvmParser;
import io.dpgd.sparse.internal.rows.RowParser;
import io.dpgd.sparse.internal.schema.TablePart;
import io.dpgd.sparse.internal.table.ArffHeader;
import io.dpgd.sparse.internal.table.DelimitedFiles;
import java.io.IOException;
import java.nio.file.Path;

/** Chooses the parser for an input. */
final class Formats {
  private Formats() {}

  static RowParser parser(Input input) throws IOException {
    ReadSettings options = input.options;
    DataFormat format =
        options.format == DataFormat.AUTO ? new FormatSniffer(input).format() : options.format;
    if (format == DataFormat.LIBSVM) {
      return new LibsvmParser(withoutColumns(input, Schema.Kind.SPARSE));
    }
    if (format == DataFormat.TEXT) {
      return TextRecords.parser(documents(input));
    }
    if (format == DataFormat.LINES) {
      return LineRecords.parser(documents(input));
    }
    if (format == DataFormat.FASTTEXT) {
      return FastTextRecords.parser(documents(input));
    }
    if (options.expected != null && options.expected.kind() == Schema.Kind.SPARSE) {
      throw input.error(
          0, "LIBSVM data is expected, as in training, but there are no index:value pairs");
    }
    if (format == DataFormat.JSONL) {
      return JsonRecords.parser(input);
    }
    RowParser table =
        format == DataFormat.ARFF ? ArffHeader.parser(input) : DelimitedFiles.parser(input);
    return table != null ? table : TextRecords.parser(documents(input));
  }

  static RowParser parser(Input input, Path folder) throws IOException {
    if (input.options.format != DataFormat.AUTO || input.options.weightColumn != null) {
      throw input.error(0, "this is a directory, which has no format and no columns");
    }
    RowParser parser = FolderRecords.parser(input, folder);
    requireKind(input, Schema.Kind.DOCUMENTS);
    return parser;
  }

  private static Input documents(Input input) {
    return withoutColumns(input, Schema.Kind.DOCUMENTS);
  }

  private static void requireKind(Input input, Schema.Kind found) {
    Schema expected = input.options.expected;
    if (expected != null && expected.kind() != found) {
      throw input.error(
          0,
          "the file holds "
              + describe(found)
              + ", but training was on "
              + (expected.kind() == Schema.Kind.TABLE && TablePart.isTyped(expected)
                  ? "a table"
                  : describe(expected.kind())));
    }
  }

  private static String describe(Schema.Kind kind) {
    return switch (kind) {
      case SPARSE -> "LIBSVM data";
      case TABLE -> "a numeric table";
      case DOCUMENTS -> "documents";
    };
  }

  /** Returns the input, if its options suit a format of this kind that has no columns. */
  private static Input withoutColumns(Input input, Schema.Kind kind) {
    requireKind(input, kind);
    ReadSettings options = input.options;
    if (options.weightColumn != null
        || options.idColumn != null
        || !options.categoricalColumns.isEmpty()) {
      String column =
          options.weightColumn != null
              ? "a weight"
              : options.idColumn != null ? "an id" : "a categorical";
      throw input.error(0, column + " column is set, but this format has no named columns");
    }
    return input;
  }
}
