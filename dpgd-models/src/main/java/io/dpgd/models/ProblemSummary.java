package io.dpgd.models;

import io.dpgd.core.Status;
import io.dpgd.models.internal.model.ProblemOutcome;
import io.dpgd.sparse.internal.Spelling;
import java.util.OptionalDouble;

/** How one optimisation problem ended: one output of a model, or a whole softmax model. */
public final class ProblemSummary {
  private final ProblemOutcome outcome;

  ProblemSummary(ProblemOutcome outcome) {
    this.outcome = outcome;
  }

  /** Returns the label on the positive side, or the empty string for softmax and regression. */
  public String label() {
    return outcome.label();
  }

  /** Returns why the solver stopped. */
  public Status status() {
    return outcome.status();
  }

  /**
   * Tells whether it was solved {@linkplain Trainer#withApproximation approximately}. Its status is
   * then {@link Status#OUT_OF_BUDGET}, and its objective and gradient are not known.
   */
  public boolean isApproximate() {
    return outcome.isApproximate();
  }

  /**
   * Returns "converged", "approximate", or else the cause with the achieved and wanted accuracy.
   */
  public String message() {
    return outcome.message();
  }

  /**
   * Returns the mean loss plus the penalty; NaN if the problem is approximate, or was cancelled
   * before it began.
   */
  public double objective() {
    return outcome.objective();
  }

  /** Returns a proved bound on the objective's relative distance from its minimum, if any. */
  public OptionalDouble relativeGap() {
    double gap = outcome.relativeGap();
    return Double.isNaN(gap) ? OptionalDouble.empty() : OptionalDouble.of(gap);
  }

  /**
   * Returns an estimate of that distance, if the problem converged on one: it has no bound, or
   * rounding kept its bound above the tolerance. For a sample of approximate problems, it is the
   * distance from an exact solution.
   */
  public OptionalDouble relativeGapEstimate() {
    double gap = outcome.relativeGapEstimate();
    return Double.isNaN(gap) ? OptionalDouble.empty() : OptionalDouble.of(gap);
  }

  /** Returns the last gradient norm relative to the first. */
  public double relativeGradientNorm() {
    return outcome.relativeGradientNorm();
  }

  /** Returns the number of iterations. */
  public int iterations() {
    return outcome.iterations();
  }

  /** Returns how often the objective was evaluated. */
  public long valueEvaluations() {
    return outcome.valueEvaluations();
  }

  /** Returns how often the gradient was evaluated. */
  public long gradientEvaluations() {
    return outcome.gradientEvaluations();
  }

  @Override
  public String toString() {
    return label().isEmpty() ? message() : "label " + Spelling.quote(label()) + ": " + message();
  }
}
