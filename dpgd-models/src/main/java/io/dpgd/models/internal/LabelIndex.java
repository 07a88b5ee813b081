package io.dpgd.models.internal;

import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.io.Labels;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds labels by their spelling or, failing that, by their value as numbers. */
public final class LabelIndex {
  private final Map<String, Integer> bySpelling = new HashMap<>();
  private final Map<String, Integer> byKey = new HashMap<>();
  private int size;

  public LabelIndex(List<String> labels) {
    labels.forEach(this::add);
  }

  public void add(String label) {
    bySpelling.putIfAbsent(Spelling.composed(label), size);
    byKey.putIfAbsent(Labels.key(label), size++);
  }

  /** Returns a label's position, or -1. */
  public int find(String label) {
    int position = findText(label);
    return position >= 0 ? position : byKey.getOrDefault(Labels.key(label), -1);
  }

  /** Returns the position of a label that is not to be taken for a number, or -1. */
  public int findText(String label) {
    return bySpelling.getOrDefault(Spelling.composed(label), -1);
  }
}
