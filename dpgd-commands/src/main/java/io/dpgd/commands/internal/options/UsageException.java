package io.dpgd.commands.internal.options;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** Refuses a command line. */
public class UsageException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;
  private static final double LEAST_LIKENESS = 0.5;

  public UsageException(String message) {
    super(message);
  }

  /** Refuses an option that the others leave without effect. */
  public static final class NoEffect extends UsageException {
    private static final long serialVersionUID = 1;

    public final transient Option option;

    NoEffect(Option option, String condition) {
      super(option.name() + " needs " + condition);
      this.option = option;
    }
  }

  /** Refuses a word, and suggests a known one that looks like it. */
  public static UsageException unknown(String kind, String word, Collection<String> known) {
    String hint = "";
    double best = LEAST_LIKENESS;
    for (String candidate : known) {
      Set<String> shared = letterPairs(word);
      shared.retainAll(letterPairs(candidate));
      double likeness =
          2.0 * shared.size() / (letterPairs(word).size() + letterPairs(candidate).size());
      if (likeness > best || (hint.isEmpty() && likeness == best)) {
        best = likeness;
        hint = " (did you mean " + candidate + "?)";
      }
    }
    return new UsageException("unknown " + kind + " '" + word + "'" + hint);
  }

  private static Set<String> letterPairs(String word) {
    String padded = " " + word.replace("-", "") + " ";
    Set<String> pairs = new HashSet<>();
    for (int i = 0; i + 2 <= padded.length(); i++) {
      pairs.add(padded.substring(i, i + 2));
    }
    return pairs;
  }
}
