package io.dpgd.sparse.internal.libsvm;

import io.dpgd.sparse.internal.DecimalRounding;
import io.dpgd.sparse.internal.input.Chunk;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The fast path for the usual LIBSVM pair, such as {@code 614:-0.02706}: an index of up to eight
 * digits, and a value of up to eighteen with no exponent. It takes eight digits at a time.
 *
 * <p>The shape of this code serves a JVM that has just started. Its first compiler counts every
 * branch and call, and its second starts over when a branch goes a new way. So checks are gathered
 * in one sign bit, and words come from a {@code long[]}, not through the many calls of a buffer.
 */
final class PairScanner {
  private static final int MAX_DIGITS = 18;
  private static final long ZEROS = 0x3030303030303030L;
  private static final long[] TENS = new long[MAX_DIGITS + 1];

  static {
    TENS[0] = 1;
    for (int i = 1; i < TENS.length; i++) {
      TENS[i] = 10 * TENS[i - 1];
    }
  }

  int index;
  double value;

  private byte[] bytes = new byte[0];
  private long[] words = new long[0];

  /** Takes in the text to scan. */
  void load(byte[] text, int length) {
    bytes = text;
    int count = (length + Chunk.LOOKAHEAD) / Long.BYTES;
    if (words.length < count) {
      words = new long[text.length / Long.BYTES];
    }
    ByteBuffer.wrap(text).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().get(words, 0, count);
  }

  /** Scans the pair at a position. Returns its end, or a negative number if it is not usual. */
  int scan(int from) {
    byte[] text = bytes;
    long[] all = words;
    // Shifts are taken modulo 64, so the second goes in two steps to yield 0 when aligned.
    long word =
        ((all[from >> 3] >>> (8 * from)) | (all[(from >> 3) + 1] << 1 << ~(8 * from))) ^ ZEROS;
    int count = Long.numberOfTrailingZeros(nonDigits(word)) >>> 3;
    int at = from + count;
    if (text[at] != ':') {
      return -1;
    }
    index = (int) valueOfDigits(word << -(8 * count));
    long unusual = count - 1L;
    int minus = (((text[++at] & 0xFF) ^ '-') - 1) >>> 31;
    at += minus;

    int start = at;
    long digits = 0;
    for (int digit = text[at] - '0'; (char) digit <= 9; digit = text[++at] - '0') {
      digits = digits * 10 + digit;
    }
    unusual |= (at - start - 1) | (MAX_DIGITS - (at - start));
    int power = 0;
    if (text[at] == '.') {
      start = ++at;
      // Steps of a constant length let the processor run ahead of the counting.
      int cell = at >> 3;
      int shift = 8 * at;
      long low = all[cell];
      long high = all[++cell];
      word = ((low >>> shift) | (high << 1 << ~shift)) ^ ZEROS;
      while (nonDigits(word) == 0) {
        unusual |= 9_999_999_999L - digits;
        digits = digits * 100_000_000 + valueOfDigits(word);
        at += 8;
        low = high;
        high = all[++cell];
        word = ((low >>> shift) | (high << 1 << ~shift)) ^ ZEROS;
      }
      count = Long.numberOfTrailingZeros(nonDigits(word)) >>> 3;
      unusual |= TENS[MAX_DIGITS - count] - 1 - digits;
      digits = digits * TENS[count] + valueOfDigits(word << 1 << ~(8 * count));
      at += count;
      power = start - at;
    }
    // Only a blank or a line end may follow: bits 9, 10, 13 and 32 of the mask.
    int next = text[at] & 0xFF;
    unusual |= (' ' - next) | (((0x1_0000_2600L >>> next) & 1) - 1);
    long bits = Double.doubleToRawLongBits(DecimalRounding.nearest(digits, power));
    unusual |= 0x7FEF_FFFF_FFFF_FFFFL - bits; // Not finite: the rounding is in doubt.
    value = Double.longBitsToDouble(bits | ((long) minus << 63));
    return at | (int) (unusual >> 63);
  }

  /** Marks bytes above 9 by their top bit. A carry spoils only the marks after the first. */
  private static long nonDigits(long word) {
    return (word | (word + 0x7676767676767676L)) & 0x8080808080808080L;
  }

  private static long valueOfDigits(long word) {
    // Neighbours merge into numbers of two digits, then four, then eight.
    long twos = ((word * (1 + (10 << 8))) >>> 8) & 0x00FF00FF00FF00FFL;
    long fours = ((twos * (1 + (100 << 16))) >>> 16) & 0x0000FFFF0000FFFFL;
    return (fours * (1 + (10_000L << 32))) >>> 32;
  }
}
