package io.dpgd.models.internal;

import io.dpgd.sparse.internal.Spelling;
import java.util.Locale;

/** How names, numbers and users' text are written in messages and files. */
public final class Words {
  private static final int MAX_QUOTED = 40;

  private Words() {}

  /** Returns a constant's name as files and messages spell it, such as "one-vs-rest". */
  public static String id(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Spells a number so that it reads back exactly, a whole one without a point. */
  public static String number(double value) {
    return Spelling.of(value);
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Quotes a user's text, cut short and without control characters. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(MAX_QUOTED)
        .forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return quoted + (quoted.length() > text.length() ? "'" : "...'");
  }
}
