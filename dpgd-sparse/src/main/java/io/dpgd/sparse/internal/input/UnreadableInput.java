package io.dpgd.sparse.internal.input;

import io.dpgd.sparse.io.InvalidDataException;
import java.io.IOException;

/**
 * A fault found in the bytes, below the level at which lines are counted. Whoever counts them turns
 * it into an {@link InvalidDataException}.
 */
public final class UnreadableInput extends IOException {
  private static final long serialVersionUID = 1;

  public final String problem;

  UnreadableInput(String problem) {
    super(problem);
    this.problem = problem;
  }
}
