package io.dpgd.losses.internal.workingset;

import io.dpgd.core.Progress;
import io.dpgd.core.SolverOptions;
import io.dpgd.core.Status;
import io.dpgd.core.internal.Arguments;
import io.dpgd.core.internal.Comparison;
import io.dpgd.core.internal.Outcome;
import io.dpgd.losses.internal.FitPlan;
import io.dpgd.losses.internal.FitTask;
import io.dpgd.losses.internal.TaskQueue;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One task on its way through the plan's penalties. An iteration is a round: score all rows,
 * measure the gap, and improve a working set.
 */
final class DualRun implements Progress, BooleanSupplier {

  /** This many rounds without a smaller gap mean that only rounding is left. */
  private static final int PATIENCE = 25;

  private static final double MOST_CAUTION = 1e4;

  /** Where the two points stand to each other. */
  private enum Start {
    /** The weights are a caller's, and α is not yet set. */
    GIVEN,
    /** The two agree, but may be far from the right size. */
    UNSCALED,
    READY
  }

  final DualState state;

  private final FitPlan plan;
  private final TaskQueue queue;
  private final FitTask task;
  private final int index;
  private final Round round;
  private final Survey survey;
  private Start start = Start.READY;
  private int stage;
  private double lambda;
  private long began;
  private int iterations;
  private int reported;
  private int passes;
  private double bestGap;
  private int roundsInVain;
  private boolean realigned;
  private double caution = 1;

  /** In the plan's scale, where it does not depend on λ. */
  private final double firstGradientNorm;

  DualRun(FitPlan plan, TaskQueue queue, int index, FitTask task, DualState state, Round round) {
    this.plan = plan;
    this.queue = queue;
    this.index = index;
    this.task = task;
    this.state = state;
    this.round = round;
    survey = round.survey;
    begin();
    firstGradientNorm = lambda * survey.firstGradientNorm(state);
    double[] given = task.start();
    if (given != null) {
      state.startAt(plan.checkPoint(Arguments.requirePoint(given)));
      start = Start.GIVEN;
    }
  }

  private void begin() {
    lambda = plan.penalties().get(stage).weight();
    state.setLambda(lambda);
    began = System.nanoTime();
    iterations = 0;
    reported = -1;
    passes = 0;
    bestGap = Double.POSITIVE_INFINITY;
    roundsInVain = 0;
  }

  /** Returns whether the scores are those of the weights, as they are at zero. */
  boolean isScored() {
    return start == Start.READY && passes == 0;
  }

  /** Takes fresh scores. Returns true if it wants them again, and false once it has finished. */
  boolean advance(double[] scratch) {
    while (true) {
      look();
      Ending ending = verdict();
      if (reported < iterations && !queue.isCancelled()) {
        reported = iterations;
        queue.proceed(this);
        ending = ending != null ? ending : verdict();
      }
      if (ending == null) {
        improve();
        return true;
      }
      deliver(ending, scratch);
      if (queue.isCancelled() || ++stage == plan.penalties().size()) {
        return false;
      }
      begin();
      start = start == Start.GIVEN ? start : Start.UNSCALED;
    }
  }

  private void look() {
    if (start == Start.GIVEN) {
      for (int row = 0; row < state.alpha.length; row++) {
        state.alpha[row] = state.wanted(row, state.products[row] + state.intercept);
      }
    } else if (start == Start.UNSCALED) {
      state.rescale();
      start = Start.READY;
    }
    passes++;
    survey.take(state);
    roundsInVain = survey.estimate < 0.9 * bestGap ? 0 : roundsInVain + 1;
    bestGap = Math.min(bestGap, survey.estimate);
  }

  private record Ending(Status status, String cause) {}

  private @Nullable Ending verdict() {
    SolverOptions options = plan.options();
    if (queue.isCancelled()) {
      return new Ending(Status.CANCELLED, "cancelled");
    }
    if (!Double.isFinite(survey.value)) {
      return new Ending(Status.NUMERICAL_FAILURE, "the objective is not finite");
    }
    if (looksSolved() && gapBound() <= options.tolerance()) {
      return new Ending(Status.CONVERGED, "converged");
    }
    if (iterations >= options.maxIterations()) {
      return new Ending(Status.OUT_OF_BUDGET, "reached the iteration limit");
    }
    if (isOutOfTime()) {
      return new Ending(Status.OUT_OF_BUDGET, "reached the time limit");
    }
    boolean stalled = roundsInVain > PATIENCE && options.tolerance() > 0;
    return stalled ? new Ending(Status.NUMERICAL_FAILURE, "progress has stopped") : null;
  }

  private double permitted() {
    return plan.options().tolerance() * Math.max(0, survey.value - survey.estimate);
  }

  private boolean looksSolved() {
    return survey.estimate <= permitted();
  }

  private boolean isOutOfTime() {
    Duration limit = plan.options().timeLimit().orElse(null);
    return limit != null && seconds() > limit.getSeconds() + limit.getNano() / 1e9;
  }

  private void improve() {
    if (start == Start.GIVEN) {
      survey.realign(state);
      start = Start.UNSCALED;
      return;
    }
    iterations++;
    // Rounding in single precision has built up, and is now the larger part of the gap.
    realigned = !realigned && looksSolved() && survey.drift > survey.estimate;
    if (realigned) {
      survey.realign(state);
      return;
    }
    caution = roundsInVain > 1 ? Math.min(4 * caution, MOST_CAUTION) : Math.max(1, caution / 2);
    round.improve(state, permitted(), caution, iterations, this);
  }

  /** Returns whether the working set should give up. */
  @Override
  public boolean getAsBoolean() {
    return queue.isCancelled() || isOutOfTime();
  }

  private void deliver(Ending ending, double[] scores) {
    boolean last = stage == plan.penalties().size() - 1;
    double[] weights = last ? state.point() : point();
    for (int row = 0; row < scores.length; row++) {
      scores[row] = state.products[row] + state.intercept;
    }
    Comparison comparison =
        new Comparison("relative gap bound", gapBound(), plan.options().tolerance());
    task.finished(
        stage,
        new Outcome(this, ending.status, ending.cause, comparison, weights),
        weights,
        scores);
  }

  private double gapBound() {
    survey.certify(state);
    double least = survey.value - survey.gap;
    return survey.gap == 0 ? 0 : least > 0 ? survey.gap / least : Double.POSITIVE_INFINITY;
  }

  @Override
  public int problem() {
    return index;
  }

  @Override
  public int iterations() {
    return iterations;
  }

  @Override
  public double[] point() {
    return state.point().clone();
  }

  @Override
  public double value() {
    return lambda * survey.value;
  }

  @Override
  public double gradientNorm() {
    survey.certify(state);
    return lambda * survey.gradientNorm;
  }

  @Override
  public double relativeGradientNorm() {
    return gradientNorm() == 0 ? 0 : gradientNorm() / firstGradientNorm;
  }

  @Override
  public OptionalDouble relativeGap() {
    return OptionalDouble.of(gapBound());
  }

  @Override
  public double step() {
    return 0;
  }

  @Override
  public long valueEvaluations() {
    return passes;
  }

  @Override
  public long gradientEvaluations() {
    return passes;
  }

  @Override
  public double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }
}
