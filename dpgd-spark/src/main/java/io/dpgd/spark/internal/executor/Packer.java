package io.dpgd.spark.internal.executor;

import io.dpgd.losses.internal.FitPlan;
import io.dpgd.models.internal.model.Decision;
import io.dpgd.sparse.internal.CsrArrays;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;

/**
 * Checks a partition's rows of (features, label, weight) and packs them into blocks. A fault
 * travels as data: Spark would retry an exception, and then bury its message.
 */
public final class Packer implements Iterator<PackedRows> {
  /** About 200 MB, so that Spark can spill a large partition piece by piece. */
  private static final int BLOCK_NONZEROS = 1 << 24;

  /** Keeps the margins of 2,000 softmax classes within one array. */
  private static final int BLOCK_ROWS = 1 << 20;

  // The fields of a vector as Spark stores it, in memory and in Parquet.
  private static final int SIZE = 1;
  private static final int INDICES = 2;
  private static final int VALUES = 3;

  private final Iterator<InternalRow> rows;
  private final Layout layout;
  private final int blockRows;
  private final IntArrayList rowStarts = new IntArrayList();
  private final IntArrayList indices = new IntArrayList();
  private final DoubleArrayList values = new DoubleArrayList();
  private final DoubleArrayList labels = new DoubleArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();
  private int features = -1;
  private boolean refused;

  private static final class Fault extends Exception {
    private static final long serialVersionUID = 1;

    Fault(String message) {
      super(message, null, false, false);
    }

    Fault(String column, String problem) {
      this(Layout.fault(column, problem));
    }
  }

  public Packer(Iterator<InternalRow> rows, Layout layout) {
    this(rows, layout, BLOCK_ROWS);
  }

  Packer(Iterator<InternalRow> rows, Layout layout, int blockRows) {
    this.rows = rows;
    this.layout = layout;
    this.blockRows = blockRows;
  }

  @Override
  public boolean hasNext() {
    return !refused && rows.hasNext();
  }

  @Override
  public PackedRows next() {
    rowStarts.size(1);
    indices.clear();
    values.clear();
    labels.clear();
    weights.clear();
    try {
      do {
        add(rows.next());
      } while (rows.hasNext() && values.size() < BLOCK_NONZEROS && labels.size() < blockRows);
    } catch (Fault fault) {
      refused = true;
      return PackedRows.refused(String.valueOf(fault.getMessage()), layout.formulation());
    }
    return new PackedRows(
        new CsrArrays(
            labels.size(),
            features,
            rowStarts.toIntArray(),
            indices.toIntArray(),
            values.toDoubleArray()),
        labels.toDoubleArray(),
        layout.weight() == null ? null : weights.toDoubleArray(),
        layout.formulation());
  }

  private void add(InternalRow row) throws Fault {
    if (row.isNullAt(0)) {
      throw new Fault(layout.features(), "holds a null; drop or fill such rows");
    }
    addVector(row.getStruct(0, VALUES + 1));
    double label = number(row, 1, layout.label());
    if (layout.classes() && !(label >= 0 && label < Decision.MAX_LABELS && label % 1 == 0)) {
      throw new Fault(
          layout.label(),
          ("holds " + label + ", but classes are numbered 0, 1, 2 and so on, below ")
              + (Decision.MAX_LABELS + "; use StringIndexer, or a regressor for real targets"));
    }
    labels.add(label);
    String weightColumn = layout.weight();
    if (weightColumn != null) {
      double weight = number(row, 2, weightColumn);
      if (weight < 0) {
        throw new Fault(weightColumn, "holds " + weight + ", but a weight cannot be negative");
      }
      weights.add(weight);
    }
  }

  private static double number(InternalRow row, int field, String column) throws Fault {
    if (row.isNullAt(field)) {
      throw new Fault(column, "holds a null; drop or fill such rows");
    }
    double value = row.getDouble(field);
    if (!Double.isFinite(value)) {
      throw new Fault(column, "holds " + value + "; values must be finite");
    }
    return value;
  }

  private void addVector(InternalRow vector) throws Fault {
    double[] stored = vector.getArray(VALUES).toDoubleArray();
    ArrayData sparse = vector.isNullAt(INDICES) ? null : vector.getArray(INDICES);
    int[] places = sparse == null ? null : sparse.toIntArray();
    checkSize(places == null ? stored.length : vector.getInt(SIZE));
    int previous = -1;
    for (int k = 0; k < stored.length; k++) {
      int index = places == null ? k : places[k];
      if (index <= previous || index >= features) {
        throw new Fault(
            layout.features(), "holds a vector whose index " + index + " is out of order or range");
      }
      if (!Double.isFinite(stored[k])) {
        throw new Fault(layout.features(), Layout.notFinite(stored[k], index));
      }
      if (stored[k] != 0) {
        indices.add(index);
        values.add(stored[k]);
      }
      previous = index;
    }
    rowStarts.add(values.size());
  }

  private void checkSize(int size) throws Fault {
    if (features >= 0 && size != features) {
      throw new Fault(layout.mixedSizes(features, size));
    }
    if (size < 1 || size > FitPlan.MAX_COLUMNS) {
      throw new Fault(
          layout.features(),
          "holds a vector of size " + size + "; sizes run from 1 to " + FitPlan.MAX_COLUMNS);
    }
    features = size;
  }
}
