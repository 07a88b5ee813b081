package io.dpgd.bench.internal.data;

import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.internal.rows.Strata;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Labels;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A published file and what is known of it.
 *
 * @param names what it may be called, without a compression suffix; a download takes the first
 * @param address where it is published, or empty if nowhere in this form
 * @param features the number of features, or 0 if that is not known
 * @param classes the number of classes, or 0 for regression or if that is not known
 * @param classSizes the number of rows with each of some labels
 */
record DataFile(
    List<String> names,
    String address,
    int rows,
    int features,
    int classes,
    Map<String, Integer> classSizes) {

  /** Returns the name for a download, with the compression suffix of its address. */
  String fileName() {
    for (String suffix : DataStore.SUFFIXES) {
      if (address.endsWith(suffix)) {
        return names.get(0) + suffix;
      }
    }
    throw new AssertionError("the empty suffix fits every address");
  }

  /** Refuses data of another shape or with other class counts. */
  void check(Dataset data) {
    expect(data, "rows", rows, data.rows());
    if (features > 0) {
      int columns = data.matrix().columns();
      // Where LIBSVM indices start at 1, column 0 stays empty.
      boolean fromOne = data.matrix() instanceof CsrMatrix && columns != features;
      expect(data, "features", features, fromOne ? columns - 1 : columns);
    }
    if (classes > 0) {
      Labels labels = data.labels();
      expect(data, "classes", classes, labels.names().size());
      int[] sizes = Strata.sizes(labels);
      List<String> keys = labels.names().stream().map(Labels::key).toList();
      new TreeMap<>(classSizes)
          .forEach(
              (label, size) -> {
                int id = keys.indexOf(Labels.key(label));
                expect(data, "rows with label " + label, size, id < 0 ? 0 : sizes[id]);
              });
    }
  }

  private void expect(Dataset data, String what, int expected, int found) {
    if (found != expected) {
      throw new InvalidDataException(
          data.source(),
          0,
          "the published " + names.get(0) + " has " + expected + " " + what + ", not " + found);
    }
  }
}
