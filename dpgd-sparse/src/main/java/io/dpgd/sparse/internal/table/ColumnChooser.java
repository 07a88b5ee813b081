package io.dpgd.sparse.internal.table;

import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.ReadSettings;
import io.dpgd.sparse.io.Schema;
import io.dpgd.sparse.io.Schema.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives each column its role: by the options, then by its name, then by what it holds. */
final class ColumnChooser {
  private static final int WORDS_IN_PROSE = 4;
  private static final int ENOUGH_ROWS = 10;

  private final Input input;
  private final ReadSettings options;
  private final TableHead head;
  private final TableSample data;
  private final ColumnNames names;
  // A column counts as a feature until it is given another role.
  private final List<Role> roles;

  ColumnChooser(Input input, TableHead head) {
    this.input = input;
    this.head = head;
    options = input.options;
    data = head.data();
    names = new ColumnNames(input, head);
    roles = new ArrayList<>(Collections.nCopies(head.width(), Role.FEATURE));
  }

  Columns choose(boolean documents) {
    assignOption(options.labelColumn, Role.LABEL);
    assignOption(options.textColumn, Role.TEXT);
    assignOption(options.weightColumn, Role.WEIGHT);
    for (String name : options.ignoredColumns) {
      if (options.expected == null || names.find(name) >= 0) {
        assignOption(name, Role.IGNORED);
      }
    }
    if (options.expected != null) {
      followEarlierDocuments(options.expected);
    }
    if (head.named() && head.width() > 1 && head.names().get(0).isEmpty() && isFree(0)) {
      roles.set(0, Role.IGNORED);
      input.warn(head.line(), "column 1 has no name, so it is left out as row numbers");
    }
    ColumnNames.LABELS.forEach(name -> offer(names.find(name), Role.LABEL));
    chooseText(documents);
    if (!options.unlabelled && !roles.contains(Role.LABEL)) {
      chooseLabel();
    }
    return roles.contains(Role.TEXT) ? finishDocuments() : finishTable();
  }

  private void assignOption(@Nullable String option, Role role) {
    if (option != null) {
      int column = names.require(option);
      if (!isFree(column) && roles.get(column) != role) {
        throw input.error(head.line(), head.describe(column) + " is given two uses");
      }
      roles.set(column, role);
    }
  }

  private void followEarlierDocuments(Schema earlier) {
    for (int i = 0; i < earlier.columns().size(); i++) {
      Schema.Column column = earlier.columns().get(i);
      if (column.role() == Role.TEXT || column.role() == Role.LABEL) {
        boolean byName = head.named() && !column.name().isEmpty();
        // Of two columns, what they hold tells more than where they were.
        boolean byPosition = head.width() > 2 && head.width() == earlier.columns().size();
        offer(byName ? names.find(column.name()) : byPosition ? i : -1, column.role());
      }
    }
  }

  private void chooseText(boolean documents) {
    for (String name : ColumnNames.TEXTS) {
      int column = names.find(name);
      if (column >= 0 && (documents || data.isWordy(column) || !data.hasNumbers(column))) {
        offer(column, Role.TEXT);
      }
    }
    if (roles.contains(Role.TEXT)) {
      return;
    }
    List<Integer> free = free();
    List<Integer> prose = free.stream().filter(c -> data.meanWords(c) >= WORDS_IN_PROSE).toList();
    boolean labelled = roles.contains(Role.LABEL);
    if (free.size() == 1 && (documents || data.isWordy(free.get(0)))) {
      offer(free.get(0), Role.TEXT);
    } else if (free.size() == 2 && !labelled) {
      offer(data.documentColumn(free.get(0), free.get(1)), Role.TEXT);
    } else if (prose.size() == 1 && (labelled || documents)) {
      offer(prose.get(0), Role.TEXT);
    }
    if (documents && !roles.contains(Role.TEXT)) {
      throw input.error(
          head.line(),
          "cannot tell where the documents are; set the text column: " + names.listing());
    }
  }

  private void chooseLabel() {
    List<Integer> free = free();
    if (free.isEmpty() || (roles.contains(Role.TEXT) && free.size() > 1)) {
      throw input.error(
          head.line(),
          "cannot tell where the labels are; set the label column: " + names.listing());
    }
    int last = free.get(free.size() - 1);
    List<Integer> wordy = free.stream().filter(data::isWordy).toList();
    int y = names.find("x") < 0 ? names.find("y") : -1; // Next to x it is a coordinate.
    int label = last;
    if (wordy.size() == 1 && !isIdentifier(wordy.get(0)) && y != last) {
      label = wordy.get(0);
    } else if (y >= 0 && isFree(y)) {
      label = y;
    }
    // An empty column at the end may be a mere trailing separator, or the labels left blank.
    boolean blankAfter = !head.named() && data.commonSize() > head.width() && !data.isWordy(last);
    if (label != last || blankAfter) {
      input.warn(
          head.line(),
          head.describe(label) + " is read as the label; set the label column if it is another");
    }
    roles.set(label, Role.LABEL);
  }

  private boolean isIdentifier(int column) {
    return data.rows().size() >= ENOUGH_ROWS && data.values(column).size() == data.rows().size();
  }

  private Columns finishDocuments() {
    List<Integer> unused = free();
    if (!unused.isEmpty()
        && options.textColumn == null
        && options.expected == null
        && !options.unlabelled) {
      String left = unused.stream().limit(5).map(head::describe).collect(Collectors.joining(", "));
      input.warn(
          head.line(),
          ("documents are read from " + head.describe(roles.indexOf(Role.TEXT)))
              + ("; left out: " + left + (unused.size() > 5 ? ", ..." : "")));
    }
    Collections.replaceAll(roles, Role.FEATURE, Role.IGNORED);
    return finish(Schema.Kind.DOCUMENTS);
  }

  private Columns finishTable() {
    if (free().isEmpty()) {
      throw input.error(head.line(), "there are no feature columns; " + names.listing());
    }
    for (int column : free()) {
      names.find(head.names().get(column)); // Refuses a name that could not be found again.
    }
    return finish(Schema.Kind.TABLE);
  }

  private Columns finish(Schema.Kind kind) {
    List<Schema.Column> columns = new ArrayList<>();
    for (int column = 0; column < head.width(); column++) {
      columns.add(new Schema.Column(head.names().get(column), roles.get(column)));
    }
    int label = options.unlabelled ? -1 : roles.indexOf(Role.LABEL);
    return new Columns(
        new Schema(kind, columns),
        free(),
        label,
        roles.indexOf(Role.TEXT),
        roles.indexOf(Role.WEIGHT));
  }

  /** Gives a column a role, if there is such a column and both are still free. */
  private void offer(int column, Role role) {
    if (column >= 0 && isFree(column) && !roles.contains(role)) {
      roles.set(column, role);
    }
  }

  private boolean isFree(int column) {
    return roles.get(column) == Role.FEATURE;
  }

  private List<Integer> free() {
    return IntStream.range(0, roles.size()).filter(this::isFree).boxed().toList();
  }
}
