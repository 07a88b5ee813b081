package io.dpgd.models.internal.training;

import io.dpgd.models.LabelOrder;
import io.dpgd.models.internal.model.Weights;
import io.dpgd.sparse.io.Labels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Puts a data set's distinct labels in a {@link LabelOrder}. */
final class LabelSorter implements Comparator<Integer> {
  private final List<String> names;
  private final double[] values;
  private final boolean numeric;

  private LabelSorter(Labels labels) {
    names = labels.names();
    values = new double[names.size()];
    for (int id = 0; id < values.length; id++) {
      values[id] = labels.value(id);
    }
    numeric = Weights.allFinite(values);
  }

  /** Returns the labels' numbers in order. */
  static List<Integer> sort(Labels labels, LabelOrder order, boolean binary) {
    LabelSorter sorter = new LabelSorter(labels);
    List<Integer> ids = new ArrayList<>();
    for (int id = 0; id < sorter.values.length; id++) {
      ids.add(id);
    }
    if (order == LabelOrder.SORTED) {
      ids.sort(sorter);
    }
    if (binary
        && (order == LabelOrder.SORTED || (sorter.values[0] == -1 && sorter.values[1] == 1))) {
      Collections.reverse(ids);
    }
    return ids;
  }

  @Override
  public int compare(Integer a, Integer b) {
    int byValue = numeric ? Double.compare(values[a], values[b]) : 0;
    int byKey =
        byValue != 0 ? byValue : Labels.key(names.get(a)).compareTo(Labels.key(names.get(b)));
    return byKey != 0 ? byKey : names.get(a).compareTo(names.get(b));
  }
}
