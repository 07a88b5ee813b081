package io.dpgd.sparse.internal.schema;

import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.io.Schema.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The role of each column while a schema is being settled. One that has none yet is free. */
final class Roles {
  private final Input input;
  private final TableHead head;
  private final @Nullable Role[] roles;

  Roles(Input input, TableHead head) {
    this.input = input;
    this.head = head;
    roles = new Role[head.width()];
  }

  /** Gives columns the role that an option asks for. */
  void demand(List<Integer> columns, Role role) {
    for (int column : columns) {
      if (!isFree(column) && roles[column] != role) {
        throw input.error(head.line(), head.describe(column) + " is given two uses");
      }
      roles[column] = role;
    }
  }

  /** Gives a column a role, if there is such a column and both are still free. */
  void offer(int column, Role role) {
    if (column >= 0 && isFree(column) && !has(role)) {
      roles[column] = role;
    }
  }

  /** Leaves out those of the columns that are free, and says why. */
  void leaveOut(List<Integer> columns, String why) {
    List<Integer> free = columns.stream().filter(this::isFree).toList();
    demand(free, Role.IGNORED);
    if (!free.isEmpty() && input.options.expected == null) {
      input.warn(head.line(), "left out: " + head.describe(free) + "; " + why);
    }
  }

  boolean isFree(int column) {
    return roles[column] == null;
  }

  boolean has(Role role) {
    return Arrays.asList(roles).contains(role);
  }

  /** Returns a column's role; one that stayed free is a feature. */
  Role of(int column) {
    return Objects.requireNonNullElse(roles[column], Role.FEATURE);
  }

  List<Integer> with(Role role) {
    return where(column -> roles[column] == role);
  }

  List<Integer> free() {
    return where(this::isFree);
  }

  /** Returns the free columns that pass a test. */
  List<Integer> free(IntPredicate test) {
    return where(column -> isFree(column) && test.test(column));
  }

  List<Integer> where(IntPredicate test) {
    List<Integer> columns = new ArrayList<>();
    for (int column = 0; column < roles.length; column++) {
      if (test.test(column)) {
        columns.add(column);
      }
    }
    return columns;
  }
}
