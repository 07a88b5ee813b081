package io.dpgd.sparse.internal;

import java.nio.charset.StandardCharsets;

/**
 * Writes doubles as bytes, with 17 significant digits in the layout of C's {@code %.17g}. They read
 * back exactly. {@link Double#toString} looks for fewer digits, which on JDK 17 takes many times as
 * long and leaves garbage. The Schubfach writer of jackson-core 2.21 took 3 times the CPU time.
 */
public final class NumberWriter {
  /** The room that a number needs. */
  public static final int MAX_BYTES = 25;

  private static final int DIGITS = 17;
  private static final long TOO_MANY_DIGITS = 100_000_000_000_000_000L;
  private static final int EIGHT_DIGITS = 100_000_000;
  private static final int LEAST_PLAIN_EXPONENT = -4;

  /** Below this, the power of ten that is needed is not in the table. */
  private static final double TINY = 1e-290;

  private NumberWriter() {}

  /** Writes a finite number at a position, and returns where it ends. Either zero becomes "0". */
  public static int write(double value, byte[] text, int from) {
    return write(value, false, text, from);
  }

  /** Writes a number likewise, but rounded to 15 or 16 digits where those read back exactly. */
  public static int writeBriefly(double value, byte[] text, int from) {
    return write(value, true, text, from);
  }

  private static int write(double value, boolean briefly, byte[] text, int from) {
    if (value == 0) {
      text[from] = '0';
      return from + 1;
    }
    double size = Math.abs(value);
    if (size < TINY) {
      byte[] spelt = Double.toString(value).getBytes(StandardCharsets.US_ASCII);
      System.arraycopy(spelt, 0, text, from, spelt.length);
      return from + spelt.length;
    }
    text[from] = '-';
    int at = from + (int) (Double.doubleToRawLongBits(value) >>> 63);
    // The factor is log10(2), so this is the decimal exponent or one less.
    int exponent = (Math.getExponent(size) * 315_653) >> 20;
    long digits = DecimalRounding.scale(size, DIGITS - 1 - exponent);
    if (digits >= TOO_MANY_DIGITS) {
      exponent++;
      digits = DecimalRounding.scale(size, DIGITS - 1 - exponent);
    }
    digits = briefly ? shorten(size, digits, exponent) : digits;
    if (digits == TOO_MANY_DIGITS) {
      exponent++;
      digits /= 10;
    }
    if (exponent < LEAST_PLAIN_EXPONENT || exponent >= DIGITS) {
      return writeExponent(exponent, text, writeWithPoint(digits, 1, text, at));
    }
    if (exponent >= 0) {
      return writeWithPoint(digits, exponent + 1, text, at);
    }
    text[at] = '0';
    text[at + 1] = '.';
    text[at + 2] = '0';
    text[at + 3] = '0';
    text[at + 4] = '0';
    return writeDigits(digits, text, at + 1 - exponent);
  }

  private static long shorten(double size, long digits, int exponent) {
    long fifteen = (digits + 50) / 100;
    if (DecimalRounding.nearest(fifteen, exponent - 14) == size) {
      return 100 * fifteen;
    }
    // Rounding the 17 digits again could miss the nearest 16.
    long sixteen = DecimalRounding.scale(size, 15 - exponent);
    return DecimalRounding.nearest(sixteen, exponent - 15) == size ? 10 * sixteen : digits;
  }

  /** Writes a number that is not negative, and returns where it ends. */
  public static int writeWhole(int number, byte[] text, int from) {
    int end = from + 1;
    for (long power = 10; power <= number; power *= 10) {
      end++;
    }
    for (int at = end - 1, left = number; at >= from; at--, left /= 10) {
      text[at] = (byte) ('0' + left % 10);
    }
    return end;
  }

  private static int writeWithPoint(long digits, int beforePoint, byte[] text, int at) {
    int end = writeDigits(digits, text, at + 1);
    int point = at + beforePoint;
    for (int k = at; k < point; k++) {
      text[k] = text[k + 1];
    }
    text[point] = '.';
    return end > point + 1 ? end : point;
  }

  /** Writes all 17, and returns the end of those that are not trailing zeros. */
  private static int writeDigits(long digits, byte[] text, int at) {
    int leading = (int) (digits / EIGHT_DIGITS);
    text[at] = (byte) ('0' + leading / EIGHT_DIGITS);
    writeEight(leading % EIGHT_DIGITS, text, at + 1);
    writeEight((int) (digits % EIGHT_DIGITS), text, at + 9);
    int end = at + DIGITS;
    while (text[end - 1] == '0') {
      end--;
    }
    return end;
  }

  private static void writeEight(int digits, byte[] text, int at) {
    // A word's lanes split into four digits, two and then one. The factors divide by 100 and 10.
    long fours = (digits / 10_000) | ((long) (digits % 10_000) << 32);
    long hundreds = ((fours * 10_486) >>> 20) & 0x0000007F0000007FL;
    long twos = hundreds | ((fours - 100 * hundreds) << 16);
    long tens = ((twos * 103) >>> 10) & 0x000F000F000F000FL;
    long word = tens | ((twos - 10 * tens) << 8) | 0x3030303030303030L;
    text[at] = (byte) word;
    text[at + 1] = (byte) (word >>> 8);
    text[at + 2] = (byte) (word >>> 16);
    text[at + 3] = (byte) (word >>> 24);
    text[at + 4] = (byte) (word >>> 32);
    text[at + 5] = (byte) (word >>> 40);
    text[at + 6] = (byte) (word >>> 48);
    text[at + 7] = (byte) (word >>> 56);
  }

  private static int writeExponent(int exponent, byte[] text, int from) {
    int at = from;
    int size = Math.abs(exponent);
    text[at++] = 'e';
    text[at++] = (byte) (exponent < 0 ? '-' : '+');
    if (size >= 100) {
      text[at++] = (byte) ('0' + size / 100);
    }
    text[at++] = (byte) ('0' + size / 10 % 10);
    text[at++] = (byte) ('0' + size % 10);
    return at;
  }
}
