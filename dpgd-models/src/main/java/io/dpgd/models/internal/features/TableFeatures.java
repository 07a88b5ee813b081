package io.dpgd.models.internal.features;

import io.dpgd.models.internal.Words;
import io.dpgd.sparse.DenseMatrix;
import io.dpgd.sparse.internal.MatrixAccess;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Schema;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The numeric columns of a table, standardised or not. */
public final class TableFeatures implements Features {
  private final List<String> names;
  private final @Nullable Standardization standardization;
  // Empty unless every column has a name of its own.
  private final Map<String, Integer> positions;

  public TableFeatures(Schema schema, @Nullable Standardization standardization) {
    this.standardization = standardization;
    names = schema.names(Schema.Role.FEATURE);
    Map<String, Integer> byKey = new HashMap<>();
    for (int column = 0; column < names.size() && !names.get(column).isEmpty(); column++) {
      byKey.put(Spelling.nameKey(names.get(column)), column);
    }
    positions = byKey.size() == names.size() ? byKey : Map.of();
  }

  public @Nullable Standardization standardization() {
    return standardization;
  }

  @Override
  public int columns() {
    return names.size();
  }

  @Override
  public String name(int column) {
    return names.get(column).isEmpty() ? "feature " + (column + 1) : names.get(column);
  }

  @Override
  public int counterpart(Features earlier, int column) {
    return earlier instanceof TableFeatures table && sharesNamesWith(table)
        ? positions.getOrDefault(Spelling.nameKey(table.names.get(column)), -1)
        : column(column);
  }

  private boolean sharesNamesWith(TableFeatures other) {
    return !positions.isEmpty() && !other.positions.isEmpty();
  }

  @Override
  public double mean(int column) {
    return standardization == null ? 0 : standardization.means()[column];
  }

  @Override
  public double scale(int column) {
    return standardization == null ? 1 : standardization.scales()[column];
  }

  @Override
  public Encoder encoder(Dataset data) {
    TableFeatures given = new TableFeatures(data.schema(), null);
    if (!sharesNamesWith(given) && given.columns() != columns()) {
      throw new InvalidDataException(
          data.source(),
          0,
          "has " + Words.count(given.columns(), "feature") + ", but the model has " + columns());
    }
    int[] sources = new int[columns()];
    for (int column = 0; column < sources.length; column++) {
      sources[column] = given.counterpart(this, column);
      if (sources[column] < 0) {
        throw new InvalidDataException(
            data.source(), 0, "lacks the model's column " + Words.quote(name(column)));
      }
    }
    double[] cells = MatrixAccess.values((DenseMatrix) data.matrix());
    int stride = given.columns();
    return (row, rows) -> {
      for (int column = 0; column < sources.length; column++) {
        add(column, cells[row * stride + sources[column]], rows);
      }
      rows.endRow();
    };
  }

  public void encode(double[] values, RowBuffer rows) {
    if (values.length != columns()) {
      throw new IllegalArgumentException(
          "the model needs " + Words.count(columns(), "feature") + ", not " + values.length);
    }
    for (int column = 0; column < values.length; column++) {
      add(column, values[column], rows);
    }
    rows.endRow();
  }

  private void add(int column, double value, RowBuffer rows) {
    rows.add(column, standardization == null ? value : standardization.apply(column, value));
  }
}
