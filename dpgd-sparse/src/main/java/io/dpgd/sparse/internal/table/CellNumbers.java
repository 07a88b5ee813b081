package io.dpgd.sparse.internal.table;

import io.dpgd.sparse.internal.NumberParser;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.io.InvalidDataException;

/** Reads cells as numbers. The first with a decimal mark settles the mark for the whole table. */
final class CellNumbers {
  private final Input input;
  private final Cells cells;
  private final TableHead head;
  private final char delimiter;
  private char mark;
  private NumberParser parser;

  CellNumbers(Input input, Cells cells, TableHead head, char delimiter) {
    this.input = input;
    this.cells = cells;
    this.head = head;
    this.delimiter = delimiter;
    mark = input.options.decimalMark;
    if (mark == ',' && delimiter == ',') {
      throw input.error(head.line(), "a comma cannot be both decimal mark and separator");
    }
    parser = new NumberParser(mark == 0 ? '.' : mark);
  }

  double value(int column) {
    byte[] bytes = cells.bytes;
    int start = cells.starts[column];
    int end = cells.ends[column];
    for (int at = start; mark == 0 && at < end; at++) {
      if (bytes[at] == '.' || bytes[at] == ',') {
        settle(column, (char) bytes[at]);
      }
    }
    parser.use(bytes);
    if (start == end || parser.parse(start) != end || Double.isInfinite(parser.value())) {
      throw refusal(column);
    }
    return parser.value();
  }

  /** Returns a label, respelt with a point if it is a number with this table's decimal comma. */
  String withPoint(String label, int column) {
    if (label.indexOf(',') < 0 || !Spelling.isNumber(label, ',')) {
      return label;
    }
    if (mark == 0 && delimiter == ';') {
      settle(column, ',');
    }
    return mark == ',' ? label.replace(',', '.') : label;
  }

  private void settle(int column, char found) {
    String cell = cells.text(column);
    if (!Spelling.isNumber(cell, found)) {
      throw refusal(column);
    }
    if (found == ',' && delimiter == ',') {
      // Only a quoted cell gets here, and may as well hold thousands or a list.
      throw input.error(
          cells.line,
          place(column)
              + " has a comma; write numbers with a point, or separate columns by semicolons");
    }
    // Spreadsheets separate by semicolons just where the decimal mark is a comma.
    boolean usual = (found == ',') == (delimiter == ';');
    if (!usual && mayGroupThousands(cell, found) && !sampleProves(found)) {
      throw input.error(
          cells.line, place(column) + " may hold decimals or thousands; set the decimal mark");
    }
    mark = found;
    parser = new NumberParser(found);
  }

  private boolean sampleProves(char found) {
    return head.data().rows().stream()
        .flatMap(row -> row.cells().stream())
        .anyMatch(
            c ->
                c.indexOf(found) >= 0
                    && Spelling.isNumber(c, found)
                    && !mayGroupThousands(c, found));
  }

  private static boolean mayGroupThousands(String number, char found) {
    String digits = number.startsWith("-") || number.startsWith("+") ? number.substring(1) : number;
    int at = digits.indexOf(found);
    return at >= 1
        && at <= 3
        && digits.charAt(0) != '0'
        && digits.length() == at + 4
        && Spelling.afterDigits(digits, at + 1) == digits.length();
  }

  private InvalidDataException refusal(int column) {
    String cell = cells.text(column);
    String why = Spelling.whyNotAValue(cell);
    String problem = place(column) + " " + why;
    if (!TableSample.isWord(cell) && !Spelling.isNumber(cell) && !Spelling.isNonFinite(cell)) {
      problem =
          "the value in " + head.describe(column) + " is missing; fill it in or remove the row";
    } else if (Spelling.isNumber(cell) && !Spelling.isNumber(cell, mark)) {
      problem = place(column) + " is not a number with this table's decimal mark, '" + mark + "'";
    } else if (head.data().isWordy(column)) {
      problem += "; leave the column out, or set it as the label or text column";
    } else if (!head.named() && cells.line == head.line() && TableSample.isWord(cell)) {
      problem += "; if this row names the columns, say that there is a header";
    }
    return input.error(cells.line, problem);
  }

  private String place(int column) {
    return Spelling.quote(cells.text(column)) + " in " + head.describe(column);
  }
}
