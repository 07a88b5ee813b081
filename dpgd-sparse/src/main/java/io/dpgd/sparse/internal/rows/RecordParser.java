package io.dpgd.sparse.internal.rows;

import io.dpgd.sparse.internal.SparseRows;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.Lines;
import io.dpgd.sparse.internal.schema.CellValues;
import io.dpgd.sparse.internal.schema.Columns;
import io.dpgd.sparse.internal.schema.Dates;
import io.dpgd.sparse.internal.schema.TableHead;
import io.dpgd.sparse.internal.schema.TablePart;
import io.dpgd.sparse.internal.schema.TableSample;
import io.dpgd.sparse.io.Schema;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the records of any format with columns into rows, as the schema says. */
public final class RecordParser implements RowParser {
  private final Input input;
  private final Records records;
  private final TableHead head;
  private final Columns columns;
  private final CellNumbers numbers;
  private final boolean documents;
  // The cells of each part of the table, and the types of the numbers.
  private final int[] numberCells;
  private final int[] categoryCells;
  private final int[] textCells;
  private final int[] categoryPositions;
  private final Schema.Type[] numberTypes;
  // For each cell its position among the numbers, or -1.
  private final int[] numberOfCell;
  private final double[] row;
  private final int[] rowIndices;
  private @Nullable LateColumns late;
  private String label = "";
  private boolean pending;
  private boolean ended;
  private long unlabelledRows;
  private long firstUnlabelledLine;

  /** Starts on records that stand before the first data row. */
  public RecordParser(Records records, TableHead head, Columns columns) {
    this.records = records;
    this.head = head;
    this.columns = columns;
    input = records.lines.input;
    numbers = new CellNumbers(records, head);
    documents = columns.schema().kind() == Schema.Kind.DOCUMENTS;
    numberCells = columns.cells(TablePart.NUMBERS);
    categoryCells = columns.cells(TablePart.CATEGORIES);
    textCells = columns.cells(TablePart.TEXTS);
    categoryPositions = TablePart.CATEGORIES.positions(columns.schema());
    int[] positions = TablePart.NUMBERS.positions(columns.schema());
    numberTypes = new Schema.Type[positions.length];
    numberOfCell = new int[head.width()];
    Arrays.fill(numberOfCell, -1);
    for (int i = 0; i < positions.length; i++) {
      numberTypes[i] = columns.schema().columns().get(positions[i]).type();
      numberOfCell[numberCells[i]] = i;
      if (numberTypes[i] == Schema.Type.DATE) {
        numbers.setDates(numberCells[i], columns.schema().columns().get(positions[i]).dateFormat());
      }
    }
    row = new double[positions.length];
    rowIndices = new int[positions.length];
  }

  @Override
  public Rows newRows(boolean wholeFile) {
    for (int i = 0; i < categoryCells.length && !wholeFile; i++) {
      for (TableSample.Row first :
          columns.late().contains(categoryPositions[i])
              ? head.data().rows()
              : List.<TableSample.Row>of()) {
        if (Dates.isDate(first.cell(categoryCells[i]))) {
          throw numbers.unordered(categoryCells[i], first.cell(categoryCells[i]));
        }
      }
    }
    late =
        wholeFile && !columns.late().isEmpty()
            ? new LateColumns(columns.late(), numbers, Dates.of(input.options.dateFormat))
            : null;
    return new Rows(input, columns.schema(), columns.sets(), late);
  }

  @Override
  public boolean parseSome(Rows rows) throws IOException {
    while (!ended && (pending || nextRow())) {
      // A batch ends only before another row, so that the last one takes the closing warnings.
      pending = !pending && records.lines.batchIsFull();
      if (pending) {
        return true;
      }
      addRow(rows);
      if (records.lines.wouldWait(!records.hasBlankRows())) {
        return true;
      }
    }
    if (!ended) {
      ended = true;
      countSkipped();
    }
    return false;
  }

  /** Moves to the next record that the format does not pass over for lack of a label. */
  private boolean nextRow() throws IOException {
    while (records.next()) {
      if (readLabel()) {
        return true;
      }
      firstUnlabelledLine = unlabelledRows++ == 0 ? records.line : firstUnlabelledLine;
    }
    return false;
  }

  private boolean readLabel() {
    for (int cell : columns.labels()) {
      boolean skipped =
          input.options.skipUnlabelled
              && CellValues.marksNoLabel(Spelling.strip(records.raw(cell)));
      String text = skipped ? null : records.label(cell, columns.sets());
      if (text == null) {
        return false;
      }
      label = text;
    }
    return true;
  }

