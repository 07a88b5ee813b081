package io.dpgd.sparse.internal;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Locale;

/** When two pieces of text mean the same, and how text is shown in a message. */
public final class Spelling {
  private static final int MAX_QUOTED = 40;
  // BigDecimal takes quadratic time on longer numbers, which then compare as text.
  private static final int MAX_NUMERIC_LABEL = 400;

  private Spelling() {}

  /** Spells a finite number so that it reads back exactly, a whole one without a point. */
  public static String of(double value) {
    long whole = (long) value;
    return Math.abs(value) < 1e15 && whole == value ? Long.toString(whole) : Double.toString(value);
  }

  /** Removes padding, no-break spaces included. */
  public static String strip(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isPadding(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  /** Tells whether text is a decimal number such as {@code -1.5e3}, with the given mark. */
  public static boolean isNumber(String text, char mark) {
    int start = afterSign(text, 0);
    int end = afterDigits(text, start);
    int digits = end - start;
    if (end < text.length() && text.charAt(end) == mark) {
      start = end + 1;
      end = afterDigits(text, start);
      digits += end - start;
    }
    if (digits > 0 && end < text.length() && (text.charAt(end) | 0x20) == 'e') {
      start = afterSign(text, end + 1);
      end = afterDigits(text, start);
      digits = end - start;
    }
    return digits > 0 && end == text.length();
  }

  /** Tells whether text is a number with either decimal mark. */
  public static boolean isNumber(String text) {
    return isNumber(text, '.') || isNumber(text, ',');
  }

  private static int afterSign(String text, int at) {
    return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
  }

  /** Returns the end of the run of ASCII digits at a position. */
  public static int afterDigits(String text, int at) {
    int end = at;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end;
  }

  /** Returns the value of a decimal number, or NaN if the text is none or overflows. */
  public static double finiteValue(String text) {
    double value = isNumber(text, '.') ? Double.parseDouble(text) : Double.NaN;
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** Tells whether text spells NaN or infinity. */
  public static boolean isNonFinite(String text) {
    int start = afterSign(text, 0);
    int length = text.length() - start;
    return (length == 3 && text.regionMatches(true, start, "nan", 0, 3))
        || ((length == 3 || length == 8) && text.regionMatches(true, start, "infinity", 0, length));
  }

  /** Says why text cannot be used as a value, to follow a mention of that text. */
  public static String whyNotAValue(String text) {
    if (isNonFinite(text)) {
      return "is not finite; NaN and infinity cannot be used";
    }
    return isNumber(text) && Double.isInfinite(Double.parseDouble(text.replace(',', '.')))
        ? "is too large for a double, and so not finite"
        : "is not a number";
  }

  /** Returns the one spelling shared by all spellings of a label. */
  public static String labelKey(String label) {
    String text = strip(label);
    if (text.length() > MAX_NUMERIC_LABEL || !isNumber(text, '.')) {
      return composed(text);
    }
    if (text.length() <= 18 && afterDigits(text, afterSign(text, 0)) == text.length()) {
      return Long.toString(Long.parseLong(text));
    }
    try {
      BigDecimal number = new BigDecimal(text).stripTrailingZeros();
      boolean smallWhole = number.scale() <= 0 && (long) number.precision() - number.scale() <= 18;
      return smallWhole ? number.toPlainString() : number.toString();
    } catch (NumberFormatException | ArithmeticException exponentOutOfRange) {
      return text;
    }
  }

  /** Returns text in Unicode's composed form. */
  public static String composed(String text) {
    return isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** Returns the one spelling shared by all spellings of a column name. */
  public static String nameKey(String name) {
    String text = isAscii(name) ? name : Normalizer.normalize(name, Normalizer.Form.NFKC);
    // Through upper case, so that a sharp s matches its capital form.
    return strip(text).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  /** Quotes a user's text, cut short and with nothing in it that a terminal would act on. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    int at = 0;
    while (at < Math.min(text.length(), MAX_QUOTED)) {
      int c = text.codePointAt(at);
      if (Character.isISOControl(c) || c == 0xA0 || Character.getType(c) == Character.FORMAT) {
        quoted.append(String.format(Locale.ROOT, "<U+%04X>", c));
      } else {
        quoted.appendCodePoint(c);
      }
      at += Character.charCount(c);
    }
    return quoted.append(at < text.length() ? "...'" : "'").toString();
  }
}
