package io.dpgd.spark.internal.driver;

import static io.dpgd.core.internal.Arguments.require;

import io.dpgd.core.Solver;
import io.dpgd.core.SolverOptions;
import io.dpgd.losses.Loss;
import io.dpgd.losses.Penalty;
import io.dpgd.losses.internal.Formulation;
import io.dpgd.losses.internal.loss.LossKind;
import io.dpgd.losses.internal.loss.PenaltyKind;
import org.jspecify.annotations.Nullable;

/**
 * What to fit, whether asked for through Params or on the command line.
 *
 * @param penalty replaces {@code c} unless null
 * @param depth the levels of the aggregation tree
 */
public record FitSettings(
    Loss loss,
    double c,
    @Nullable Penalty penalty,
    Formulation formulation,
    Solver solver,
    SolverOptions options,
    int depth) {
  public FitSettings {
    require(c > 0 && Double.isFinite(c), "C", "positive and finite", c);
    require(depth >= 2, "the aggregation depth", "at least 2", depth);
    requireSupported(loss, penalty == null ? PenaltyKind.L2 : PenaltyKind.of(penalty));
  }

  /** Refuses by name what has no gradient, which is all that executors compute. */
  public static void requireSupported(Loss loss, PenaltyKind penalty) {
    if (!LossKind.of(loss).isSmooth() || !penalty.isSmooth()) {
      String part = penalty.isSmooth() ? loss.name() + " loss" : penalty.id() + " penalty";
      throw new IllegalArgumentException(
          "Spark cannot fit the " + part + ", which has no gradient; train it on one machine");
    }
  }
}
