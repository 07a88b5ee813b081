package io.dpgd.models.internal.columns;

import io.dpgd.models.internal.features.FeatureBlock;
import io.dpgd.models.internal.features.Features;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.rows.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One column of categories, as a feature for each value seen in training. If enough values occurred
 * only once, they share one more feature, which thereby learns what to make of an unseen value.
 */
public final class CategoryEncoder {
  private static final int ENOUGH_RARE_VALUES = 5;

  private final List<String> values;
  private final BitSet rare;
  private final Map<String, Integer> positions = new HashMap<>();

  /** Takes distinct values, and the positions of those that share the last feature. */
  public CategoryEncoder(List<String> values, BitSet rare) {
    this.values = List.copyOf(values);
    this.rare = rare;
    for (String value : values) {
      positions.put(value, positions.size());
    }
  }

  static CategoryEncoder fit(Table.Categories column, boolean @Nullable [] heldOut) {
    int[] counts = new int[column.values().size()];
    for (int row = 0; row < column.codes().length; row++) {
      counts[column.codes()[row]] += heldOut == null || !heldOut[row] ? 1 : 0;
    }
    List<Integer> seen =
        IntStream.range(0, counts.length)
            .filter(code -> counts[code] > 0)
            .boxed()
            .sorted(Comparator.comparing(column.values()::get))
            .toList();
    BitSet rare = new BitSet();
    for (int position = 0; position < seen.size(); position++) {
      rare.set(position, counts[seen.get(position)] == 1);
    }
    return new CategoryEncoder(
        seen.stream().map(column.values()::get).toList(),
        rare.cardinality() < ENOUGH_RARE_VALUES ? new BitSet() : rare);
  }

  public List<String> values() {
    return values;
  }

  public boolean isRare(int position) {
    return rare.get(position);
  }

  /** Tells whether no value occurred twice, in a column long enough to tell. */
  boolean isAllRare() {
    return !rare.isEmpty() && rare.cardinality() == values.size();
  }

  int width() {
    return values.size() + (rare.isEmpty() ? 0 : 1);
  }

  String name(int position) {
    return position == values.size()
        ? "(rare)"
        : values.get(position).isEmpty() ? "(missing)" : values.get(position);
  }

  Features.Surprise surprise(String name, Table.Categories column) {
    List<String> unseen =
        Arrays.stream(column.codes())
            .mapToObj(column.values()::get)
            .filter(value -> !positions.containsKey(value))
            .toList();
    String what =
        (rare.isEmpty() ? "ignored" : "gave the weight of rare categories to")
            + " %s of "
            + Spelling.quote(name)
            + " unseen in training";
    if (unseen.isEmpty()) {
      return new Features.Surprise(what, 0, "");
    }
    String like =
        values.stream()
            .filter(value -> value.equalsIgnoreCase(unseen.get(0)))
            .findFirst()
            .map(value -> "; training had " + Spelling.quote(value))
            .orElse("");
    return new Features.Surprise(
        what, unseen.size(), ", such as " + Spelling.quote(unseen.get(0)) + like);
  }

  FeatureBlock block(Table.Categories column) {
    int[] positionOfCode =
        column.values().stream().mapToInt(value -> positions.getOrDefault(value, -1)).toArray();
    return (row, offset, rows) -> {
      int position = positionOfCode[column.codes()[row]];
      if (position >= 0) {
        rows.add(offset + position, 1);
      } else {
        rows.addUnseen(1);
      }
      if (position < 0 ? !rare.isEmpty() : rare.get(position)) {
        rows.add(offset + values.size(), 1);
      }
    };
  }
}
