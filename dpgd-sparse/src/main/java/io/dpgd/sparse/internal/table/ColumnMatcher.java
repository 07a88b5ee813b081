package io.dpgd.sparse.internal.table;

import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.ReadSettings;
import io.dpgd.sparse.io.Schema;
import io.dpgd.sparse.io.Schema.Role;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/** Finds the columns of an earlier numeric table in another file. */
final class ColumnMatcher {
  private final Input input;
  private final ReadSettings options;
  private final TableHead head;
  private final Schema expected;
  private final ColumnNames names;
  private final List<Integer> features = new ArrayList<>();
  private int label;

  ColumnMatcher(Input input, TableHead head, Schema expected) {
    this.input = input;
    this.head = head;
    this.expected = expected;
    options = input.options;
    names = new ColumnNames(input, head);
  }

  Columns match() {
    label = options.labelColumn == null ? -1 : names.require(options.labelColumn);
    int weight = options.weightColumn == null ? -1 : names.require(options.weightColumn);
    if (head.named() && !expected.names(Role.FEATURE).contains("")) {
      matchByName();
    } else {
      matchByPosition(weight);
    }
    if (label < 0 && !options.unlabelled) {
      throw input.error(head.line(), "the labels are missing; " + names.listing());
    }
    if (features.contains(label) || new HashSet<>(features).size() < features.size()) {
      throw input.error(head.line(), "one column would serve twice; " + names.listing());
    }
    return new Columns(expected, features, options.unlabelled ? -1 : label, -1, weight);
  }

  private void matchByName() {
    for (Schema.Column column : expected.columns()) {
      if (column.role() == Role.FEATURE) {
        int found = names.find(column.name());
        if (found < 0) {
          throw names.missing(column.name());
        }
        features.add(found);
      } else if (column.role() == Role.LABEL && label < 0) {
        label = names.find(column.name());
      }
    }
  }

  private void matchByPosition(int weight) {
    List<Integer> free = new ArrayList<>();
    for (int column = 0; column < head.width(); column++) {
      free.add(column);
    }
    if (label < 0 && head.named()) {
      label =
          ColumnNames.LABELS.stream()
              .mapToInt(names::find)
              .filter(c -> c >= 0)
              .findFirst()
              .orElse(-1);
    }
    List<Role> roles =
        new ArrayList<>(expected.columns().stream().map(Schema.Column::role).toList());
    if (label >= 0) {
      free.remove(Integer.valueOf(label));
      roles.remove(Role.LABEL);
    }
    if (weight >= 0) {
      free.remove(Integer.valueOf(weight));
      roles.remove(Role.WEIGHT);
    }
    if (free.size() != roles.size()) {
      options.ignoredColumns.forEach(name -> free.remove(Integer.valueOf(names.require(name))));
      roles.removeIf(role -> role == Role.WEIGHT || role == Role.IGNORED);
      // One column too many could be the label or one of those just removed: only the label is
      // sure.
      boolean noOthers =
          expected.names(Role.WEIGHT).size() + expected.names(Role.IGNORED).size() == 0;
      if (options.unlabelled && (free.size() != roles.size() || !noOthers)) {
        roles.remove(Role.LABEL);
      }
    }
    if (free.size() != roles.size()) {
      int wanted = expected.names(Role.FEATURE).size();
      throw input.error(
          head.line(),
          ("there are " + head.width() + " columns, but training had " + wanted)
              + (options.unlabelled ? " features" : " features and a label"));
    }
    for (int i = 0; i < roles.size(); i++) {
      if (roles.get(i) == Role.FEATURE) {
        features.add(free.get(i));
      } else if (roles.get(i) == Role.LABEL) {
        label = free.get(i);
      }
    }
  }
}