  private void countSkipped() {
    Lines lines = records.lines;
    if (input.options.unlabelled && lines.blanks > 0) {
      input.warn(
          lines.firstBlank,
          "blank lines are not rows and get no prediction; skipped "
              + lines.blanks
              + ", from this one on");
    }
    if (unlabelledRows > 0) {
      input.warn(
          firstUnlabelledLine,
          "the label is missing; such rows are left out, " + unlabelledRows + " in all");
    }
  }

  private void addRow(Rows rows) {
    List<Integer> labelCells = columns.labels();
    rows.start(records.line);
    refuseRepeatedHeader(rows);
    addNumbers(rows);
    for (int i = 0; i < categoryCells.length; i++) {
      String text = records.text(categoryCells[i]);
      rows.typed()
          .category(
              i, late == null ? text : late.keep(categoryPositions[i], categoryCells[i], text));
    }
    for (int i = 0; i < textCells.length; i++) {
      String text =
          Spelling.strip(documents ? records.required(textCells[i]) : records.text(textCells[i]));
      if (text.isEmpty() && documents && !records.hasBlankRows()) {
        input.warnOnce(records.line, "a row has no text", "; remove it if it is a title");
      }
      rows.typed().text(i, Spelling.composed(text));
    }
    addWeight(rows);
    if (columns.id() >= 0) {
      rows.id(records.required(columns.id()));
    }
    if (labelCells.size() > 1) {
      addLabelColumns(rows);
    } else if (labelCells.size() == 1) {
      addLabel(rows, labelCells.get(0));
    }
  }

  /** Joining files repeats their header, which columns of words would take for a row. */
  private void refuseRepeatedHeader(Rows rows) {
    if (!head.named() || numberCells.length > 0 || head.width() < 2) {
      return;
    }
    for (int cell = 0; cell < head.width(); cell++) {
      if (!records.raw(cell).equals(head.names().get(cell))) {
        return;
      }
    }
    throw rows.error("the header is repeated here; remove this line");
  }

  private void addNumbers(Rows rows) {
    IntArrayList nonzero = records.nonzeroCells();
    if (nonzero == null) {
      for (int i = 0; i < row.length; i++) {
        row[i] = number(i, rows);
      }
      rows.denseRow(row);
      return;
    }
    int length = 0;
    for (int k = 0; k < nonzero.size(); k++) {
      int position = numberOfCell[nonzero.getInt(k)];
      double value = position < 0 ? 0 : number(position, rows);
      if (value != 0) {
        rowIndices[length] = position;
        row[length++] = value;
      }
    }
    SparseRows.sort(rowIndices, row, 0, length);
    rows.sparseRow(rowIndices, row, length, row.length);
  }

  /** Returns a number, or 0 once it is noted as missing. */
  private double number(int position, Rows rows) {
    int cell = numberCells[position];
    double value = numbers.value(cell, numberTypes[position]);
    if (!Double.isNaN(value)) {
      return value;
    }
    numbers.warnOfGap(cell);
    rows.typed().missing(rows.count() - 1, position);
    return 0;
  }

  private void addWeight(Rows rows) {
    double weight = records.weight();
    if (columns.weight() >= 0) {
      double given = numbers.value(columns.weight(), Schema.Type.NUMBER);
      if (Double.isNaN(given)) {
        throw rows.error("the weight in " + head.describe(columns.weight()) + " is missing");
      }
      weight = Double.isNaN(weight) ? given : weight * given;
    }
    if (!Double.isNaN(weight)) {
      rows.weight(weight);
    }
  }

  private void addLabel(Rows rows, int cell) {
    boolean text = columns.schema().labelStyle().text();
    if (!columns.sets() && (label.isEmpty() || (label.equals("?") && !documents && !text))) {
      boolean guessed = input.options.labelColumns.isEmpty() && input.options.expected == null;
      String remedy = guessed ? "; if another column holds the labels, give --label-column" : "";
      throw rows.error(
          "the label is missing"
              + (columns.schema().columns().isEmpty() ? "" : " in " + head.describe(cell) + remedy)
              + "; --skip-unlabelled leaves out such rows");
    }
    boolean mayBeDecimal =
        !columns.sets() && !text && (!documents || input.options.decimalMark == ',');
    rows.label(mayBeDecimal ? numbers.withPoint(label, cell) : label);
  }

  private void addLabelColumns(Rows rows) {
    List<String> set = new ArrayList<>();
    for (int i = 0; i < columns.labels().size(); i++) {
      int cell = columns.labels().get(i);
      double applies = CellValues.truth(records.text(cell));
      if (Double.isNaN(applies)) {
        throw rows.error(
            ("each of several label columns must hold 0 or 1, but " + head.describe(cell))
                + (" has " + Spelling.quote(records.text(cell))));
      }
      if (applies == 1) {
        set.add(columns.labelNames().get(i));
      }
    }
    rows.labels(set);
  }
}
