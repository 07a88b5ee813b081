package io.dpgd.bench.race;

import io.dpgd.core.SolverOptions;
import io.dpgd.losses.Intercept;
import io.dpgd.losses.Loss;
import io.dpgd.models.Trainer;

/** The losses that both sides train, with formulas that share no code with either. */
enum RaceLoss {
  SQUARED_HINGE(Loss.squaredHinge(), 2, 1, 0.2) {
    @Override
    double value(double margin) {
      return margin < 1 ? (1 - margin) * (1 - margin) : 0;
    }

    @Override
    double slope(double margin) {
      return margin < 1 ? -2 * (1 - margin) : 0;
    }
  },
  LOGISTIC(Loss.logistic(), 0, 7, 2) {
    @Override
    double value(double margin) {
      return Math.max(0, -margin) + Math.log1p(Math.exp(-Math.abs(margin)));
    }

    @Override
    double slope(double margin) {
      return -1 / (1 + Math.exp(margin));
    }
  };

  @SuppressWarnings("ImmutableEnumChecker") // Loss is immutable, though not annotated so.
  final Loss loss;

  /** LIBLINEAR's -s for each of its two solvers. */
  final int primal;

  final int dual;

  /** Where the search for the dual solver's loosest -e begins; it goes both ways from there. */
  final double dualStart;

  RaceLoss(Loss loss, int primal, int dual, double dualStart) {
    this.loss = loss;
    this.primal = primal;
    this.dual = dual;
    this.dualStart = dualStart;
  }

  abstract double value(double margin);

  abstract double slope(double margin);

  /** Returns dpgd's side of a race. LIBLINEAR has no intercept by default. */
  Trainer trainer(double tolerance, int threads) {
    SolverOptions options = SolverOptions.defaults().withTolerance(tolerance);
    return Trainer.of(loss).withIntercept(Intercept.NONE).withOptions(options).withThreads(threads);
  }

  static RaceLoss named(String name) {
    for (RaceLoss candidate : values()) {
      if (candidate.loss.name().equals(name)) {
        return candidate;
      }
    }
    throw new IllegalArgumentException(
        "the race has squared-hinge and logistic, not '" + name + "'");
  }
}
