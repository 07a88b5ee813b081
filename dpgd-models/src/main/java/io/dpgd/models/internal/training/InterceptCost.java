package io.dpgd.models.internal.training;

import io.dpgd.core.Result;
import io.dpgd.core.Solver;
import io.dpgd.core.SolverOptions;
import io.dpgd.core.Status;
import io.dpgd.losses.Intercept;
import io.dpgd.losses.Penalty;
import io.dpgd.losses.internal.ColumnScales;
import io.dpgd.losses.internal.FitPlan;
import io.dpgd.losses.internal.FitTask;
import io.dpgd.losses.internal.Formulation;
import io.dpgd.losses.internal.MatrixSketch;
import io.dpgd.losses.internal.dispatch.Fitter;
import io.dpgd.losses.internal.loss.LossKind;
import io.dpgd.losses.internal.loss.PenaltyKind;
import io.dpgd.losses.internal.metric.Moments;
import io.dpgd.models.internal.model.ProblemOutcome;
import io.dpgd.sparse.DenseMatrix;
import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.Interrupts;
import io.dpgd.sparse.internal.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether the penalty on the intercept has cost a model much of its fit. A cheap sign of
 * it nominates one problem, and a short fit with a free intercept then measures the cost.
 */
final class InterceptCost implements FitTask {

  private static final int ITERATIONS = 50;

  /**
   * A predicted fall of this share of the objective, without the intercept's penalty, is a sign.
   */
  private static final double SUSPICIOUS = 0.02;

  /** A fall of this share of a constant prediction's loss, as of 0.05 in R², is worth a warning. */
  private static final double MUCH = 0.05;

  private final FitPlan plan;
  private final double[] targets;
  private final double @Nullable [] rowWeights;
  private final FitTask task;
  private final double[] start;
  private double loss = Double.NaN;

  private InterceptCost(FitPlan plan, FitTask task, double[] start) {
    this.plan = plan;
    this.task = task;
    this.start = start;
    targets = task.targets();
    rowWeights = task.rowWeights();
  }

  /** The problem with the largest intercept so far, and its weights before any pruning. */
  static final class Nominee {
    private int problem;
    private double intercept;
    private double[] weights = new double[0];

    synchronized int problem() {
      return problem;
    }

    /** Of equals the first problem stays, so the order of arrival does not matter. */
    synchronized void offer(FitPlan plan, int candidate, double[] solution) {
      for (int output = 1; plan.formulation().bias() > 0 && output <= plan.outputs(); output++) {
        double size = Math.abs(solution[output * plan.width() - 1]);
        if (weights.length == 0 || size > intercept || (size == intercept && candidate < problem)) {
          problem = candidate;
          intercept = size;
          weights = solution;
        }
      }
    }
  }

  /** Returns the notes, with a warning added if one is due. */
  static List<String> warn(
      List<String> notes,
      FitPlan plan,
      FitTask nominated,
      Nominee nominee,
      ProblemOutcome[] problems) {
    Penalty penalty = plan.penalties().get(0);
    PenaltyKind kind = PenaltyKind.of(penalty);
    double lambda = kind.isSmooth() ? kind.curvature(penalty) : penalty.weight();
    if (plan.formulation().intercept() != Intercept.PENALIZED
        || nominee.weights.length == 0
        || lambda == 0) {
      return notes;
    }
    int problem = nominee.problem;
    if (problems[problem].status() != Status.CONVERGED
        || !isSuspicious(plan, lambda, nominee.intercept, problems[problem].objective())) {
      return notes;
    }
    InterceptCost trial = new InterceptCost(plan, nominated, nominee.weights);
    double penalized = trial.lossAfter(0);
    double free = trial.lossAfter(ITERATIONS);
    if (!(penalized - free > MUCH * trial.constantLoss() && free < (1 - MUCH) * penalized)) {
      return notes;
    }
    List<String> all = new ArrayList<>(notes);
    all.add(
        String.format(
            Locale.ROOT,
            "the penalty on the intercept costs this model much: the mean loss%s is %.3g, and would be %.3g"
                + " without it. Use --intercept free (Intercept.FREE in Java) when targets or features lie far from zero",
            problems.length == 1 ? "" : " of label " + Spelling.quote(problems[problem].label()),
            penalized,
            free));
    return all;
  }

  /** Predicts the fall from one Newton step, as if the columns were independent. */
  private static boolean isSuspicious(
      FitPlan plan, double lambda, double intercept, double objective) {
    DesignMatrix matrix = plan.matrix();
    Moments moments = Moments.of(MatrixSketch.sample(matrix), null, 0, matrix.columns(), false);
    double curvature = LossKind.shape(plan.loss()).curvature();
    double compliance = 1 / curvature;
    for (int j = 0; j < matrix.columns(); j++) {
      compliance +=
          moments.centres[j] * moments.centres[j] / (curvature * moments.variances[j] + lambda);
    }
    // Above 1, the penalty has more say in the intercept than the data has.
    double say = lambda * compliance / (plan.formulation().bias() * plan.formulation().bias());
    double paid = lambda * intercept * intercept / 2;
    // A loss that grows only linearly has no curvature to predict from, but a large bill shows it.
    boolean dear = !plan.loss().isClassification() && paid > SUSPICIOUS * objective;
    return dear || say > 1 || say * paid > SUSPICIOUS * (objective - paid);
  }

  private double lossAfter(int iterations) {
    FitPlan free =
        new FitPlan(
            plan.matrix(),
            plan.loss(),
            plan.outputs(),
            plan.penalties(),
            Formulation.overRows(Intercept.FREE, plan.formulation().bias()),
            Solver.AUTO,
            SolverOptions.defaults().withTolerance(1e-2).withMaxIterations(iterations),
            plan.backend(),
            plan.threads());
    new Fitter(free, null).fit(1, index -> this);
    Interrupts.check();
    return loss;
  }

  private double constantLoss() {
    double[] scores = new double[plan.outputs() * targets.length];
    if (!plan.loss().isClassification()) {
      Moments moments =
          Moments.of(DenseMatrix.of(targets.length, 1, targets), rowWeights, 0, 1, false);
      Arrays.fill(scores, moments.centres[0]);
    }
    return plan.meanLoss(targets, rowWeights, scores);
  }

  @Override
  public double[] targets() {
    return targets;
  }

  @Override
  public double @Nullable [] rowWeights() {
    return rowWeights;
  }

  @Override
  public ColumnScales columnScales() {
    return task.columnScales();
  }

  @Override
  public double[] start() {
    return start;
  }

  @Override
  public void finished(int stage, Result result, double[] weights, double[] margins) {
    loss = plan.meanLoss(targets, rowWeights, margins);
  }
}
