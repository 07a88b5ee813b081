package io.dpgd.sparse.internal.rows;

import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.Lines;
import io.dpgd.sparse.internal.schema.Dates;
import io.dpgd.sparse.internal.schema.TableSample;
import io.dpgd.sparse.io.InvalidDataException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Steps through the records of a format that has columns. A cell is a range of UTF-8 bytes without
 * padding, so that a numeric table costs no object for each cell, or else a decoded string.
 */
public abstract class Records {
  private static final int SAMPLE_ROWS = 1000;
  // A short line of sparse ARFF stands for any number of cells.
  private static final int SAMPLE_CELLS = 1 << 20;

  /** The number of cells in the record. */
  public int count;

  /** The line on which the record starts. */
  public long line;

  protected final Lines lines;
  protected byte[] bytes = new byte[0];
  protected int[] starts = new int[16];
  protected int[] ends = new int[16];
  protected @Nullable String[] decoded = new String[16];

  protected Records(Lines lines) {
    this.lines = lines;
  }

  /** Moves to the next record, or returns false at the end. */
  public abstract boolean next() throws IOException;

  /** Collects these records, which must step through the input's first lines. */
  public final TableSample sample(Input input) throws IOException {
    List<TableSample.Row> rows = new ArrayList<>();
    try {
      for (int cells = 0; rows.size() < SAMPLE_ROWS && cells < SAMPLE_CELLS; cells += count) {
        if (!next()) {
          return new TableSample(rows, null, input.isShort());
        }
        List<String> texts = new ArrayList<>();
        for (int cell = 0; cell < count; cell++) {
          texts.add(raw(cell));
        }
        rows.add(new TableSample.Row(line, texts));
      }
      return new TableSample(rows, null, false);
    } catch (InvalidDataException e) {
      return new TableSample(rows, e, false);
    }
  }

  /** Returns a cell as it stands, unchecked. */
  public final String raw(int cell) {
    String text = decoded[cell];
    return text != null
        ? text
        : new String(bytes, starts[cell], ends[cell] - starts[cell], StandardCharsets.UTF_8);
  }

  /** Returns a cell that is to be used, or refuses one that the format does not allow. */
  protected String text(int cell) {
    return raw(cell);
  }

  /** Returns a cell that a row cannot do without. */
  protected String required(int cell) {
    return text(cell);
  }

  /** Returns a label cell, or null if the format says to pass over this row for lack of one. */
  protected @Nullable String label(int cell, boolean sets) {
    return required(cell);
  }

  /** Returns a cell as days since 1970, or NaN if it is no date. */
  protected double days(int cell, Dates dates) {
    return dates.days(text(cell));
  }

  /** Returns the weight that the format itself gives the row, or NaN. */
  protected double weight() {
    return Double.NaN;
  }

  /** Returns the cells that may be other than 0, or null if the rows are best kept dense. */
  protected @Nullable IntArrayList nonzeroCells() {
    return null;
  }

  /** Tells whether even a blank line is a row. */
  protected boolean hasBlankRows() {
    return false;
  }

  /** Returns what separates cells, which hints at the decimal mark. */
  protected char delimiter() {
    return ',';
  }

  protected final void add(int start, int end) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
      decoded = Arrays.copyOf(decoded, 2 * count);
    }
    decoded[count] = null;
    starts[count] = start;
    ends[count++] = end;
  }

  protected final void add(String text) {
    add(0, text.length());
    decoded[count - 1] = text;
  }
}
