package io.dpgd.models.internal.selection;

import io.dpgd.core.Result;
import io.dpgd.core.Status;
import io.dpgd.losses.Penalty;
import io.dpgd.losses.internal.FitPlan;
import io.dpgd.losses.internal.FitTask;
import io.dpgd.losses.internal.dispatch.Fitter;
import io.dpgd.models.Thresholds;
import io.dpgd.models.internal.Words;
import io.dpgd.models.internal.features.RowBuffer;
import io.dpgd.models.internal.model.ProblemOutcome;
import io.dpgd.models.internal.model.TrainingOutcome;
import io.dpgd.models.internal.model.Tuning;
import io.dpgd.models.internal.model.Weights;
import io.dpgd.models.internal.training.DataEncoder;
import io.dpgd.models.internal.training.Problems;
import io.dpgd.models.internal.training.Provenance;
import io.dpgd.models.internal.training.Solutions;
import io.dpgd.models.internal.training.TrainerSettings;
import io.dpgd.models.internal.training.Training;
import io.dpgd.models.internal.training.Workload;
import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.Backing;
import io.dpgd.sparse.internal.CsrArrays;
import io.dpgd.sparse.internal.Interrupts;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Solves every problem of some folds along a path of penalties. A held-out row stays in the matrix
 * with the weight 0, so the solver's own margins are its predictions. Rows from other data are
 * scored with the weights.
 */
public final class FoldFits {
  private final Workload workload;
  private final TrainerSettings settings;
  private final HeldOutRows rows;

  public FoldFits(Workload workload, HeldOutRows rows) {
    this.workload = workload;
    this.rows = rows;
    settings = workload.settings();
  }

  /** Returns a stage for each C, unless the heap cannot hold the scores that a request needs. */
  public List<Stage> stages(double[] grid, TuningRequest request) {
    workload.heap().reserve(grid.length * request.countScores(rows) * Float.BYTES);
    return Arrays.stream(grid).mapToObj(c -> new Stage(c, rows, !request.isEmpty())).toList();
  }

  /** Solves all folds. Those that have the same features share one fit. */
  public void solve(List<Stage> path) {
    int together = workload.encoder().learnsFeatures() ? 1 : rows.folds();
    path.forEach(stage -> stage.heldOut.extendTo(rows.folds()));
    for (int fold = 0; fold < rows.folds(); fold += together) {
      solve(path, fold, together, encode(fold));
    }
  }

  /** Solves the next fold, whose features are given. */
  public void solve(List<Stage> path, int fold, DataEncoder.Encoded encoded) {
    path.forEach(stage -> stage.heldOut.extendTo(fold + 1));
    solve(path, fold, 1, encoded);
  }

  private void solve(List<Stage> path, int firstFold, int folds, DataEncoder.Encoded encoded) {
    if (settings.approximate || settings.limitsSize()) {
      for (int fold = firstFold; fold < firstFold + folds; fold++) {
        for (Stage stage : path) {
          scoreModel(stage, fold, encoded);
        }
      }
    } else {
      new Fit(path, encoded).solve(firstFold, folds);
    }
  }

  /**
   * Trains a whole model and scores the fold with it, where the margins of a fit would not describe
   * it.
   */
  private void scoreModel(Stage stage, int fold, DataEncoder.Encoded encoded) {
    Solutions fit =
        new Solutions(
            workload, encoded, weightsOf(fold), lossScale(fold, stage), penalty(stage), null);
    // What the final model will learn from the folds takes room in its file.
    double[] zeros = new double[rows.targets.decision().outputs()];
    Tuning room =
        settings.thresholds == Thresholds.NONE ? Tuning.NONE : Tuning.NONE.withCuts(zeros);
    Training.Trained trained =
        new Training(
                workload,
                Provenance.start(settings.loss),
                settings.calibrate ? room.withCalibration(zeros, zeros) : room)
            .finish(fit, false);
    TrainingOutcome outcome = Objects.requireNonNull(trained.model().outcome());
    stage.note(outcome.solvers(), outcome.backend());
    for (int problem = 0; problem < workload.problems(); problem++) {
      stage.outcomes[fold * workload.problems() + problem] = outcome.problems().get(problem);
    }
    requireSolved(stage, fold, 1);
    Weights weights = trained.model().weights();
    stage.nonzeros.addAndGet(weights.nonzeros());
    DesignMatrix source =
        rows.split.validation() == null
            ? trained.encoded().matrix()
            : workload.encoder().encodeOther(rows.source, trained.encoded());
    CsrArrays matrix = Backing.of(source.toCsr());
    RowBuffer buffer = new RowBuffer(1024);
    double[][] scores = new double[1][zeros.length];
    for (int row = rows.start(fold); row < rows.start(fold + 1); row++) {
      Interrupts.check();
      buffer.clear();
      for (int k = matrix.rowStarts()[rows.positions[row]];
          k < matrix.rowStarts()[rows.positions[row] + 1];
          k++) {
        buffer.add(matrix.indices()[k], matrix.values()[k]);
      }
      buffer.endRow();
      weights.score(buffer, scores);
      stage.heldOut.addRow(row, scores[0]);
    }
  }

