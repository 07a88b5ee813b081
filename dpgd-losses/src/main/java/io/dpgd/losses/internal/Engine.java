package io.dpgd.losses.internal;

import io.dpgd.losses.Backend;
import java.util.function.IntFunction;

/**
 * A way to solve many problems on one matrix. A problem's result never depends on the threads.
 *
 * <p>A new engine has a package of its own, an entry in {@code Fitter.ENGINES} and a name in {@code
 * LinearSolver}. If it stops on a duality gap, write its steps as a {@code GapMethod}. A {@code
 * GapRun} then gives it budgets, cancellation, paths of penalties and the allowance for rounding.
 * Check its answers with {@code OracleSweepTests} under {@code -Pslow -Ddpgd.sweep.solver=NAME},
 * and its estimates with {@code dpgd-bench engines}.
 */
public interface Engine {
  /** Returns the name of the solver that it runs for a plan. */
  String name(FitPlan plan);

  /** Returns whether it can solve a plan that has one penalty. */
  boolean supports(FitPlan plan);

  /** Tells whether it applies {@link Turn#columnScales}. If not, it is given scaled values. */
  default boolean scalesColumns() {
    return false;
  }

  /** Says what {@link #supports} asks of a plan, as in "a smooth loss". */
  String needs();

  /**
   * Returns the work that one problem of a supported plan is likely to take. The unit of work is
   * about a nanosecond of one core, and runs count theirs in the same way. The engines' formulas
   * were fitted to the grid of {@code dpgd-bench engines}.
   *
   * @param problems how many would be solved together
   */
  double cost(FitPlan plan, int problems, MatrixSketch matrix, TaskSketch task);

  /**
   * Takes every turn through the plan's penalties, and returns the back end used.
   *
   * <p>After a cancellation or an interrupt, running turns finish as cancelled, and turns and
   * stages that had not begun are never called.
   */
  Backend fit(FitPlan plan, int count, IntFunction<Turn> turns);

  /**
   * Returns the memory that it takes. The nonzeros are given apart from the plan, whose matrix may
   * only stand in for one that is too large to make.
   */
  Footprint footprint(FitPlan plan, long nonzeros);
}
