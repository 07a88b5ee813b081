package io.dpgd.sparse.internal.rows;

import io.dpgd.sparse.internal.Limits;
import io.dpgd.sparse.internal.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Numbers labels as they arrive, row by row. */
public final class LabelCollector {
  private final boolean multilabel;
  private final List<String> names = new ArrayList<>();
  // Holds keys and the spellings met so far. They cannot clash: a key is a spelling of its label.
  private final Map<String, Integer> known = new HashMap<>();
  private final Map<String, String> merged = new HashMap<>();
  private boolean text;
  private int[] ids = new int[64];
  private int[] setStarts = new int[64];
  private int size;
  private int rows;

  public LabelCollector(boolean multilabel, boolean text) {
    this.multilabel = multilabel;
    this.text = text;
  }

  /** Adds a label to the current row, or throws IllegalArgumentException with the reason. */
  public void add(String label) {
    Integer seen = known.get(label);
    int id = seen != null ? seen : number(label);
    if (!label.equals(names.get(id)) && !merged.containsKey(names.get(id))) {
      noteSpelling(names.get(id), Spelling.strip(label));
    }
    if (multilabel) {
      for (int k = setStarts[rows]; k < size; k++) {
        if (ids[k] == id) {
          return;
        }
      }
    }
    append(id);
  }

  /** A plus sign alone is no other spelling. */
  private void noteSpelling(String name, String other) {
    if (!text
        && Spelling.isNumber(other, '.')
        && !other.equals(name)
        && !other.equals("+" + name)
        && !name.equals("+" + other)) {
      merged.put(name, other);
    }
  }

  int lastId() {
    return ids[size - 1];
  }

  void append(int id) {
    if (size == Limits.MAX_VALUES) {
      throw new IllegalArgumentException("there are over " + Limits.MAX_VALUES + " labels");
    }
    if (size == ids.length) {
      ids = Arrays.copyOf(ids, Limits.grow(size, size + 1));
    }
    ids[size++] = id;
  }

  private int number(String label) {
    String name = Spelling.strip(label);
    if (name.isEmpty()) {
      throw new IllegalArgumentException("the label is missing");
    }
    if (name.indexOf('\n') >= 0 || name.indexOf('\r') >= 0) {
      throw new IllegalArgumentException("label " + Spelling.quote(name) + " holds a line break");
    }
    String key = text ? Spelling.composed(name) : Spelling.labelKey(name);
    Integer id = known.get(key);
    if (id == null) {
      id = names.size();
      names.add(name);
      known.put(key, id);
    }
    known.put(label, id);
    return id;
  }

  public void endRow() {
    rows++;
    if (multilabel) {
      if (rows == setStarts.length) {
        setStarts = Arrays.copyOf(setStarts, Limits.grow(rows, rows + 1));
      }
      setStarts[rows] = size;
    }
  }

  /** Stops treating labels as text, if none of them would fare differently as a number. */
  void dropTextIfMoot() {
    Set<String> numbers = new HashSet<>();
    for (int id = 0; text && id < names.size(); id++) {
      String name = names.get(id);
      double value = Spelling.finiteValue(name);
      boolean padded = name.startsWith("0") && Spelling.afterDigits(name, 0) > 1;
      if (!Double.isNaN(value)
          && (padded || value != Math.rint(value) || !numbers.add(Spelling.labelKey(name)))) {
        return;
      }
    }
    text = false;
  }

  public boolean isText() {
    return text;
  }

  public Map<String, String> merged() {
    return merged;
  }

  public List<String> names() {
    return names;
  }

  public int[] ids() {
    return Arrays.copyOf(ids, size);
  }

  /** Returns where each row's set starts among the ids, or null if every row has one label. */
  public int @Nullable [] setStarts() {
    return multilabel ? Arrays.copyOf(setStarts, rows + 1) : null;
  }
}
