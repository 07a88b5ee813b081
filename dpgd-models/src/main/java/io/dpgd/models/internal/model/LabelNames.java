package io.dpgd.models.internal.model;

import static io.dpgd.core.internal.Arguments.require;

import io.dpgd.models.internal.LabelIndex;
import io.dpgd.sparse.internal.Spelling;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model's labels, and how to find one that a user names. Immutable. */
public final class LabelNames {
  private final List<String> all;
  private final boolean text;

  /** Built when a name first needs it, so that training and loading do not pay for it. */
  private volatile @Nullable LabelIndex index;

  /** Takes the labels, and whether they were read as text, so that 310 and 0310 differ. */
  public LabelNames(List<String> all, boolean text) {
    this.all = List.copyOf(all);
    this.text = text;
  }

  List<String> all() {
    return all;
  }

  /** Returns the position of a label, compared as the training data's were, or refuses it. */
  public int position(String label) {
    return find(label, text);
  }

  /** Does what {@link #position} does, but lets a number find even a text of the same value. */
  public int positionByValue(String label) {
    return find(label, false);
  }

  private int find(String label, boolean asText) {
    int position = all.indexOf(label);
    if (position < 0) {
      position = asText ? index().findText(label) : index().find(label);
    }
    require(position >= 0, "the label", "one of the model's", Spelling.quote(label));
    return position;
  }

  private LabelIndex index() {
    LabelIndex ready = index;
    if (ready == null) {
      // Threads that race here build equal indices.
      ready = new LabelIndex(all);
      index = ready;
    }
    return ready;
  }
}
