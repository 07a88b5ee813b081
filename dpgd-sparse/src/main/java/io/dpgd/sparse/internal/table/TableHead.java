package io.dpgd.sparse.internal.table;

import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.table.TableSample.Row;
import io.dpgd.sparse.io.Choice;
import io.dpgd.sparse.io.Schema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table, and its first data rows.
 *
 * @param names one for each column, all empty without a header
 * @param line the line of the header, or else of the first row
 */
public record TableHead(List<String> names, boolean named, long line, TableSample data) {
  private static final int MAX_TITLE_ROWS = 10;
  private static final int MAX_WORDS_IN_NAME = 3;
  private static final int ENOUGH_ROWS = 20;

  /** Finds where titles end, and whether a header follows. */
  static TableHead find(Input input, TableSample sample) {
    List<Row> rows = sample.rows();
    if (rows.isEmpty()) {
      throw sample.fault() != null ? sample.fault() : input.error(0, "there are no data rows");
    }
    int width = sample.width();
    int top = 0;
    boolean plainTitles = width > 2;
    while (top < Math.min(MAX_TITLE_ROWS, rows.size() - 1) && rows.get(top).width() < width) {
      Row title = rows.get(top++);
      plainTitles &= title.width() == 1 && TableSample.isWord(title.cell(0));
    }
    // A short row may also be data with a cell missing, which must not be dropped as a title.
    if (top > 0 && !plainTitles && !looksLikeHeader(input, rows.get(top), sample.from(top + 1))) {
      top = 0;
    }
    Row first = rows.get(top);
    if (top > 0) {
      input.warn(
          rows.get(0).line(), "the text above line " + first.line() + " is skipped as a title");
    }
    if (isHeader(input, first, sample.from(top + 1))) {
      List<String> names =
          first.cells().stream().limit(first.width()).map(Spelling::strip).toList();
      return new TableHead(names, true, first.line(), sample.from(top + 1));
    }
    return new TableHead(Collections.nCopies(width, ""), false, first.line(), sample.from(top));
  }

  private static boolean isHeader(Input input, Row row, TableSample rest) {
    if (input.options.header != Choice.AUTO) {
      return input.options.header == Choice.YES;
    }
    if (row.width() == 2 && rest.documentColumn(0, 1) >= 0 && !isNamedOutright(input, row)) {
      // Any short document could pass for a header, so the evidence must be good and is reported.
      boolean singleWords = TableSample.words(row.cell(0)) + TableSample.words(row.cell(1)) == 2;
      boolean named = keys(row).contains("label") || keys(row).contains("text");
      boolean header =
          ((singleWords || named) && looksLikeHeader(input, row, rest))
              || (singleWords && namesDocuments(row, rest));
      if (header) {
        input.warn(
            row.line(), "this is read as a header; if it is data, say that there is no header");
      }
      return header;
    }
    if (looksLikeHeader(input, row, rest)) {
      return true;
    }
    if (numbersTheColumns(row) && rest.hasFractions(1)) {
      throw input.error(
          row.line(),
          "0, 1, 2 and so on may be column names or data; say whether there is a header");
    }
    return false;
  }

  private static Set<String> keys(Row row) {
    return new HashSet<>(row.cells().stream().map(Spelling::nameKey).toList());
  }

  /** Tells whether a row has the names that training or the options gave, or the usual pair. */
  private static boolean isNamedOutright(Input input, Row row) {
    Set<String> keys = keys(row);
    List<String> needed = neededNames(input.options.expected);
    return (!needed.isEmpty() && keys.containsAll(needed))
        || ColumnNames.hasLabelAndText(keys)
        || ColumnNames.anyFromOptions(keys, input.options);
  }

  private static boolean looksLikeHeader(Input input, Row row, TableSample rest) {
    if (isNamedOutright(input, row)) {
      return true;
    }
    if (row.width() == 1 && rest.width() > 1) {
      return false;
    }
    // Joining files repeats their header, which must not make it look like data.
    TableSample others = rest.without(row);
    int wordsOverNumbers = 0;
    int numbersOverNumbers = 0;
    boolean brief = true;
    for (int column = 0; column < row.width(); column++) {
      String cell = row.cell(column);
      if (others.isWordy(column)) {
        if (others.values(column).contains(cell)) {
          return false;
        }
        brief &= TableSample.words(cell) <= MAX_WORDS_IN_NAME || others.meanWords(column) < 2;
      } else if (TableSample.isWord(cell) && cell.codePoints().anyMatch(Character::isLetter)) {
        wordsOverNumbers += others.rows().isEmpty() || others.hasNumbers(column) ? 1 : 0;
      } else if (Spelling.isNumber(cell) || Spelling.isNonFinite(cell)) {
        numbersOverNumbers++;
      }
    }
    boolean known = brief && ColumnNames.anyUsual(keys(row));
    boolean evidence = others.rows().isEmpty() ? wordsOverNumbers > 2 : wordsOverNumbers > 0;
    return known || (brief && evidence && numbersOverNumbers == 0);
  }

  private static List<String> neededNames(@Nullable Schema expected) {
    List<String> names = new ArrayList<>();
    if (expected != null) {
      names.addAll(expected.names(Schema.Role.FEATURE));
      names.addAll(expected.names(Schema.Role.TEXT));
    }
    return names.contains("") ? List.of() : names.stream().map(Spelling::nameKey).toList();
  }

  /** Recognises the names that pandas gives to columns without any. */
  private static boolean numbersTheColumns(Row row) {
    int counted = 0;
    while (row.cell(counted).equals(Integer.toString(counted))) {
      counted++;
    }
    return counted >= Math.max(3, row.width() - 1);
  }

  /** Recognises names, in any language, over sentences and recurring labels. */
  private static boolean namesDocuments(Row row, TableSample rest) {
    int text = rest.documentColumn(0, 1);
    Set<String> labels = rest.values(1 - text);
    return rest.rows().size() >= ENOUGH_ROWS
        && rest.meanWords(text) >= MAX_WORDS_IN_NAME
        && 4 * labels.size() <= rest.rows().size()
        && TableSample.isWord(row.cell(1 - text))
        && !labels.contains(row.cell(1 - text));
  }

  int width() {
    return names.size();
  }

  /** Names a column in a message. */
  String describe(int column) {
    String name = names.get(column);
    return "column " + (column + 1) + (name.isEmpty() ? "" : " (" + Spelling.quote(name) + ")");
  }
}
