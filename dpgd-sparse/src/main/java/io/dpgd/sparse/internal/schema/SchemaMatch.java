package io.dpgd.sparse.internal.schema;

import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.ReadSettings;
import io.dpgd.sparse.io.Schema;
import io.dpgd.sparse.io.Schema.Column;
import io.dpgd.sparse.io.Schema.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the columns of an earlier table in another file. Nothing about them is guessed again. */
final class SchemaMatch {
  private final Input input;
  private final ReadSettings options;
  private final TableHead head;
  private final Schema expected;
  private final ColumnNames names;
  private final List<Column> wanted;
  private final List<Integer> inputs = new ArrayList<>();
  private final List<Integer> labels;

  SchemaMatch(Input input, TableHead head, Schema expected) {
    this.input = input;
    this.head = head;
    this.expected = expected;
    options = input.options;
    names = new ColumnNames(input, head);
    wanted = expected.columns().stream().filter(c -> TablePart.of(c) != null).toList();
    labels = names.require(options.labelColumns);
  }

  Columns match() {
    int weight = names.optional(options.weightColumn);
    int id = names.optional(options.idColumn);
    List<String> labelNames =
        labels.size() > 1 && head.named()
            ? labels.stream().map(head.names()::get).toList()
            : Columns.labelNames(expected);
    if (head.named() && wanted.stream().noneMatch(column -> column.name().isEmpty())) {
      matchByName();
    } else {
      matchByPosition(weight, id);
    }
    if (!options.unlabelled
        && (labels.isEmpty()
            || (labels.size() != labelNames.size() && options.labelColumns.size() != 1))) {
      throw input.error(head.line(), "the labels are missing; " + names.listing());
    }
    if (!Collections.disjoint(inputs, labels) || new HashSet<>(inputs).size() < inputs.size()) {
      throw input.error(head.line(), "one column would serve twice; " + names.listing());
    }
    boolean sets =
        labels.size() == 1 ? LabelCells.of(input, head, labels.get(0)).sets() : !labels.isEmpty();
    Schema schema = new Schema(expected.kind(), expected.columns(), LabelCells.style(options));
    return new Columns(
        schema,
        inputs,
        options.unlabelled ? List.of() : labels,
        labelNames,
        sets,
        weight,
        id,
        Set.of());
  }

  private void matchByName() {
    for (Column column : wanted) {
      int found = names.find(column.name());
      if (found < 0) {
        throw names.missing(column.name());
      }
      inputs.add(found);
    }
    if (labels.isEmpty()) {
      labels.addAll(names.findAll(expected.names(Role.LABEL)));
    }
  }

  private void matchByPosition(int weight, int id) {
    List<Integer> free = new ArrayList<>(IntStream.range(0, head.width()).boxed().toList());
    if (labels.isEmpty() && expected.names(Role.LABEL).size() == 1) {
      names.findAll(ColumnNames.LABELS).stream().limit(1).forEach(labels::add);
    }
    List<Role> roles = new ArrayList<>(expected.columns().stream().map(Column::role).toList());
    if (free.removeAll(labels)) {
      roles.removeIf(role -> role == Role.LABEL);
    }
    if (free.remove(Integer.valueOf(weight))) {
      roles.remove(Role.WEIGHT);
    }
    boolean noOthers = !roles.contains(Role.IGNORED) && expected.names(Role.WEIGHT).isEmpty();
    if (noOthers && id >= 0 && free.size() > wanted.size()) {
      input.warn(
          head.line(),
          "columns are matched by position, and "
              + head.describe(id)
              + " is taken to hold only the ids");
      free.remove(Integer.valueOf(id));
    }
    if (free.size() != roles.size()) {
      free.removeAll(names.require(options.ignoredColumns));
      long labelCount = roles.stream().filter(role -> role == Role.LABEL).count();
      if (options.unlabelled && id >= 0 && !noOthers && free.size() == roles.size() - labelCount) {
        roles.removeIf(role -> role == Role.LABEL);
      } else {
        roles.removeIf(role -> role == Role.WEIGHT || role == Role.IGNORED);
      }
      // A spare column could be the label or one just removed, and only the label is sure.
      if (options.unlabelled && (free.size() != roles.size() || !noOthers)) {
        roles.removeIf(role -> role == Role.LABEL);
      }
    }
    if (free.size() != roles.size()) {
      throw input.error(
          head.line(),
          ("there are " + head.width() + " columns, but training had " + wanted.size())
              + (options.unlabelled ? " features" : " features and a label"));
    }
    for (int i = 0; i < roles.size(); i++) {
      if (roles.get(i) == Role.FEATURE || roles.get(i) == Role.TEXT) {
        inputs.add(free.get(i));
      } else if (roles.get(i) == Role.LABEL) {
        labels.add(free.get(i));
      }
    }
  }
}
