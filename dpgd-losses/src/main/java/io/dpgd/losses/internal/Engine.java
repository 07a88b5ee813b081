package io.dpgd.losses.internal;

import io.dpgd.losses.Backend;
import io.dpgd.losses.internal.lockstep.LockstepEngine;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A way to solve many problems on one matrix. A problem's result never depends on the threads. */
public interface Engine {
  /**
   * Returns the part of a plan that this engine cannot serve, in words, or null if there is none.
   */
  @Nullable String objection(FitPlan plan);

  /**
   * Solves every task for every penalty, and returns the back end used.
   *
   * <p>After a cancellation or an interrupt, running tasks finish as cancelled, and tasks and
   * stages that had not begun are never called.
   */
  Backend fit(FitPlan plan, int taskCount, IntFunction<FitTask> tasks);

  /** Returns roughly how many bytes of solver state one problem in flight takes. */
  long bytesPerProblem(FitPlan plan);

  /** Returns the first engine that serves a plan, or refuses the plan by name. */
  static Engine choose(FitPlan plan) {
    String objection = null;
    for (Engine engine : List.<Engine>of(new LockstepEngine())) {
      objection = engine.objection(plan);
      if (objection == null) {
        return engine;
      }
    }
    throw new IllegalArgumentException(objection);
  }
}
