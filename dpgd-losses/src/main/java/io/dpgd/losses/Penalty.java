package io.dpgd.losses;

import static io.dpgd.core.internal.Arguments.require;
import static io.dpgd.core.internal.Arguments.requireNonNegative;
import static io.dpgd.core.internal.Arguments.requirePositive;

import io.dpgd.losses.internal.loss.PenaltyKind;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The term added to the mean loss. Immutable. */
public final class Penalty {
  private final PenaltyKind kind;
  private final double weight;
  private final double scale;
  private final double l1Ratio;

  private Penalty(PenaltyKind kind, double weight, double scale, double l1Ratio) {
    this.l1Ratio = l1Ratio;
    this.kind = kind;
    this.weight = weight;
    this.scale = scale;
  }

  /** Returns (λ/2)‖w‖², for λ ≥ 0. LIBLINEAR's C on n rows is λ = 1/(C·n). */
  public static Penalty l2(double lambda) {
    return new Penalty(PenaltyKind.L2, requireNonNegative("lambda", lambda), Double.NaN, 0);
  }

  /** Returns λ‖w‖₁, for λ &gt; 0, which sets most weights to exactly zero. Again λ = 1/(C·n). */
  public static Penalty l1(double lambda) {
    return elasticNet(lambda, 1);
  }

  /**
   * Returns λ(R‖w‖₁ + (1 − R)/2·‖w‖²), for λ &gt; 0. It is {@link #l2} at R = 0 and {@link #l1} at
   * R = 1.
   *
   * @param l1Ratio R, from 0 to 1
   */
  public static Penalty elasticNet(double lambda, double l1Ratio) {
    require(l1Ratio >= 0 && l1Ratio <= 1, "the L1 ratio", "from 0 to 1", l1Ratio);
    if (l1Ratio == 0) {
      return l2(lambda);
    }
    PenaltyKind kind = l1Ratio == 1 ? PenaltyKind.L1 : PenaltyKind.ELASTIC_NET;
    return new Penalty(
        kind, requirePositive("lambda of an L1 penalty", lambda), Double.NaN, l1Ratio);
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
    return new Penalty(PenaltyKind.CAUCHY, weight, scale, 0);
  }

  /** Returns "l2", "l1", "elastic-net" or "cauchy". */
  public String name() {
    return kind.id();
  }

  /** Returns λ or ω. */
  public double weight() {
    return weight;
  }

  /** Returns the share of λ that goes to ‖w‖₁; 0 for the L2 and Cauchy penalties. */
  public double l1Ratio() {
    return l1Ratio;
  }

  /** Returns σ; NaN for any penalty but Cauchy's. */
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
        && Double.compare(scale, penalty.scale) == 0
        && Double.compare(l1Ratio, penalty.l1Ratio) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(weight, scale, l1Ratio);
  }

  @Override
  public String toString() {
    String second =
        switch (kind) {
          case L2, L1 -> "";
          case CAUCHY -> ", " + scale;
          case ELASTIC_NET -> ", " + l1Ratio;
        };
    return name() + "(" + weight + second + ")";
  }
}
