package io.dpgd.core.internal;

import io.dpgd.core.SolverOptions;
import java.util.OptionalDouble;

/** Decides whether an iterate is accurate enough, and puts the comparison into words. */
final class StoppingRule {
  /**
   * The most curvature credited to coordinates that the penalty leaves free. A free intercept has
   * only the loss's, however large λ is, and that is about the share of the rarer class.
   */
  private static final double FREE_CURVATURE = 1e-4;

  private final double tolerance;
  private final double aim;
  private final int iterationsWanted;
  private final double regularization;
  private final boolean certified;
  private final boolean gradientOnly;
  private double reference;
  private double value;
  private double gradientNorm;
  private int lastMiss = -1;

  StoppingRule(Traits traits, MethodKind method, SolverOptions options) {
    boolean declared = traits.regularization() == 0 && traits.weakConvexity() == 0;
    double lambda = declared ? options.strongConvexity() : traits.regularization();
    certified = lambda > 0 && (declared || traits.stronglyConvex());
    regularization = certified ? lambda : Math.min(lambda, FREE_CURVATURE);
    tolerance = options.tolerance();
    gradientOnly = options.gradientRule() > 0;
    aim = certified && !gradientOnly ? method.toleranceShare() * tolerance : tolerance;
    iterationsWanted = Math.max(1, options.gradientRule());
    reference = traits.referenceGradientNorm();
  }

  /** Takes in an iterate, possibly one seen before, and returns whether the run may end there. */
  boolean isMet(int iteration, double value, double gradientNorm) {
    this.value = value;
    this.gradientNorm = gradientNorm;
    if (Double.isNaN(reference) && Double.isFinite(gradientNorm)) {
      reference = gradientNorm;
    }
    if (!(error() <= aim)) {
      lastMiss = iteration;
    } else if (lastMiss == iteration) {
      lastMiss--;
    }
    return Double.isFinite(value)
        && (gradientNorm == 0 || iteration - lastMiss >= iterationsWanted);
  }

  /** Returns whether the gap is proved within the tolerance, even if short of the aim. */
  boolean isCertified() {
    return certified && !gradientOnly && gapBound() <= tolerance;
  }

  private double error() {
    if (gradientOnly || regularization == 0) {
      return relativeGradientNorm();
    }
    // With a free intercept the bound is no proof, but it keeps a large first gradient from
    // flattering the run.
    return certified ? gapBound() : Math.max(relativeGradientNorm(), gapBound());
  }

  /** f − f* ≤ ‖∇f‖²/(2λ), divided by the smallest |f*| that this allows. */
  private double gapBound() {
    double gap = gradientNorm / (2 * regularization) * gradientNorm;
    double smallestOptimum = value > 0 ? value - gap : -value;
    if (gap == 0) {
      return 0;
    }
    return smallestOptimum > 0 ? gap / smallestOptimum : Double.POSITIVE_INFINITY;
  }

  double referenceGradientNorm() {
    return reference;
  }

  double relativeGradientNorm() {
    return gradientNorm == 0 ? 0 : gradientNorm / reference;
  }

  OptionalDouble relativeGap() {
    return certified ? OptionalDouble.of(gapBound()) : OptionalDouble.empty();
  }

  Comparison comparison() {
    String measure = "relative gradient norm";
    if (!gradientOnly && regularization > 0 && (certified || gapBound() > relativeGradientNorm())) {
      measure = certified ? "relative gap bound" : "relative gap estimate";
    }
    return new Comparison(measure, error(), tolerance);
  }
}
