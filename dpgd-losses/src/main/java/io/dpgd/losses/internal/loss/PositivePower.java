package io.dpgd.losses.internal.loss;

/** h(u) = max(0, u)^p / p, of which the hinge and residual losses are made. */
final class PositivePower {
  private static final int LARGEST_MULTIPLIED = 16;
  private static final double SMALLEST_CURVED = 1e-12;

  private final double p;

  /** p if it is a small integer, whose powers are cheaper multiplied out; otherwise 0. */
  private final int whole;

  PositivePower(double p) {
    this.p = p;
    whole = p == Math.rint(p) && p <= LARGEST_MULTIPLIED ? (int) p : 0;
  }

  /** Returns h′(u). */
  double slope(double u) {
    if (u <= 0) {
      return 0;
    }
    if (whole == 0) {
      return Math.pow(u, p - 1);
    }
    double square = u * u;
    double power = (whole & 1) == 0 ? u : square;
    for (int k = whole / 2 - 1; k > 0; k--) {
      power *= square;
    }
    return power;
  }

  /** Returns h″(u); for p &lt; 2, the larger h′(u)/u, which stays finite. */
  double curvature(double u) {
    double floored = Math.max(u, SMALLEST_CURVED);
    return u <= 0 ? 0 : Math.max(1, p - 1) * slope(floored) / floored;
  }

  /** Returns h(u), given h′(u). */
  double value(double u, double slope) {
    return u * slope * (1 / p);
  }

  /** Returns D_h(u + step, u). */
  double divergence(double u, double step) {
    double v = u + step;
    if (u <= 0) {
      return value(v, slope(v));
    }
    if (v <= 0) {
      return slope(u) * (u * (1 - 1 / p) - v);
    }
    if (whole != 0) {
      // Dividing out step² leaves Σ (k + 1)·u^k·v^(p − 2 − k), whose terms are all positive.
      double sum = 1;
      double power = 1;
      for (int k = 1; k <= whole - 2; k++) {
        power *= u;
        sum = sum * v + (k + 1) * power;
      }
      return step * step * sum * (1 / p);
    }
    double slope = slope(u);
    double ratio = step / u;
    if (Math.abs(ratio) * p > 0.1) {
      return value(v, slope(v)) - slope * (u / p + step);
    }
    double log = Remainders.log1p(ratio);
    return value(u, slope) * (Remainders.exp(p * log) - p * Remainders.log(ratio));
  }
}
