package io.dpgd.sparse.internal;

import java.math.BigInteger;

/**
 * Rounds digits times a power of ten to the nearest double. Small cases take one exact operation
 * (Clinger's fast path); the rest multiply by a 128-bit power of five, after Eisel and Lemire.
 */
public final class DecimalRounding {
  private static final int MIN_POWER = -326;
  private static final int MAX_POWER = 308;
  // 5^27 is the last power of five below 2^63.
  private static final int COMMON_POWERS = 27;
  private static final double[] EXACT_TENS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  /** The leading 128 bits of a power of five, rounded down, and the exponent of the first. */
  private record PowerOfFive(long high, long low, int exponent) {}

  // Filled on demand. A race is harmless, since entries have only final fields.
  private static final PowerOfFive[] POWERS = new PowerOfFive[MAX_POWER - MIN_POWER + 1];

  static {
    // Long division gives the powers of ordinary fractions without loading BigInteger.
    long divisor = 1;
    for (int power = -1; power >= -COMMON_POWERS; power--) {
      divisor *= 5;
      int bits = 64 - Long.numberOfLeadingZeros(divisor);
      long remainder = 1L << (bits - 1);
      long high = 0;
      long low = 0;
      for (int i = 0; i < 128; i++) {
        long reduced = 2 * remainder - divisor;
        remainder = reduced >= 0 ? reduced : 2 * remainder;
        high = (high << 1) | (low >>> 63);
        low = (low << 1) | (~reduced >>> 63);
      }
      POWERS[power - MIN_POWER] = new PowerOfFive(high, low, -bits);
    }
  }

  private DecimalRounding() {}

  /** Returns the double nearest to unsigned digits times 10^power, or NaN if it cannot tell. */
  public static double nearest(long digits, int power) {
    if (digits >>> 53 == 0 && power <= 0 && power >= -22) {
      return digits / EXACT_TENS[-power];
    }
    return multiply(digits, power);
  }

  private static double multiply(long digits, int power) {
    if (digits == 0) {
      return 0;
    }
    if (digits >>> 53 == 0 && power > 0 && power <= 22) {
      return digits * EXACT_TENS[power];
    }
    if (power < MIN_POWER || power > MAX_POWER) {
      return Double.NaN;
    }
    PowerOfFive five = powerOfFive(power);
    int zeros = Long.numberOfLeadingZeros(digits);
    long normal = digits << zeros;
    long partial = normal * five.high;
    long carried = unsignedMultiplyHigh(normal, five.low);
    long low = partial + carried;
    long carry = ((partial & carried) | ((partial | carried) & ~low)) >>> 63;
    long high = unsignedMultiplyHigh(normal, five.high) + carry;

    // The true product exceeds high:low by less than 2, so only next to a tie is it in doubt.
    int spare = 10 + (int) (high >>> 63);
    long half = 1L << (spare - 1);
    long rest = high & (2 * half - 1);
    int biased = 1075 + spare + 1 + five.exponent + power - zeros;
    if ((low == 0 && rest == half)
        || (low == -1 && rest == half - 1)
        || biased < 1
        || biased > 2046) {
      return Double.NaN;
    }
    // The leading bit adds one to the exponent, and a carry out of the rounding another.
    long significand = ((high >>> (spare - 1)) + 1) >>> 1;
    return Double.longBitsToDouble(((long) (biased - 1) << 52) + significand);
  }

  /**
   * Returns a positive, normal double times 10^power as a whole number, which must have 17 or 18
   * digits. Before rounding it is short by less than one part in 2^61.
   */
  static long scale(double value, int power) {
    PowerOfFive five = powerOfFive(power);
    long normal = (Double.doubleToRawLongBits(value) << 11) | Long.MIN_VALUE;
    int spare = 62 - Math.getExponent(value) - five.exponent - power;
    return ((unsignedMultiplyHigh(normal, five.high) >>> (spare - 1)) + 1) >>> 1;
  }

  private static PowerOfFive powerOfFive(int power) {
    PowerOfFive five = POWERS[power - MIN_POWER];
    if (five == null) {
      five = compute(power);
      POWERS[power - MIN_POWER] = five;
    }
    return five;
  }

  private static long unsignedMultiplyHigh(long a, long b) {
    return Math.multiplyHigh(a, b) + ((a >> 63) & b) + ((b >> 63) & a);
  }

  private static PowerOfFive compute(int power) {
    BigInteger five = BigInteger.valueOf(5).pow(Math.abs(power));
    int bits = five.bitLength();
    BigInteger leading =
        power >= 0 ? five.shiftLeft(128 - bits) : BigInteger.ONE.shiftLeft(127 + bits).divide(five);
    return new PowerOfFive(
        leading.shiftRight(64).longValue(), leading.longValue(), power >= 0 ? bits - 1 : -bits);
  }
}
