package io.dpgd.sparse.internal.schema;

import io.dpgd.sparse.internal.Spelling;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What the text of one cell can mean. */
public final class CellValues {
  private static final Set<String> MISSING =
      Set.of(
          "",
          "?",
          "na",
          "n/a",
          "#n/a",
          "<na>",
          "nan",
          "-nan",
          "#na",
          "#n/a n/a",
          "1.#ind",
          "-1.#ind",
          "1.#qnan",
          "-1.#qnan",
          "nat",
          "null",
          "none",
          "-",
          ".",
          "\\n");

  /** Compiled only for a file that has such cells. */
  private static final class Patterns {
    static final Pattern GROUPED =
        Pattern.compile("[-+]?\\d{1,3}([,.'’ \\u00A0\\u202F])\\d{3}(\\1\\d{3}){0,6}([.,]\\d+)?");
    static final Pattern FORMATTED =
        Pattern.compile("[-+(−]?\\p{Sc}?\\h?-?\\d[\\d,.'’\\h]{0,30}[%\\p{Sc}]?[)-]?");
    static final Pattern MEASURE = Pattern.compile("[-+]?\\d[\\d,.]{0,30}\\h?[\\p{L}°/²³]{1,6}");
  }

  private CellValues() {}

  /** Tells whether a cell is one of the ways to write that a number is missing. */
  public static boolean isMissing(String cell) {
    return cell.length() <= 8 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Does the same for a label, which may well be "none" or "-". */
  public static boolean marksNoLabel(String cell) {
    return cell.equals("[]")
        || (isMissing(cell) && !Set.of("none", "-", ".", "na", "nat").contains(cell));
  }

  /** Tells whether a cell is neither a number, however formatted, nor a date, nor missing. */
  public static boolean isWord(String cell) {
    return !isMissing(cell) && !isNumeric(cell) && !Dates.isDate(cell);
  }

  /** Tells whether a cell is meant as a number, even one such as $1,200 that cannot be read. */
  static boolean isNumeric(String cell) {
    if (Spelling.isNumber(cell) || Spelling.isNonFinite(cell)) {
      return true;
    }
    return !cell.isEmpty()
        && !Character.isLetter(cell.charAt(0))
        && Patterns.FORMATTED.matcher(cell).matches();
  }

  /** Tells whether a cell is a number with a unit. */
  static boolean isMeasure(String cell) {
    return !Character.isLetter(cell.charAt(0)) && Patterns.MEASURE.matcher(cell).matches();
  }

  /** Tells whether a cell is a number whose digits are grouped in thousands. */
  public static boolean isGrouped(String cell) {
    return Patterns.GROUPED.matcher(cell).matches();
  }

  /** Tells whether the one mark in a number could separate thousands as well as decimals. */
  public static boolean mayGroupThousands(String number, char mark) {
    String digits = number.startsWith("-") || number.startsWith("+") ? number.substring(1) : number;
    int at = digits.indexOf(mark);
    return at >= 1
        && at <= 3
        && digits.charAt(0) != '0'
        && digits.length() == at + 4
        && Spelling.afterDigits(digits, at + 1) == digits.length();
  }

  static boolean isTrueOrFalse(String cell) {
    return cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false");
  }

  /** Returns 1 or 0 for a way to write true or false, and NaN for anything else. */
  public static double truth(String cell) {
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "1", "1.", "1.0", "1,0", "true", "yes" -> 1;
      case "0", "0.", "0.0", "0,0", "false", "no" -> 0;
      default -> Double.NaN;
    };
  }

  /** Returns the one spelling of a category, which is empty for a missing one. */
  public static String category(String cell) {
    String value = Spelling.composed(Spelling.strip(cell));
    // pandas writes whole numbers so as soon as their column has a gap.
    if (value.endsWith(".0") && Spelling.isNumber(value, '.') && value.length() > 2) {
      value = value.substring(0, value.length() - 2);
    }
    return value.equals("?") ? "" : value;
  }

  public static int words(String cell) {
    int words = 1;
    int unspaced = 0;
    for (int at = 0; at < cell.length(); at++) {
      words += cell.charAt(at) == ' ' ? 1 : 0;
      unspaced += cell.charAt(at) >= 0xE00 ? 1 : 0;
    }
    // Some scripts have no spaces, and there length must tell a sentence from a name.
    return Math.max(words, unspaced / 2);
  }
}
