package io.dpgd.losses;

import io.dpgd.core.Objective;
import io.dpgd.core.Solver;
import io.dpgd.core.SolverOptions;
import io.dpgd.losses.internal.FitPlan;
import io.dpgd.losses.internal.Formulation;
import io.dpgd.losses.internal.lockstep.CachedObjective;
import io.dpgd.losses.internal.loss.LossKind;
import io.dpgd.sparse.DesignMatrix;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The objective of a linear model: (1/n) Σ weightᵢ·loss(aᵢ·w, yᵢ) + penalty(w).
 *
 * <p>A point holds one weight for each column and then the intercept, if there is one; for softmax,
 * that again for each class. A {@link Solver} given this objective works from cached margins, and
 * takes the preconditioner and the convexity constants from the loss and the penalty.
 *
 * <p>Thread-safe until it is closed. Not for users to implement: methods may be added.
 */
public interface LinearObjective extends Objective, AutoCloseable {
  /**
   * Starts an objective.
   *
   * @param targets one for each row, copied: ±1 for a binary loss, a class number from 0 for
   *     softmax, and any finite value for regression
   */
  static Builder builder(DesignMatrix matrix, double[] targets, Loss loss) {
    return new Builder(matrix, targets.clone(), loss);
  }

  /** Returns the length of a point. */
  int dimension();

  /** Returns the back end in use, which is never {@link Backend#AUTO}. */
  Backend backend();

  /** Releases any native memory. */
  @Override
  void close();

  /** Collects the parts of an objective. Not thread-safe. */
  final class Builder {
    private final DesignMatrix matrix;
    private final double[] targets;
    private final Loss loss;
    private Penalty penalty;
    private Intercept intercept = Intercept.PENALIZED;
    private double @Nullable [] rowWeights;
    private Backend backend = Backend.AUTO;
    private int threads = Runtime.getRuntime().availableProcessors();

    private Builder(DesignMatrix matrix, double[] targets, Loss loss) {
      this.matrix = matrix;
      this.targets = targets;
      this.loss = Objects.requireNonNull(loss, "loss");
      penalty = Penalty.l2(1.0 / Math.max(1, matrix.rows()));
    }

    /** Sets the penalty. Default L2 with λ = 1/n. */
    public Builder penalty(Penalty penalty) {
      this.penalty = Objects.requireNonNull(penalty, "penalty");
      return this;
    }

    /** Sets the intercept mode. Default {@link Intercept#PENALIZED}. */
    public Builder intercept(Intercept intercept) {
      this.intercept = Objects.requireNonNull(intercept, "intercept");
      return this;
    }

    /** Sets a finite weight of at least 0 for each row. Default 1. */
    public Builder rowWeights(double[] weights) {
      rowWeights = weights.clone();
      return this;
    }

    /** Sets the back end. Default {@link Backend#AUTO}. */
    public Builder backend(Backend backend) {
      this.backend = Objects.requireNonNull(backend, "backend");
      return this;
    }

    /** Sets the most threads to use, which does not change any result. Default all cores. */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /**
     * Returns the objective.
     *
     * @throws IllegalArgumentException naming the first row whose target or weight is invalid
     */
    public LinearObjective build() {
      int outputs = 1;
      if (LossKind.of(loss).couplesClasses()) {
        outputs = 2;
        for (double target : targets) {
          outputs = Math.max(outputs, (int) (target + 1));
        }
      }
      FitPlan plan =
          new FitPlan(
              matrix,
              loss,
              outputs,
              List.of(penalty),
              Formulation.overRows(intercept, 1),
              Solver.ACCELERATED,
              SolverOptions.defaults(),
              backend,
              threads);
      return new CachedObjective(plan, targets, rowWeights);
    }
  }
}
