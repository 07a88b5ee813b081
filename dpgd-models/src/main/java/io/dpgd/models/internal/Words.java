package io.dpgd.models.internal;

import io.dpgd.sparse.internal.Spelling;
import java.util.Locale;

/** How names and numbers are written in messages and files. */
public final class Words {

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
}
