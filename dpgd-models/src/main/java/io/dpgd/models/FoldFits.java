package io.dpgd.models;

import io.dpgd.core.Result;
import io.dpgd.core.Status;
import io.dpgd.losses.Penalty;
import io.dpgd.losses.internal.Engine;
import io.dpgd.losses.internal.FitPlan;
import io.dpgd.losses.internal.FitTask;
import io.dpgd.sparse.DesignMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/**
 * Solves every problem of every fold along a path of penalties. A held-out row stays in the matrix
 * with the weight 0, so the solver's own margins are its predictions.
 */
final class FoldFits {
  private final Workload workload;
  private final Settings settings;
  private final Targets targets;
  private final int[] assignment;
  private final int folds;
  private final double[] grid;
  private final List<Penalty> path = new ArrayList<>();
  private final List<HeldOut> predictions = new ArrayList<>();
  private final ProblemSummary[][] summaries;
  private String backend = "";

  /** A grid of the one value NaN stands for the penalty of the settings. */
  FoldFits(Workload workload, Settings settings, int[] assignment, int folds, double[] grid) {
    this.workload = workload;
    this.settings = settings;
    this.assignment = assignment;
    this.folds = folds;
    this.grid = grid;
    targets = workload.targets();
    for (double c : grid) {
      int rows = targets.rows();
      path.add(Double.isNaN(c) ? settings.penalty(rows) : Settings.penaltyOf(c, rows));
      predictions.add(new HeldOut(targets));
    }
    summaries = new ProblemSummary[grid.length][Math.multiplyExact(folds, targets.problems())];
  }

  List<Validation> run() {
    if (workload.learnsFeatures()) {
      for (int fold = 0; fold < folds; fold++) {
        boolean[] heldOut = new boolean[assignment.length];
        for (int row : rowsOf(fold)) {
          heldOut[row] = true;
        }
        solve(workload.design(heldOut).matrix(), fold, 1);
      }
    } else {
      solve(workload.design(null).matrix(), 0, folds);
    }
    List<String> warnings = Folds.warnings(targets, folds);
    List<Validation> validations = new ArrayList<>();
    for (int stage = 0; stage < grid.length; stage++) {
      TrainingSummary fits =
          new TrainingSummary(
              Arrays.asList(summaries[stage]), backend, targets.notes(), OptionalDouble.empty());
      validations.add(new Validation(grid[stage], predictions.get(stage).evaluate(warnings), fits));
    }
    return List.copyOf(validations);
  }

  private void solve(DesignMatrix matrix, int firstFold, int foldCount) {
    FitPlan plan = workload.plan(matrix, path, false);
    int problems = targets.problems();
    backend =
        Words.id(
            Engine.choose(plan)
                .fit(
                    plan,
                    foldCount * problems,
                    index -> task(plan, firstFold + index / problems, index % problems)));
    Interrupts.check();
    for (int k = firstFold * problems; k < (firstFold + foldCount) * problems; k++) {
      ProblemSummary last = summaries[grid.length - 1][k];
      if (last == null || last.status() == Status.CANCELLED) {
        throw new CancellationException("cross-validation was cancelled");
      }
    }
  }

  private FitTask task(FitPlan plan, int fold, int index) {
    int[] heldOut = rowsOf(fold);
    RowWeighting weighting = new RowWeighting(targets, settings.classWeights, weights(heldOut));
    return new ProblemTask(targets, weighting, index) {
      @Override
      public void finished(int stage, Result result, double[] weights, double[] margins) {
        predictions.get(stage).add(problem, plan.outputs(), heldOut, margins);
        String label = targets.task().problemLabel(targets.labels(), problem);
        summaries[stage][fold * targets.problems() + problem] = ProblemSummary.of(label, result);
        workload.countSolved();
      }
    };
  }

  private int[] rowsOf(int fold) {
    return IntStream.range(0, assignment.length).filter(row -> assignment[row] == fold).toArray();
  }

  /**
   * The fitter divides the loss by all n rows. With λ = 1/(C·n) that cancels, and C means what it
   * would on the training rows alone; a fixed penalty needs the mean over those rows restored.
   */
  private double[] weights(int[] heldOut) {
    int rows = assignment.length;
    double scale = Double.isNaN(grid[0]) ? (double) rows / (rows - heldOut.length) : 1;
    double[] own = workload.rowWeights();
    double[] weights = new double[rows];
    Arrays.setAll(weights, row -> own == null ? scale : scale * own[row]);
    for (int row : heldOut) {
      weights[row] = 0;
    }
    return weights;
  }
}
