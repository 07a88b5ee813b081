package io.dpgd.sparse.internal.rows;

import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.CsrArrays;
import io.dpgd.sparse.internal.Limits;
import io.dpgd.sparse.internal.MatrixAccess;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Schema;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects a data set from any format, and holds it to the limits. A row starts with its line. */
public final class Rows {
  /** Where the rows came from. Rows made in memory have no lines. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Origin(String source, long @Nullable [] lines, List<String> warnings) {}

  /** The parts of a data set. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Contents(
      Schema schema,
      @Nullable DesignMatrix matrix,
      List<String> documents,
      @Nullable LabelCollector labels,
      double @Nullable [] weights,
      Origin origin) {}

  private final Input input;
  private final Schema schema;
  private final boolean multilabel;
  private final LabelCollector labels;
  private final Blocks<double[]> values;
  private final Blocks<int[]> indices;
  private final List<String> documents = new ArrayList<>();
  private long[] lines = new long[64];
  private int[] rowStarts = new int[1];
  private double[] weights = new double[0];
  private String firstLabel = "";
  private int count;
  private int columns;
  private long characters;

  public Rows(Input input, Schema schema, boolean multilabel) {
    this.input = input;
    this.schema = schema;
    this.multilabel = multilabel;
    labels = new LabelCollector(multilabel);
    values = new Blocks<>(double[].class);
    indices = new Blocks<>(int[].class);
  }

  public int count() {
    return count;
  }

  /** Returns roughly how much memory the rows take. */
  public long bytes() {
    return 8L * values.size() + 4L * indices.size() + 16L * count + 2 * characters;
  }

  public void start(long line) {
    if (count == Limits.MAX_ROWS) {
      throw input.error(line, "the data is past the limit of " + Limits.MAX_ROWS + " rows");
    }
    if (count == lines.length) {
      lines = Arrays.copyOf(lines, Limits.grow(count, count + 1));
    }
    lines[count++] = line;
  }

  /** Sets the row's label, or its set of labels separated by commas. */
  public void label(String text) {
    if (!multilabel) {
      addLabel(text);
      labels.endRow();
    } else {
      labels(Spelling.strip(text).isEmpty() ? List.of() : Arrays.asList(text.split(",", -1)));
    }
  }

  /** Returns the number of the row's single label, to pass to {@link #sameLabel}. */
  public int labelId() {
    return labels.lastId();
  }

  public void sameLabel(int id) {
    labels.append(id);
    labels.endRow();
  }

  public void labels(List<String> set) {
    for (String label : set) {
      if (Spelling.strip(label).isEmpty()) {
        throw error("the set " + Spelling.quote(String.join(",", set)) + " has an empty label");
      }
      addLabel(label);
    }
    labels.endRow();
  }

  private void addLabel(String label) {
    if (schema.kind() != Schema.Kind.DOCUMENTS && Spelling.isNonFinite(label)) {
      throw error("label " + Spelling.quote(label) + " " + Spelling.whyNotAValue(label));
    }
    int known = labels.names().size();
    try {
      labels.add(label);
    } catch (IllegalArgumentException e) {
      throw error(String.valueOf(e.getMessage()));
    }
    if (labels.names().size() > known) {
      checkKind(Spelling.strip(label));
    }
  }

  /** Words may be labels, but among numbers one is more likely a stray line. */
  private void checkKind(String label) {
    if (firstLabel.isEmpty()) {
      firstLabel = label;
    } else if (Spelling.isNumber(label, '.') != Spelling.isNumber(firstLabel, '.')) {
      input.warnOnce(
          lines[count - 1],
          "the labels mix numbers and words",
          ", such as " + Spelling.quote(firstLabel) + " and " + Spelling.quote(label));
    }
  }

  public void weight(double weight) {
    if (weight < 0) {
      throw error("the weight is " + Spelling.of(weight) + ", but must not be negative");
    }
    if (count > weights.length) {
      weights = Arrays.copyOf(weights, lines.length);
    }
    weights[count - 1] = weight;
  }

  public void document(String text) {
    String stripped = Spelling.strip(text);
    if (stripped.isEmpty() && !input.options.unlabelled) {
      input.warnOnce(lines[count - 1], "a row has no text", "; remove it if it is a title");
    }
    documents.add(Normalizer.normalize(stripped, Normalizer.Form.NFC));
    characters += text.length();
  }

  public void denseRow(double[] row) {
    requireWithinLimit((long) values.size() + row.length, " cells");
    columns = row.length;
    values.add(row, row.length);
  }

  /** Sets where the row ends among the entries of the next call to {@link #sparseEntries}. */
  public void sparseRowEnd(int end) {
    requireWithinLimit((long) values.size() + end, " nonzeros");
    if (count >= rowStarts.length) {
      rowStarts = Arrays.copyOf(rowStarts, Limits.grow(rowStarts.length, count + 1));
    }
    rowStarts[count] = values.size() + end;
  }

  /** Supplies arrays that are expected to hold all entries. */
  public void useArrays(int[] allIndices, double[] allValues) {
    indices.moveInto(allIndices);
    values.moveInto(allValues);
  }

  public void sparseEntries(int[] newIndices, double[] newValues, int length, int highestIndex) {
    indices.add(newIndices, length);
    values.add(newValues, length);
    columns = Math.max(columns, highestIndex + 1);
  }

  private void requireWithinLimit(long size, String unit) {
    if (size > input.options.maxValues) {
      throw error("the data is past the limit of " + input.options.maxValues + unit);
    }
  }

  /** Returns an error on the line of the current row. */
  public InvalidDataException error(String problem) {
    return input.error(lines[count - 1], problem);
  }

  /** Hands over the storage, after which no row may be added. */
  public Contents finish() {
    DesignMatrix matrix = null;
    if (schema.kind() == Schema.Kind.SPARSE) {
      // One array after the other, so that the blocks of the first are free for the second.
      int slack = values.size() / 8;
      double[] allValues = values.finish(slack);
      int[] starts = Arrays.copyOf(rowStarts, count + 1);
      matrix =
          MatrixAccess.wrap(
              new CsrArrays(count, columns, starts, indices.finish(slack), allValues));
    } else if (schema.kind() == Schema.Kind.TABLE) {
      matrix = MatrixAccess.wrap(count, columns, values.finish(0));
    }
    return new Contents(
        schema,
        matrix,
        documents,
        input.options.unlabelled ? null : labels,
        weights.length == 0 ? null : Arrays.copyOf(weights, count),
        new Origin(input.name, Arrays.copyOf(lines, count), input.takeWarnings()));
  }
}