  private Penalty penalty(Stage stage) {
    int all = rows.assignment.length;
    return Double.isNaN(stage.c()) ? settings.penalty(all) : settings.penaltyOf(stage.c(), all);
  }

  private double[] weightsOf(int fold) {
    double[] own = workload.rowWeights();
    double[] weights = new double[rows.assignment.length];
    Arrays.setAll(weights, row -> rows.assignment[row] == fold ? 0 : own == null ? 1 : own[row]);
    return weights;
  }

  /**
   * The fitter divides the loss by all n rows. With λ = 1/(C·n) that cancels, and C means what it
   * would on the training rows alone; a fixed penalty needs the mean over those rows restored.
   */
  private double lossScale(int fold, Stage stage) {
    long kept = Arrays.stream(rows.assignment).filter(other -> other != fold).count();
    return Double.isNaN(stage.c()) ? (double) rows.assignment.length / kept : 1;
  }

  private void requireSolved(Stage stage, int firstFold, int folds) {
    Interrupts.check();
    for (int k = firstFold * workload.problems();
        k < (firstFold + folds) * workload.problems();
        k++) {
      ProblemOutcome last = stage.outcomes[k];
      if (last == null || last.status() == Status.CANCELLED) {
        throw new CancellationException("cross-validation was cancelled");
      }
    }
  }

  /** Encodes the training data, with nothing learnt from a fold's rows. */
  public DataEncoder.Encoded encode(int fold) {
    boolean[] heldOut = new boolean[rows.assignment.length];
    for (int row = 0; row < heldOut.length; row++) {
      heldOut[row] = rows.assignment[row] == fold;
    }
    return workload.encoder().encode(heldOut);
  }

  /** One call of the fitter. */
  private final class Fit {
    private final List<Stage> path;
    private final DataEncoder.Encoded encoded;
    private final Fitter fitter;
    private final FitPlan plan;
    private final @Nullable FitPlan validation;
    private @Nullable Problems latest;
    private int latestFold;

    Fit(List<Stage> path, DataEncoder.Encoded encoded) {
      this.path = path;
      this.encoded = encoded;
      fitter =
          workload.fitter(
              encoded.matrix(), path.stream().map(FoldFits.this::penalty).toList(), false);
      plan = fitter.plan();
      validation =
          rows.split.validation() == null
              ? null
              : plan.on(workload.encoder().encodeOther(rows.source, encoded));
    }

    void solve(int firstFold, int folds) {
      int problems = workload.problems();
      Fitter.Report report =
          fitter.fit(
              folds * problems, index -> task(firstFold + index / problems, index % problems));
      path.forEach(stage -> stage.note(report.solvers(), Words.id(report.backend())));
      requireSolved(path.get(path.size() - 1), firstFold, folds);
    }

    private FitTask task(int fold, int index) {
      return new Problems.Task(problems(fold), index) {
        @Override
        public boolean keepsWeights() {
          return false;
        }

        @Override
        public void finished(int position, Result result, double[] weights, double[] margins) {
          Stage stage = path.get(position);
          double[] scores = validation == null ? margins : validation.scores(weights);
          for (int k = 0; k < plan.outputs(); k++) {
            stage.heldOut.add(fold, problem + k, scores, k * rows.source.rows());
          }
          String label = rows.targets.decision().problemLabel(problem);
          stage.outcomes[fold * workload.problems() + problem] = ProblemOutcome.of(label, result);
          stage.nonzeros.addAndGet(nonzeros(weights));
          workload.solved().increment();
        }
      };
    }

    /** Tasks are asked for in order, so keeping one fold lets nearly all its problems share it. */
    private synchronized Problems problems(int fold) {
      if (latest == null || latestFold != fold) {
        latest = new Problems(workload, encoded, weightsOf(fold), lossScale(fold, path.get(0)));
        latestFold = fold;
      }
      return latest;
    }

    private long nonzeros(double[] weights) {
      long count = 0;
      for (int start = 0; start < weights.length; start += plan.width()) {
        for (int j = start, end = start + plan.matrix().columns(); j < end; j++) {
          count += weights[j] != 0 ? 1 : 0;
        }
      }
      return count;
    }
  }
}
