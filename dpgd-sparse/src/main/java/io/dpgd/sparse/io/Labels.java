package io.dpgd.sparse.io;

import io.dpgd.sparse.internal.Limits;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.rows.LabelCollector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The label, or set of labels, of each row. Immutable.
 *
 * <p>Distinct labels are numbered from 0 in order of first appearance, and keep their first
 * spelling. Two spellings are one label if they are equal as numbers ({@code +1}, {@code 1}, {@code
 * 1.0}) or differ only in padding or in how accents are composed. Letter case matters. Labels that
 * were {@linkplain LabelType#TEXT read as text} are not compared as numbers.
 */
public final class Labels {
  private final List<String> names;
  private final int[] ids;
  // Where each row's set starts in ids; null when every row has exactly one label.
  private final int @Nullable [] setStarts;

  private final boolean text;
  // For a label's first spelling, a second one that was merged with it.
  private final Map<String, String> merged;

  Labels(LabelCollector collected) {
    this(
        collected.names(),
        collected.ids(),
        collected.setStarts(),
        collected.isText(),
        collected.merged());
  }

  private Labels(
      List<String> names,
      int[] ids,
      int @Nullable [] setStarts,
      boolean text,
      Map<String, String> merged) {
    this.names = List.copyOf(names);
    this.ids = ids;
    this.setStarts = setStarts;
    this.text = text;
    this.merged = merged;
  }

  /**
   * Gives each row one label.
   *
   * @throws IllegalArgumentException if a label is blank or holds a line break
   */
  public static Labels of(List<String> labels) {
    LabelCollector collector = new LabelCollector(false, false);
    for (String label : labels) {
      collector.add(label);
      collector.endRow();
    }
    return new Labels(collector);
  }

  /** Gives each row one numbered class. */
  public static Labels of(int[] classes) {
    return of(Arrays.stream(classes).mapToObj(Integer::toString).toList());
  }

  /**
   * Gives each row one number, which {@link Dataset#targets} returns exactly.
   *
   * @throws IllegalArgumentException if a number is not finite
   */
  public static Labels of(double[] targets) {
    List<String> labels = new ArrayList<>(targets.length);
    for (double target : targets) {
      if (!Double.isFinite(target)) {
        throw new IllegalArgumentException(
            "row " + labels.size() + ": the target is " + target + ", but must be finite");
      }
      labels.add(Spelling.of(target));
    }
    return of(labels);
  }

  /**
   * Gives each row a set of labels, which may be empty.
   *
   * @throws IllegalArgumentException if a label is blank or holds a line break
   */
  public static Labels ofSets(List<? extends Collection<String>> sets) {
    LabelCollector collector = new LabelCollector(true, false);
    for (Collection<String> set : sets) {
      for (String label : set) {
        collector.add(label);
      }
      collector.endRow();
    }
    return new Labels(collector);
  }

  /**
   * Returns a key that is equal for two spellings just when they are one label. Use it to match
   * labels across data sets; its form may change, so do not store it.
   */
  public static String key(String label) {
    return Spelling.labelKey(label);
  }

  /** Returns the number of rows. */
  public int rows() {
    return setStarts == null ? ids.length : setStarts.length - 1;
  }

  /** Tells whether rows have sets of labels rather than one each. */
  public boolean isMultilabel() {
    return setStarts != null;
  }

  /** Tells whether labels are compared as text, even where they look like numbers. */
  public boolean isText() {
    return text;
  }

  /**
   * Returns another spelling that was taken for the same number as a distinct label, if any was.
   */
  public Optional<String> otherSpelling(int id) {
    return Optional.ofNullable(merged.get(names.get(id)));
  }

  /** Returns the distinct labels, each at the position of its number. */
  public List<String> names() {
    return names;
  }

  /** Returns the value of a distinct label, or NaN if it is not a finite decimal number. */
  public double value(int id) {
    return Spelling.finiteValue(names.get(id));
  }

  /** Returns the first row that has a distinct label, by searching. */
  public int firstRow(int id) {
    Objects.checkIndex(id, names.size());
    int position = 0;
    while (ids[position] != id) {
      position++;
    }
    int row = 0;
    while (start(row + 1) <= position) {
      row++;
    }
    return row;
  }

  /**
   * Returns the number of a row's label.
   *
   * @throws IllegalStateException if rows have sets of labels
   */
  public int id(int row) {
    if (isMultilabel()) {
      throw new IllegalStateException("rows have sets of labels; use ids(row)");
    }
    return ids[row];
  }

  /** Returns the numbers of a row's labels, without repeats, in the order written. */
  public int[] ids(int row) {
    Objects.checkIndex(row, rows());
    return Arrays.copyOfRange(ids, start(row), start(row + 1));
  }

  /** Returns a row's label, or its labels joined by commas. */
  public String text(int row) {
    if (!isMultilabel()) {
      return names.get(ids[row]);
    }
    List<String> set = new ArrayList<>();
    for (int id : ids(row)) {
      set.add(names.get(id));
    }
    return String.join(",", set);
  }

  /** Returns the labels of the given rows, numbered afresh by first appearance among them. */
  public Labels selectRows(int... selected) {
    int[] starts = new int[selected.length + 1];
    for (int i = 0; i < selected.length; i++) {
      int row = Objects.checkIndex(selected[i], rows());
      long end = (long) starts[i] + start(row + 1) - start(row);
      if (end > Limits.MAX_VALUES) {
        throw new IllegalArgumentException("there are over " + Limits.MAX_VALUES + " labels");
      }
      starts[i + 1] = (int) end;
    }
    List<String> kept = new ArrayList<>();
    int[] renumbered = new int[names.size()];
    Arrays.fill(renumbered, -1);
    int[] newIds = new int[starts[selected.length]];
    int size = 0;
    for (int row : selected) {
      for (int k = start(row); k < start(row + 1); k++) {
        if (renumbered[ids[k]] < 0) {
          renumbered[ids[k]] = kept.size();
          kept.add(names.get(ids[k]));
        }
        newIds[size++] = renumbered[ids[k]];
      }
    }
    return new Labels(kept, newIds, isMultilabel() ? starts : null, text, merged);
  }

  private int start(int row) {
    return setStarts == null ? row : setStarts[row];
  }

  @Override
  public String toString() {
    return "Labels[" + rows() + " rows, " + names.size() + " distinct]";
  }
}
