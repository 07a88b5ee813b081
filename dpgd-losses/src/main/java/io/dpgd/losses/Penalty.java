package io.dpgd.losses;

import static io.dpgd.core.internal.Arguments.requireNonNegative;
import static io.dpgd.core.internal.Arguments.requirePositive;

import io.dpgd.losses.internal.loss.PenaltyKind;
import org.jspecify.annotations.Nullable;

/** The term added to the mean loss. Immutable. */
public final class Penalty {
  private final PenaltyKind kind;
  private final double weight;
  private final double scale;

  private Penalty(PenaltyKind kind, double weight, double scale) {
    this.kind = kind;
    this.weight = weight;
    this.scale = scale;
  }

  /** Returns (λ/2)‖w‖², for λ ≥ 0. LIBLINEAR's C on n rows is λ = 1/(C·n). */
  public static Penalty l2(double lambda) {
    return new Penalty(PenaltyKind.L2, requireNonNegative("lambda", lambda), Double.NaN);
  }

  /**
   * Returns ω Σ log(1 + wⱼ²/σ²). It is only weakly convex, so solvers find a stationary point,
   * which need not be the minimum.
   *
   * @param weight ω, positive
   * @param scale σ, positive
   */
  public static Penalty cauchy(double weight, double scale) {
    requirePositive("the Cauchy weight", weight);
    requirePositive("the Cauchy scale", scale);
    requirePositive("the Cauchy weight over the squared scale", weight / (scale * scale));
    return new Penalty(PenaltyKind.CAUCHY, weight, scale);
  }

  /** Returns "l2" or "cauchy". */
  public String name() {
    return kind.id();
  }

  /** Returns λ or ω. */
  public double weight() {
    return weight;
  }

  /** Returns σ; NaN for the L2 penalty. */
  public double scale() {
    return scale;
  }

  /** Returns the least η that makes this penalty plus (η/2)‖w‖² convex. */
  public double weakConvexity() {
    return kind.weakConvexity(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Penalty penalty
        && kind == penalty.kind
        && Double.compare(weight, penalty.weight) == 0
        && Double.compare(scale, penalty.scale) == 0;
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(weight) + Double.hashCode(scale);
  }

  @Override
  public String toString() {
    return name() + "(" + weight + (Double.isNaN(scale) ? "" : ", " + scale) + ")";
  }
}
