package io.dpgd.models.internal.training;

import io.dpgd.losses.Loss;
import io.dpgd.losses.internal.loss.LossKind;
import io.dpgd.models.LabelOrder;
import io.dpgd.models.Task;
import io.dpgd.models.internal.model.Decision;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.rows.Strata;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The task that a loss and a data set's labels imply, and the targets of each of its problems. */
public final class Targets {
  static final String TRY_REGRESSION =
      "to predict numbers, choose a regression loss (squared, lp or epsilon-insensitive)";
  // Solving a class for each of more rows than this would seem to hang.
  private static final int MOST_ROWS_AS_CLASSES = 5000;

  private final Task task;
  private final Decision decision;
  private final Labels given;
  private final List<String> labels = new ArrayList<>();
  // The model's position for each of the data's label numbers.
  private final int[] positions;
  private final double[] numbers;
  // The rows that have each label.
  private final int[][] members;
  private final List<String> notes = new ArrayList<>();

  Targets(Dataset data, Loss loss, LabelOrder order) {
    given = data.labels();
    if (data.rows() == 0) {
      throw new InvalidDataException(data.source(), 0, "there are no rows to train on");
    }
    task = taskOf(data, loss);
    numbers = task == Task.REGRESSION ? data.targets() : new double[0];
    positions = new int[task == Task.REGRESSION ? 0 : given.names().size()];
    if (task != Task.REGRESSION) {
      checkClasses(data);
      for (int id : LabelSorter.sort(given, order, task == Task.BINARY)) {
        positions[id] = labels.size();
        labels.add(given.names().get(id));
      }
    }
    decision = Decision.of(task, labels, data.schema().labelStyle().text(), loss);
    members = task == Task.REGRESSION ? new int[0][] : findMembers();
  }

  private static Task taskOf(Dataset data, Loss loss) {
    if (!loss.isClassification()) {
      return Task.REGRESSION;
    }
    boolean softmax = LossKind.of(loss).couplesClasses();
    if (!data.labels().isMultilabel()) {
      boolean two = data.labels().names().size() == 2;
      return softmax ? Task.SOFTMAX : two ? Task.BINARY : Task.ONE_VS_REST;
    }
    if (softmax) {
      throw new InvalidDataException(
          data.source(), 0, "the rows have sets of labels, but softmax picks one; use logistic");
    }
    return Task.MULTILABEL;
  }

  private void checkClasses(Dataset data) {
    int count = positions.length;
    if (count == 0) {
      throw data.errorAt(0, "neither this row nor any other has a label");
    }
    int fraction = -1;
    boolean numeric = !given.isText();
    for (int id = 0; id < count && numeric; id++) {
      double value = given.value(id);
      numeric = !Double.isNaN(value);
      fraction = fraction < 0 && value != Math.rint(value) ? id : fraction;
    }
    if (numeric && fraction >= 0) {
      throw data.errorAt(
          given.firstRow(fraction),
          ("label "
                  + Spelling.quote(given.names().get(fraction))
                  + " is a real number, not a class; ")
              + (TRY_REGRESSION
                  + ", or else name the classes with whole numbers or words, or give --labels text"
                  + otherColumn(data)));
    }
    if (count == 1 && task != Task.MULTILABEL) {
      throw data.errorAt(
          0,
          ("this row and all others have the label " + Spelling.quote(given.names().get(0)))
              + "; that is a single class, and a classifier needs at least two"
              + otherColumn(data));
    }
    if (count > Decision.MAX_LABELS) {
      throw data.errorAt(
          given.firstRow(Decision.MAX_LABELS),
          "this label is past the limit of " + Decision.MAX_LABELS + " classes; " + TRY_REGRESSION);
    }
    if (count > MOST_ROWS_AS_CLASSES
        && count == data.rows()
        && task != Task.MULTILABEL
        && !LabelAudit.source(data).isEmpty()) {
      throw new InvalidDataException(data.source(), 0, LabelAudit.tooManyClasses(data));
    }
    notes.addAll(LabelAudit.warnings(data));
  }

  private static String otherColumn(Dataset data) {
    String source = LabelAudit.source(data);
    return source.isEmpty()
        ? ""
        : "; the labels are from " + source + ", and --label-column names another";
  }

  private int[][] findMembers() {
    int[] counts = Strata.sizes(given);
    int[][] rowsOfLabel = new int[counts.length][];
    for (int id = 0; id < counts.length; id++) {
      rowsOfLabel[positions[id]] = new int[counts[id]];
    }
    for (int row = 0; row < rows(); row++) {
      for (int id : given.ids(row)) {
        rowsOfLabel[positions[id]][--counts[id]] = row;
      }
    }
    return rowsOfLabel;
  }

  public Task task() {
    return task;
  }

  public List<String> labels() {
    return labels;
  }

  /** Returns the doubts about the labels. */
  List<String> notes() {
    return notes;
  }

  public int rows() {
    return given.rows();
  }

  public Decision decision() {
    return decision;
  }

  /** Returns how many rows are positive for each output. In a regression, all count. */
  int[] positives() {
    return task == Task.BINARY || task == Task.REGRESSION ? new int[] {rows()} : sizes();
  }

  /** Returns how many rows have each label. */
  public int[] sizes() {
    return Arrays.stream(members).mapToInt(rows -> rows.length).toArray();
  }

  /** Returns the rows that have a label. They must not be changed. */
  int[] members(int label) {
    return members[label];
  }

  /** Returns the position of a row's only label. */
  public int classOf(int row) {
    return positions[given.id(row)];
  }

  /** Returns the positions of a row's labels. */
  public int[] classesOf(int row) {
    int[] ids = given.ids(row);
    Arrays.setAll(ids, k -> positions[ids[k]]);
    return ids;
  }

  /** Returns the position of each row's rarest label, or {@link Strata#NO_LABEL}. */
  public int[] rarestClasses() {
    return Arrays.stream(Strata.rarestLabels(given))
        .map(id -> id == Strata.NO_LABEL ? id : positions[id])
        .toArray();
  }

  /** Returns ±1, a class's position or a real value for each row. It must not be changed. */
  public double[] of(int problem) {
    if (task == Task.REGRESSION) {
      return numbers;
    }
    double[] targets = new double[rows()];
    if (task == Task.SOFTMAX) {
      Arrays.setAll(targets, this::classOf);
      return targets;
    }
    Arrays.fill(targets, -1);
    for (int row : members[problem]) {
      targets[row] = 1;
    }
    return targets;
  }
}
