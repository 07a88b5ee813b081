package io.dpgd.models.internal.columns;

import io.dpgd.models.internal.Words;
import io.dpgd.models.internal.features.Features;
import io.dpgd.models.internal.features.RowBuffer;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.Backing;
import io.dpgd.sparse.internal.CsrArrays;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.rows.Table;
import io.dpgd.sparse.internal.schema.TablePart;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.Schema;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The numeric columns of a table, standardised or not. */
public final class TableFeatures implements Features {
  private final Schema schema;
  private final List<String> names;
  private final @Nullable Standardization standardization;
  // Empty unless every column has a name of its own.
  private final Map<String, Integer> positions;

  public TableFeatures(Schema schema, @Nullable Standardization standardization) {
    this.schema = schema;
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
  public String name(int index) {
    return names.get(index).isEmpty() ? "feature " + (index + 1) : names.get(index);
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
    int[] sources = ColumnSources.find(schema, TablePart.NUMBERS, data);
    Table table = Table.of(data);
    CsrMatrix missing = table.missing();
    DesignMatrix cells = table.numbers();
    if (cells instanceof CsrMatrix sparse && missing == null && standardization == null) {
      return sparseEncoder(Backing.of(sparse), sources);
    }
    return (row, rows) -> {
      for (int column = 0; column < sources.length; column++) {
        if (missing != null && missing.get(row, sources[column]) != 0) {
          throw data.errorAt(row, whyNotMissing(column));
        }
        add(column, cells.get(row, sources[column]), rows);
      }
      rows.endRow();
    };
  }

  private static Encoder sparseEncoder(CsrArrays cells, int[] sources) {
    int[] targets = new int[cells.columns()];
    Arrays.fill(targets, -1);
    for (int column = 0; column < sources.length; column++) {
      targets[sources[column]] = column;
    }
    return (row, rows) -> {
      for (int k = cells.rowStarts()[row]; k < cells.rowStarts()[row + 1]; k++) {
        if (targets[cells.indices()[k]] >= 0) {
          rows.add(targets[cells.indices()[k]], cells.values()[k]);
        }
      }
      rows.endRow();
    };
  }

  private String whyNotMissing(int column) {
    return "the value of "
        + Spelling.quote(name(column))
        + " is missing, and a model of a table without gaps has nothing to fill in; fill it in or remove the row";
  }

  public void encode(double[] values, RowBuffer rows) {
    if (values.length != columns()) {
      throw new IllegalArgumentException(
          "the model needs " + Words.count(columns(), "feature") + ", not " + values.length);
    }
    for (int column = 0; column < values.length; column++) {
      if (Double.isNaN(values[column])) {
        throw new IllegalArgumentException(whyNotMissing(column));
      }
      add(column, values[column], rows);
    }
    rows.endRow();
  }

  private void add(int column, double value, RowBuffer rows) {
    rows.add(column, standardization == null ? value : standardization.apply(column, value));
  }
}
