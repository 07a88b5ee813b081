package io.dpgd.losses.internal.workingset;

import java.util.function.BooleanSupplier;

/** One worker's scratch space for a round: it chooses a working set, and how far to solve it. */
final class Round {
  /** The set's gap falls by this factor, after which the rows outside it are the larger part. */
  private static final double REDUCTION = 0.01;

  /** The first set is only a sample, and is not worth solving well. */
  private static final double FIRST_REDUCTION = 0.2;

  /** Nor is a set worth solving far below the gap of the rows that did not fit in. */
  private static final double BELOW_OUTSIDE = 0.05;

  /** A goal within this factor of the permitted gap is replaced by one that ends the run. */
  private static final double REACH = 15;

  private static final int MOST_DOUBLINGS = 12;

  final Survey survey;

  private final Selection selection = new Selection();
  private final WorkingSet set;
  private final SetSolver solver;

  Round(PreparedRows rows) {
    survey = new Survey(rows);
    set = new WorkingSet(rows);
    solver = new SetSolver(set);
  }

  /** Improves the problem last surveyed, toward a gap that is permitted. */
  void improve(
      DualState state, double permitted, int triesInVain, long seed, BooleanSupplier mustStop) {
    boolean first = survey.support == 0;
    if (first) {
      selection.sample(state, survey, set);
    } else {
      selection.grow(state, survey, permitted, set);
    }
    double inside = survey.estimate - selection.leftOut;
    double goal =
        Math.max(
            (first ? FIRST_REDUCTION : REDUCTION) * inside,
            BELOW_OUTSIDE * Math.min(inside, selection.leftOut));
    if (goal < REACH * permitted) {
      goal = Math.min(permitted, survey.estimate) / 2;
    }
    // Rounds in vain mean that the set's own estimates flatter it, or else that the spring swings.
    double caution = Math.pow(2, Math.min(Math.max(0, triesInVain - 2), MOST_DOUBLINGS));
    set.seed(seed);
    solver.solve(state, goal * Math.pow(0.1, triesInVain), caution, mustStop);
    set.commit(state);
  }
}
