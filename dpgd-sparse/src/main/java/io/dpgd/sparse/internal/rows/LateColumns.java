package io.dpgd.sparse.internal.rows;

import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.internal.MatrixAccess;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.schema.CellValues;
import io.dpgd.sparse.io.Schema;
import io.dpgd.sparse.io.Schema.Column;
import io.dpgd.sparse.io.Schema.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/**
 * Gives a type to the columns that were empty in the first rows. They are read as categories, which
 * can hold anything. Afterwards one that holds only numbers becomes numeric, and one that holds
 * nothing is left out.
 */
final class LateColumns {
  private LateColumns() {}

  /** Settles the columns at the given positions of the schema. */
  static Rows.Contents settle(Rows.Contents read, Set<Integer> late) {
    Table table = read.table();
    List<Column> columns = new ArrayList<>(read.schema().columns());
    List<Table.Categories> categories = new ArrayList<>();
    List<IntToDoubleFunction> numbers = new ArrayList<>();
    int nextNumber = 0;
    int nextCategory = 0;
    for (int position = 0; position < columns.size(); position++) {
      Column column = columns.get(position);
      if (Table.Part.of(column) == Table.Part.NUMBERS) {
        numbers.add(numbersOf(table, nextNumber++));
      } else if (Table.Part.of(column) == Table.Part.CATEGORIES) {
        Table.Categories cells = table.categories().get(nextCategory++);
        List<String> filled =
            cells.values().stream().filter(value -> !CellValues.isMissing(value)).toList();
        if (!late.contains(position)
            || filled.stream().anyMatch(value -> Double.isNaN(number(value)))) {
          categories.add(cells);
        } else if (filled.isEmpty()) {
          columns.set(position, new Column(column.name(), Role.IGNORED));
        } else {
          columns.set(position, new Column(column.name(), Role.FEATURE));
          double[] values = cells.values().stream().mapToDouble(LateColumns::number).toArray();
          numbers.add(row -> values[cells.codes()[row]]);
        }
      }
    }
    Table numeric = numbers.size() == nextNumber ? table : collect(numbers, table.numbers().rows());
    return new Rows.Contents(
        new Schema(read.schema().kind(), columns, read.schema().labelStyle()),
        new Table(numeric.numbers(), numeric.missing(), categories, table.texts()),
        read.labels(),
        read.weights(),
        read.origin());
  }

  /** Returns NaN for all but a number; 1,234 may hold thousands, and so is none. */
  private static double number(String value) {
    return CellValues.mayGroupThousands(value, ',')
        ? Double.NaN
        : Spelling.finiteValue(value.replace(',', '.'));
  }

  private static IntToDoubleFunction numbersOf(Table table, int column) {
    CsrMatrix missing = table.missing();
    return row ->
        missing != null && missing.get(row, column) != 0
            ? Double.NaN
            : table.numbers().get(row, column);
  }

  private static Table collect(List<IntToDoubleFunction> columns, int rows) {
    TypedCells gaps = new TypedCells(new Schema(Schema.Kind.TABLE, List.of()));
    double[] cells = new double[Math.multiplyExact(rows, columns.size())];
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns.size(); column++) {
        double value = columns.get(column).applyAsDouble(row);
        if (Double.isNaN(value)) {
          gaps.missing(row, column);
        } else {
          cells[row * columns.size() + column] = value;
        }
      }
    }
    return gaps.finish(MatrixAccess.wrap(rows, columns.size(), cells));
  }
}
