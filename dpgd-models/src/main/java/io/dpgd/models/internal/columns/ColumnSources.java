package io.dpgd.models.internal.columns;

import io.dpgd.models.internal.Words;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.schema.TablePart;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds a model's columns among those of a table: by name if both have names, else by position. */
public final class ColumnSources {
  private ColumnSources() {}

  /** Returns the names of one part's columns; a column without one is called by its position. */
  public static List<String> names(Schema schema, TablePart part) {
    List<String> names = new ArrayList<>();
    for (int position : part.positions(schema)) {
      String name = schema.columns().get(position).name();
      names.add(name.isEmpty() ? "column " + (position + 1) : name);
    }
    return names;
  }

  /** Returns, for each of the model's columns in a part, its position in that part of the data. */
  static int[] find(Schema model, TablePart part, Dataset data) {
    List<String> wanted = names(model, part);
    List<String> given = names(data.schema(), part);
    int[] sources = new int[wanted.size()];
    if (!isNamed(model) || !isNamed(data.schema()) || wanted.equals(given)) {
      if (given.size() != wanted.size()) {
        String what =
            part == TablePart.NUMBERS
                ? "feature"
                : part == TablePart.TEXTS ? "text column" : "categorical column";
        throw refusal(
            data,
            "has " + Words.count(given.size(), what) + ", but the model has " + wanted.size());
      }
      Arrays.setAll(sources, column -> column);
      return sources;
    }
    Map<String, Integer> exact = new HashMap<>();
    Map<String, Integer> byKey = new HashMap<>();
    for (int column = 0; column < given.size(); column++) {
      exact.put(given.get(column), column);
      byKey.put(Spelling.nameKey(given.get(column)), column);
    }
    for (int column = 0; column < sources.length; column++) {
      String name = wanted.get(column);
      sources[column] = exact.getOrDefault(name, byKey.getOrDefault(Spelling.nameKey(name), -1));
      if (sources[column] < 0) {
        throw refusal(data, "lacks the model's column " + Spelling.quote(name));
      }
    }
    return sources;
  }

  private static boolean isNamed(Schema schema) {
    return schema.columns().stream().noneMatch(c -> TablePart.of(c) != null && c.name().isEmpty());
  }

  private static InvalidDataException refusal(Dataset data, String problem) {
    String hint =
        TablePart.isTyped(data.schema())
            ? "; to give columns the model's types, read with its readOptions()"
            : "";
    return new InvalidDataException(data.source(), 0, problem + hint);
  }
}
