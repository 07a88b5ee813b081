package io.dpgd.core.internal;

/** What a problem can tell of f − f* at its current point, beyond the size of its gradient. */
public interface GapGauge {
  /** Returns a proved bound, possibly infinite; NaN if this problem has none at any point. */
  default double bound() {
    return Double.NaN;
  }

  /**
   * Returns an estimate, which may cost many iterations' work, or NaN if it cannot tell. It may
   * give up, with what it has found so far, as soon as that exceeds the limit.
   */
  double estimate(double limit);

  /** Returns the largest gap that rounding explains. */
  double resolution();

  /**
   * Returns whether this is a loss: never negative, and with exact first and second derivatives.
   */
  boolean knowsObjective();
}
