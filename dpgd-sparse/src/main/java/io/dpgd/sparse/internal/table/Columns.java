package io.dpgd.sparse.internal.table;

import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.io.Schema;
import java.util.List;

/**
 * Where in a record each part of a row is. A part that is not to be read is at -1.
 *
 * @param features the cell of each column of the matrix
 */
public record Columns(Schema schema, List<Integer> features, int label, int text, int weight) {
  public static Columns of(Input input, TableHead head, boolean documents) {
    Schema expected = input.options.expected;
    return expected != null && expected.kind() == Schema.Kind.TABLE
        ? new ColumnMatcher(input, head, expected).match()
        : new ColumnChooser(input, head).choose(documents || expected != null);
  }
}
