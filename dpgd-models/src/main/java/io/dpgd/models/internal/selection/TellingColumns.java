package io.dpgd.models.internal.selection;

import io.dpgd.models.Task;
import io.dpgd.models.internal.columns.ColumnSources;
import io.dpgd.models.internal.training.Targets;
import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.Backing;
import io.dpgd.sparse.internal.CsrArrays;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.rows.Strata;
import io.dpgd.sparse.internal.rows.Table;
import io.dpgd.sparse.internal.schema.TablePart;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.Schema;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds a column that alone gives the label away, in a sample of the rows. */
final class TellingColumns {
  private static final int SAMPLED_ROWS = 2000;

  /**
   * A column tells the label if it leaves this share of the errors that one guess for all makes.
   */
  private static final double FEW_ERRORS = 0.01;

  /** Each piece of its rule must avoid this many errors, or it only learns the rows by heart. */
  private static final int ERRORS_PER_PIECE = 10;

  private static final double NEARLY_EQUAL = 0.9999;

  private record Rule(int pieces, int errors) {}

  private final Dataset data;
  private final boolean regression;
  private final int[] sample;

  /** A number for each sampled row's label or set of labels, or its target. */
  private final double[] answers;

  private final int plainErrors;

  TellingColumns(Dataset data, Targets targets) {
    this.data = data;
    regression = targets.task() == Task.REGRESSION;
    int count = Math.min(SAMPLED_ROWS, data.rows());

    boolean[] drawn = Strata.draw(new int[data.rows()], count, 1);
    sample = IntStream.range(0, data.rows()).filter(row -> drawn[row]).toArray();
    double[] numbers = regression ? targets.of(0) : new double[0];
    answers = ofRows(row -> regression ? numbers[row] : Arrays.hashCode(targets.classesOf(row)));
    plainErrors = rule(new double[count], false).errors;
  }

  /** Returns what to call the first such column. */
  Optional<String> first() {
    Table table = Table.of(data);
    List<String> categories = ColumnSources.names(data.schema(), TablePart.CATEGORIES);
    for (int k = 0; k < table.categories().size(); k++) {
      int[] codes = table.categories().get(k).codes();
      if (tells(ofRows(row -> codes[row]), false)) {
        return Optional.of(Spelling.quote(categories.get(k)));
      }
    }
    DesignMatrix numbers = table.numbers().selectRows(sample);
    for (int column : commonColumns(Backing.of(numbers.toCsr()))) {
      double[] values =
          IntStream.range(0, sample.length).mapToDouble(k -> numbers.get(k, column)).toArray();
      if (regression ? follows(values) : tells(values, true)) {
        return Optional.of(
            data.kind() == Schema.Kind.SPARSE
                ? "feature " + column
                : Spelling.quote(
                    ColumnSources.names(data.schema(), TablePart.NUMBERS).get(column)));
      }
    }
    return Optional.empty();
  }

  private double[] ofRows(IntToDoubleFunction value) {
    return Arrays.stream(sample).mapToDouble(value).toArray();
  }

  /** A column can only set right the rows in which it is not 0. */
  private int[] commonColumns(CsrArrays numbers) {
    Int2IntOpenHashMap counts = new Int2IntOpenHashMap();
    for (int k = 0; k < numbers.rowStarts()[numbers.rows()]; k++) {
      counts.addTo(numbers.indices()[k], 1);
    }
    return counts
        .keySet()
        .intStream()
        .filter(column -> counts.get(column) >= (1 - FEW_ERRORS) * plainErrors)
        .sorted()
        .toArray();
  }

  private boolean tells(double[] values, boolean ordered) {
    Rule rule = rule(values, ordered);
    return ERRORS_PER_PIECE * rule.pieces <= plainErrors && rule.errors <= FEW_ERRORS * plainErrors;
  }

  /**
   * Gives each value its commonest answer. Ordered neighbours with the same answer are one piece.
   */
  private Rule rule(double[] values, boolean ordered) {
    int[] order = IntStream.range(0, values.length).toArray();
    DoubleArrays.quickSortIndirect(order, values);
    int errors = 0;
    int pieces = 0;
    double before = Double.NaN;
    for (int from = 0, to = 0; from < order.length; from = to) {
      while (to < order.length && values[order[to]] == values[order[from]]) {
        to++;
      }
      double[] same =
          IntStream.range(from, to).mapToDouble(k -> answers[order[k]]).sorted().toArray();
      int most = 0;
      double commonest = same[0];
      for (int k = 0; k < same.length; k++) {
        if (same[k] == same[k - most]) {
          commonest = same[k];
          most++;
        }
      }
      errors += same.length - most;
      pieces += ordered && commonest == before ? 0 : 1;
      before = commonest;
    }
    return new Rule(pieces, errors);
  }

  private boolean follows(double[] values) {
    ErrorTally tally = new ErrorTally();
    for (int k = 0; k < values.length; k++) {
      tally.add(answers[k], values[k], 1);
    }
    return tally.errors().squaredCorrelation() >= NEARLY_EQUAL;
  }
}
