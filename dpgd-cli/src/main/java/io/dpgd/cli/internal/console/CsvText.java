package io.dpgd.cli.internal.console;

import java.util.regex.Pattern;

/** Writes users' text as a CSV cell that a spreadsheet will not take for a formula. */
public final class CsvText {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r]|\\s*+[=+\\-@]");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;\"\\t\\r\\n]");

  private CsvText() {}

  /** Returns the cell: after an apostrophe if it could be a formula, and in quotes if need be. */
  public static String cell(String text) {
    boolean formula = FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches();
    String safe = formula ? "'" + text : text;
    return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }
}
