package io.dpgd.losses.internal;

import io.dpgd.losses.Backend;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** A way to solve many problems on one matrix. A problem's result never depends on the threads. */
public interface Engine {
  /** Returns whether it can solve a plan that has one penalty. */
  boolean supports(FitPlan plan);

  /**
   * Returns whether it is likely to be quicker than the general engine, on a plan that both
   * support.
   */
  default boolean excels(FitPlan plan, Supplier<MatrixSketch> sketch) {
    return false;
  }

  /** Returns what a model records of the method, such as its "solver". */
  Map<String, String> describe(FitPlan plan);

  /**
   * Solves every task for every penalty, and returns the back end used.
   *
   * <p>After a cancellation or an interrupt, running tasks finish as cancelled, and tasks and
   * stages that had not begun are never called.
   */
  Backend fit(FitPlan plan, int taskCount, IntFunction<FitTask> tasks);

  /** Returns roughly how many bytes of solver state one problem in flight takes. */
  long bytesPerProblem(FitPlan plan);
}
