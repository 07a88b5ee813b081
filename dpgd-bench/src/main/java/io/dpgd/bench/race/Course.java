package io.dpgd.bench.race;

import io.dpgd.core.SolverOptions;
import io.dpgd.losses.Intercept;
import io.dpgd.models.Trainer;
import io.dpgd.models.internal.Words;
import java.util.List;

/**
 * An objective, and how each side is told to minimise it.
 *
 * @param intercept whether there is a penalised intercept, LIBLINEAR's {@code -B 1}
 */
record Course(RaceLoss loss, double c, boolean intercept) {
  private Intercept interceptMode() {
    return intercept ? Intercept.PENALIZED : Intercept.NONE;
  }

  Trainer trainer(double tolerance, int threads) {
    return Trainer.of(loss.loss)
        .withC(c)
        .withL1Ratio(loss.l1 ? 1 : 0)
        .withIntercept(interceptMode())
        .withOptions(SolverOptions.defaults().withTolerance(tolerance))
        .withThreads(threads);
  }

  /** Returns the flags of {@code dpgd train}, but for C. */
  List<String> dpgdFlags() {
    String penalty = loss.l1 ? "l1" : "l2";
    return List.of(
        "--loss", loss.loss.name(), "--penalty", penalty, "--intercept", Words.id(interceptMode()));
  }

  List<String> liblinearFlags(int solver) {
    return List.of("-s", "" + solver, "-c", "" + c, "-B", intercept ? "1" : "-1");
  }
}
