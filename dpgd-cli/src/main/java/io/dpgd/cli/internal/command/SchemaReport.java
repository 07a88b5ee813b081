package io.dpgd.cli.internal.command;

import io.dpgd.cli.internal.console.Json;
import io.dpgd.models.internal.Words;
import io.dpgd.sparse.io.Schema;
import io.dpgd.sparse.io.Schema.Column;
import io.dpgd.sparse.io.Schema.LabelStyle;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Says how each column of the training data was read. */
final class SchemaReport {
  private static final int MAX_LISTED = 12;

  private SchemaReport() {}

  /** Returns a heading and a text for each line; none for LIBSVM data, where nothing is guessed. */
  static List<List<String>> lines(Schema schema) {
    List<List<String>> lines = new ArrayList<>();
    if (schema.kind() == Schema.Kind.SPARSE) {
      return lines;
    }
    if (schema.columns().isEmpty()) {
      lines.add(List.of("Columns", "a label" + style(schema) + " and a text on each line"));
      return lines;
    }
    Map<String, List<String>> groups = new LinkedHashMap<>();
    for (String heading :
        List.of(
            "Label", "Text", "Numbers", "Booleans", "Dates", "Categories", "Weight", "Left out")) {
      groups.put(heading, new ArrayList<>());
    }
    for (int position = 0; position < schema.columns().size(); position++) {
      Column column = schema.columns().get(position);
      Objects.requireNonNull(groups.get(heading(column)))
          .add(
              (column.name().isEmpty() ? "column " + (position + 1) : column.name())
                  + (column.dateFormat().isEmpty() ? "" : " (" + column.dateFormat() + ")"));
    }
    lines.add(List.of("Header", schema.hasHeader() ? "yes" : "no"));
    for (Map.Entry<String, List<String>> group : groups.entrySet()) {
      List<String> names = group.getValue();
      if (!names.isEmpty()) {
        String listed = String.join(", ", names.subList(0, Math.min(MAX_LISTED, names.size())));
        String more =
            names.size() > MAX_LISTED ? " and " + (names.size() - MAX_LISTED) + " more" : "";
        lines.add(
            List.of(
                group.getKey(),
                listed + more + (group.getKey().equals("Label") ? style(schema) : "")));
      }
    }
    return lines;
  }

  private static String heading(Column column) {
    return switch (column.role()) {
      case LABEL -> "Label";
      case TEXT -> "Text";
      case WEIGHT -> "Weight";
      case IGNORED -> "Left out";
      case FEATURE ->
          switch (column.type()) {
            case BOOLEAN -> "Booleans";
            case DATE -> "Dates";
            case CATEGORY -> "Categories";
            default -> "Numbers";
          };
    };
  }

  private static String style(Schema schema) {
    LabelStyle style = schema.labelStyle();
    List<String> notes = new ArrayList<>();
    if (style.indicators()) {
      notes.add("vectors of 0 and 1");
    } else if (!style.separator().equals(",")) {
      notes.add("sets separated by '" + style.separator() + "'");
    }
    if (style.text()) {
      notes.add("compared as text");
    }
    return notes.isEmpty() ? "" : " (" + String.join(", ", notes) + ")";
  }

  static Json toJson(Schema schema) {
    List<Json> columns = new ArrayList<>();
    for (Column column : schema.columns()) {
      columns.add(
          new Json()
              .put("name", column.name())
              .put("role", Words.id(column.role()))
              .put("type", Words.id(column.type()))
              .putAll(
                  column.dateFormat().isEmpty()
                      ? new Json()
                      : new Json().put("dateFormat", column.dateFormat())));
    }
    LabelStyle style = schema.labelStyle();
    return new Json()
        .put("kind", Words.id(schema.kind()))
        .put("header", schema.hasHeader())
        .put("columns", columns)
        .put("labelSeparator", style.separator())
        .put("labelIndicators", style.indicators())
        .put("labelsAsText", style.text());
  }
}
