package io.dpgd.core;

import java.util.OptionalDouble;

/** The state of a run at one iterate. Not for users to implement: methods may be added. */
public interface Progress {
  /** Returns this problem's position among those solved together; 0 for a lone problem. */
  int problem();

  /** Returns the number of iterations done; 0 at the starting point. */
  int iterations();

  /** Returns a copy of the iterate. */
  double[] point();

  /** Returns the objective's value. */
  double value();

  /** Returns the Euclidean norm of the gradient. */
  double gradientNorm();

  /** Returns the gradient norm divided by the one at the start. */
  double relativeGradientNorm();

  /**
   * Returns an upper bound on (f − f*) / |f*|, possibly infinite; empty unless the objective is
   * known to be strongly convex, or has a duality gap.
   */
  OptionalDouble relativeGap();

  /**
   * Returns an estimate of (f − f*) / |f*|, if the run converged on one for want of a proof.
   * Without convexity, f* is the nearby local minimum. Where f* is zero, the gap is relative to the
   * first value.
   */
  default OptionalDouble relativeGapEstimate() {
    return OptionalDouble.empty();
  }

  /**
   * Returns the step size that led to this iterate, the paper's γ; 0 at the starting point, and for
   * working sets, which have none.
   */
  double step();

  /** Returns how often the objective was evaluated, probes along a ray included. */
  long valueEvaluations();

  /** Returns how often the gradient was evaluated. */
  long gradientEvaluations();

  /** Returns the wall-clock seconds since the run began. */
  double seconds();
}
