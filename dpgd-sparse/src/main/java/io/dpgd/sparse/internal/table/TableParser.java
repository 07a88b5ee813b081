package io.dpgd.sparse.internal.table;

import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.Lines;
import io.dpgd.sparse.internal.rows.RowParser;
import io.dpgd.sparse.internal.rows.Rows;
import io.dpgd.sparse.io.Choice;
import java.io.IOException;

/** Reads the records of CSV, TSV and ARFF files as numeric rows or as documents. */
final class TableParser implements RowParser {
  private final Input input;
  private final Lines lines;
  private final Cells cells;
  private final TableHead head;
  private final Columns columns;
  private final CellNumbers numbers;
  private final int[] features;
  private final double[] row;
  private final boolean multilabel;
  private final boolean tabbed;

  TableParser(Input input, Dialect dialect, TableHead head) throws IOException {
    this.input = input;
    this.head = head;
    lines = Lines.of(input);
    columns = Columns.of(input, head, false);
    cells = new Cells(lines, dialect);
    numbers = new CellNumbers(input, cells, head, dialect.delimiter());
    features = columns.features().stream().mapToInt(Integer::intValue).toArray();
    row = new double[features.length];
    tabbed = dialect.delimiter() == '\t';
    multilabel = input.options.multilabel == Choice.YES;
    lines.skipTo(Math.max(head.line(), dialect.firstLine()));
    if (head.named() && dialect.quoting() != Dialect.Quoting.ARFF) {
      cells.next(); // The header is passed as a record, since a quoted name may span lines.
    }
  }

  @Override
  public Rows newRows(boolean wholeFile) {
    return new Rows(input, columns.schema(), multilabel);
  }

  @Override
  public boolean parseSome(Rows rows) throws IOException {
    while (cells.next()) {
      addRow(rows);
      if (lines.batchIsFull()) {
        return true;
      }
    }
    return false;
  }

  private void addDocument(Rows rows, String text) {
    if (head.named()
        && columns.label() >= 0
        && text.equals(head.names().get(columns.text()))
        && cells.text(columns.label()).equals(head.names().get(columns.label()))) {
      throw rows.error("the header is repeated here; remove this line");
    }
    if (tabbed && lines.number > cells.line && text.lastIndexOf('\t') > text.indexOf('\n')) {
      input.warnOnce(
          cells.line,
          "a quoted text takes in later lines that hold tabs",
          "; if they are rows, set the format to text");
    }
    rows.document(text);
  }

  private void addRow(Rows rows) {
    rows.start(cells.line);
    if (cells.count < head.width()) {
      throw rows.error(
          "a cell is missing: the row has "
              + cells.count
              + ", but the table has "
              + head.width()
              + " columns");
    }
    if (cells.filledCount() > head.width()) {
      throw rows.error(
          ("the row has " + cells.filledCount() + " cells, but the table has " + head.width())
              + " columns; a cell that holds the separator needs quotes");
    }
    if (columns.text() >= 0) {
      addDocument(rows, cells.text(columns.text()));
    } else {
      for (int i = 0; i < features.length; i++) {
        row[i] = numbers.value(features[i]);
      }
      rows.denseRow(row);
    }
    if (columns.weight() >= 0) {
      rows.weight(numbers.value(columns.weight()));
    }
    if (columns.label() >= 0) {
      String label = cells.text(columns.label());
      if (label.equals("?") && columns.text() < 0) {
        throw rows.error("the label is missing");
      }
      boolean mayBeDecimal =
          !multilabel && (columns.text() < 0 || input.options.decimalMark == ',');
      rows.label(mayBeDecimal ? numbers.withPoint(label, columns.label()) : label);
    }
  }
}
