package io.dpgd.models.internal.columns;

import io.dpgd.models.internal.Words;
import io.dpgd.sparse.DenseMatrix;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.rows.Table;
import io.dpgd.sparse.internal.schema.CellValues;
import io.dpgd.sparse.internal.schema.Dates;
import io.dpgd.sparse.internal.schema.TablePart;
import io.dpgd.sparse.io.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One row given as values by column name, read as a file's cells would be. */
public final class NamedRow {
  private final Schema schema;
  private final Map<String, ? extends @Nullable Object> cells;

  public NamedRow(Schema schema, Map<String, ? extends @Nullable Object> cells) {
    this.schema = schema;
    this.cells = cells;
  }

  /** Returns the one text of a model of documents. */
  public String document() {
    int[] positions = TablePart.TEXTS.positions(schema);
    boolean named = positions.length > 0 && !schema.columns().get(positions[0]).name().isEmpty();
    return cell(named ? name(positions[0]) : "text");
  }

  /** Returns the numbers, with NaN for a missing one. */
  public double[] numbers() {
    return Arrays.stream(TablePart.NUMBERS.positions(schema)).mapToDouble(this::number).toArray();
  }

  public Table table() {
    double[] numbers = numbers();
    double[] gaps = new double[numbers.length];
    for (int column = 0; column < numbers.length; column++) {
      if (Double.isNaN(numbers[column])) {
        gaps[column] = 1;
        numbers[column] = 0;
      }
    }
    List<Table.Categories> categories = new ArrayList<>();
    for (int position : TablePart.CATEGORIES.positions(schema)) {
      categories.add(
          new Table.Categories(List.of(CellValues.category(cell(name(position)))), new int[1]));
    }
    List<List<String>> texts = new ArrayList<>();
    for (int position : TablePart.TEXTS.positions(schema)) {
      texts.add(List.of(cell(name(position))));
    }
    return new Table(
        DenseMatrix.of(1, numbers.length, numbers),
        DenseMatrix.of(1, gaps.length, gaps).toCsr(),
        categories,
        texts);
  }

  private String name(int position) {
    String name = schema.columns().get(position).name();
    return name.isEmpty() ? Integer.toString(position + 1) : name;
  }

  @SuppressWarnings("JavaUtilDate") // Callers may still have such dates.
  private String cell(String name) {
    String key = name;
    if (!cells.containsKey(name)) {
      key =
          cells.keySet().stream()
              .filter(given -> Spelling.nameKey(given).equals(Spelling.nameKey(name)))
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "the row lacks the column "
                              + Spelling.quote(name)
                              + "; give null for a missing value"));
    }
    Object value = cells.get(key);
    // The dates of java.sql already spell themselves in ISO's way, and java.time's do too.
    if (value instanceof Calendar calendar) {
      value = calendar.toInstant();
    } else if (value instanceof Date date && date.getClass() == Date.class) {
      value = date.toInstant();
    }
    return Spelling.strip(Objects.toString(value, ""));
  }

  private double number(int position) {
    String cell = cell(name(position));
    Schema.Type type = schema.columns().get(position).type();
    double value =
        switch (type) {
          case BOOLEAN -> CellValues.truth(cell);
          case DATE -> Dates.of(schema.columns().get(position).dateFormat()).days(cell);
          default -> Spelling.finiteValue(cell);
        };
    if (Double.isNaN(value) && !CellValues.isMissing(cell)) {
      throw new IllegalArgumentException(
          "column "
              + Spelling.quote(name(position))
              + " needs a "
              + Words.id(type)
              + ", but has "
              + Spelling.quote(cell));
    }
    return value;
  }
}
