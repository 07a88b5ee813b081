package io.dpgd.sparse.io;

import io.dpgd.sparse.internal.documents.JsonLinesParser;
import io.dpgd.sparse.internal.documents.TextParser;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.ReadSettings;
import io.dpgd.sparse.internal.libsvm.LibsvmParser;
import io.dpgd.sparse.internal.rows.RowParser;
import io.dpgd.sparse.internal.table.ArffHeader;
import io.dpgd.sparse.internal.table.DelimitedFiles;
import java.io.IOException;

/** Chooses the parser for an input. */
final class Formats {
  private Formats() {}

  static RowParser parser(Input input) throws IOException {
    ReadSettings options = input.options;
    DataFormat format =
        options.format == DataFormat.AUTO ? new FormatSniffer(input).format() : options.format;
    if (format == DataFormat.LIBSVM) {
      requireKind(input, Schema.Kind.SPARSE);
      refuseWeights(input);
      return new LibsvmParser(input);
    }
    if (format == DataFormat.TEXT) {
      return text(input);
    }
    if (format == DataFormat.JSONL) {
      requireKind(input, Schema.Kind.DOCUMENTS);
      return JsonLinesParser.open(input);
    }
    if (options.expected != null && options.expected.kind() == Schema.Kind.SPARSE) {
      throw input.error(
          0, "LIBSVM data is expected, as in training, but there are no index:value pairs");
    }
    RowParser table =
        format == DataFormat.ARFF ? ArffHeader.parser(input) : DelimitedFiles.parser(input);
    return table != null ? table : text(input);
  }

  private static RowParser text(Input input) throws IOException {
    requireKind(input, Schema.Kind.DOCUMENTS);
    refuseWeights(input);
    return TextParser.open(input);
  }

  private static void requireKind(Input input, Schema.Kind found) {
    Schema expected = input.options.expected;
    if (expected != null && expected.kind() != found) {
      throw input.error(
          0,
          "the file holds "
              + describe(found)
              + ", but training was on "
              + describe(expected.kind()));
    }
  }

  private static String describe(Schema.Kind kind) {
    return switch (kind) {
      case SPARSE -> "LIBSVM data";
      case TABLE -> "a numeric table";
      case DOCUMENTS -> "documents";
    };
  }

  private static void refuseWeights(Input input) {
    if (input.options.weightColumn != null) {
      throw input.error(0, "a weight column is set, but this format has no named columns");
    }
  }
}
