package io.dpgd.sparse.internal.table;

import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.Lines;
import io.dpgd.sparse.io.InvalidDataException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The first records of a table, and what they show of each column.
 *
 * @param fault what stopped the sample early, which may be no more than its cut-off end
 */
public record TableSample(List<Row> rows, @Nullable InvalidDataException fault) {
  private static final int MAX_ROWS = 1000;
  private static final Set<String> MISSING = Set.of("", "?", "na", "n/a", "null", "none", "-");

  public record Row(long line, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** Returns the number of cells up to the last that is not empty. */
    int width() {
      int width = cells.size();
      while (width > 0 && cells.get(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }
  }

  static TableSample read(Input input, Dialect dialect) throws IOException {
    List<Row> rows = new ArrayList<>();
    try {
      Lines lines = Lines.ofSample(input);
      lines.skipTo(dialect.firstLine());
      Cells cells = new Cells(lines, dialect);
      while (rows.size() < MAX_ROWS && cells.next()) {
        List<String> texts = new ArrayList<>();
        for (int cell = 0; cell < cells.count; cell++) {
          texts.add(cells.text(cell));
        }
        rows.add(new Row(cells.line, texts));
      }
      return new TableSample(rows, null);
    } catch (InvalidDataException e) {
      return new TableSample(rows, e);
    }
  }

  /** Tells whether a cell is neither a number nor a way to write that one is missing. */
  static boolean isWord(String cell) {
    return !Spelling.isNumber(cell)
        && !Spelling.isNonFinite(cell)
        && !(cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT)));
  }

  static int words(String cell) {
    int words = 1;
    for (int at = cell.indexOf(' '); at >= 0; at = cell.indexOf(' ', at + 1)) {
      words++;
    }
    // Some scripts have no spaces, and there length must tell a sentence from a name.
    return Math.max(words, (int) cell.chars().filter(c -> c >= 0xE00).count() / 2);
  }

  TableSample without(Row unwanted) {
    return new TableSample(
        rows.stream().filter(row -> !row.cells().equals(unwanted.cells())).toList(), fault);
  }

  TableSample from(int row) {
    return new TableSample(rows.subList(row, rows.size()), fault);
  }

  /** Returns the commonest number of cells above 1, the earliest in a tie, or else 1. */
  int commonSize() {
    Map<Integer, Integer> counts = new HashMap<>();
    for (Row row : rows) {
      counts.merge(row.cells().size(), 1, Integer::sum);
    }
    int best = 1;
    for (Row row : rows) {
      int size = row.cells().size();
      if (size > 1 && (best == 1 || counts.getOrDefault(size, 0) > counts.getOrDefault(best, 0))) {
        best = size;
      }
    }
    return best;
  }

  /** Returns the usual number of columns, without those at the end that are always empty. */
  int width() {
    int size = commonSize();
    return rows.stream()
        .filter(row -> row.cells().size() == size)
        .mapToInt(Row::width)
        .max()
        .orElse(1);
  }

  /** Returns the share of rows that split alike, or 0 if they do not split at all. */
  double regularity() {
    int size = commonSize();
    long alike = rows.stream().filter(row -> row.cells().size() == size).count();
    return size == 1 ? 0 : (double) alike / rows.size();
  }

  /** Returns the share of rows that split at all. */
  double splitShare() {
    return (double) rows.stream().filter(row -> row.width() > 1).count() / Math.max(1, rows.size());
  }

  /** Tells whether a column has more words than numbers. */
  boolean isWordy(int column) {
    int balance = 0;
    for (Row row : rows) {
      String cell = row.cell(column);
      balance += Spelling.isNumber(cell) ? -1 : isWord(cell) ? 1 : 0;
    }
    return balance > 0;
  }

  boolean hasNumbers(int column) {
    return rows.stream().anyMatch(row -> Spelling.isNumber(row.cell(column)));
  }

  boolean hasFractions(int column) {
    return rows.stream()
        .map(row -> row.cell(column))
        .anyMatch(cell -> Spelling.isNumber(cell) && (cell.contains(".") || cell.contains(",")));
  }

  double meanWords(int column) {
    return rows.stream().mapToInt(row -> words(row.cell(column))).average().orElse(0);
  }

  Set<String> values(int column) {
    Set<String> values = new HashSet<>();
    for (Row row : rows) {
      values.add(row.cell(column));
    }
    return values;
  }

  /** Returns which of two columns holds documents that the other labels, or -1 for neither. */
  int documentColumn(int first, int second) {
    if (isWordy(first) && isWordy(second)) {
      boolean reversed =
          meanWords(first) >= 2 * meanWords(second) + 1
              && values(first).size() >= values(second).size();
      return reversed ? first : second;
    }
    if (!isWordy(first) && !isWordy(second)) {
      return -1;
    }
    int wordy = isWordy(first) ? first : second;
    int numeric = first + second - wordy;
    boolean namesClasses =
        (meanWords(wordy) <= 2 && values(wordy).size() < values(numeric).size())
            || (meanWords(wordy) == 1 && hasFractions(numeric));
    return namesClasses ? -1 : wordy;
  }
}
