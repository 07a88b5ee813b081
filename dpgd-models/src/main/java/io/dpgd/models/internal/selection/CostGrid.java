package io.dpgd.models.internal.selection;

import io.dpgd.core.Result;
import io.dpgd.losses.internal.FitPlan;
import io.dpgd.losses.internal.MatrixSketch;
import io.dpgd.losses.internal.dispatch.FirstWeight;
import io.dpgd.models.internal.training.DataEncoder;
import io.dpgd.models.internal.training.Problems;
import io.dpgd.models.internal.training.Reweighting;
import io.dpgd.models.internal.training.Workload;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.DesignMatrix;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The values of C that a search tries unless it is given some. */
public final class CostGrid {
  /** The grid always has the powers of 4 up to this, on either side of 1. */
  private static final int USUAL_POWERS = 5;

  /** It also reaches this many beyond those that suit the size of the data's values. */
  private static final int BEYOND_SCALE = 2;

  private static final int FURTHEST_POWER = 24;

  private static final int SPARSE_STEPS = 14;

  /** A fold's slopes differ a little from those of all the rows. */
  private static final double MARGIN = 1.1;

  private CostGrid() {}

  public static double[] of(Workload workload, int folds) {
    double first = workload.settings().l1Ratio > 0 ? firstWithWeight(workload, folds) : 0;
    if (first > 0 && Double.isFinite(first)) {
      double rounded =
          new BigDecimal(first).round(new MathContext(2, RoundingMode.UP)).doubleValue();
      return IntStream.range(0, SPARSE_STEPS)
          .mapToDouble(step -> Math.scalb(rounded, step))
          .toArray();
    }
    int lowest = -USUAL_POWERS;
    int highest = USUAL_POWERS;
    if (!workload.encoder().learnsFeatures() && !workload.settings().normalize) {
      DesignMatrix matrix = workload.data().matrix();
      DesignMatrix sample = MatrixSketch.sample(matrix);
      int power = powerFor(matrix);
      lowest = Math.min(lowest, power - BEYOND_SCALE);
      highest =
          Math.max(
              highest,
              (Reweighting.isMostlyFull(sample) ? powerFor(faintestColumn(sample)) : power)
                  + BEYOND_SCALE);
    }
    return IntStream.rangeClosed(lowest, highest).mapToDouble(CostGrid::cost).toArray();
  }

  /** Returns a power of 4. */
  public static double cost(int power) {
    return Math.scalb(1.0, 2 * power);
  }

  /** Returns the power of 4 at which C suits a matrix as 1 suits rows of unit length. */
  public static int powerFor(DesignMatrix matrix) {
    CsrMatrix sample = MatrixSketch.sample(matrix).toCsr();
    double[] squares =
        IntStream.range(0, sample.rows())
            .mapToDouble(row -> Arrays.stream(sample.rowValues(row)).map(x -> x * x).sum())
            .filter(square -> square > 0)
            .sorted()
            .toArray();
    return squares.length == 0 ? 0 : powerFor(squares[squares.length / 2]);
  }

  private static int powerFor(double square) {
    return (int)
        Math.max(
            -FURTHEST_POWER, Math.min(FURTHEST_POWER, Math.round(-Math.log(square) / Math.log(4))));
  }

  /** Returns the least of the columns' largest squares, or 1 if there are no values. */
  private static double faintestColumn(DesignMatrix sample) {
    return IntStream.range(0, sample.columns())
        .mapToDouble(
            column ->
                IntStream.range(0, sample.rows())
                    .mapToDouble(row -> Math.pow(sample.get(row, column), 2))
                    .max()
                    .orElse(0))
        .filter(square -> square > 0)
        .min()
        .orElse(1);
  }

  /** Returns about the smallest C at which a fold's share of the rows gives a feature a weight. */
  private static double firstWithWeight(Workload workload, int folds) {
    int rows = workload.targets().rows();
    DataEncoder.Encoded encoded = workload.encoder().encode(new boolean[rows]);
    FitPlan plan =
        workload
            .fitter(encoded.matrix(), List.of(workload.settings().penaltyOf(1, rows)), false)
            .plan();
    Problems problems = new Problems(workload, encoded, workload.rowWeights(), 1);
    double lambda =
        FirstWeight.largestLambda(
            plan,
            workload.problems(),
            problem ->
                new Problems.Task(problems, problem) {
                  @Override
                  public void finished(
                      int stage, Result result, double[] weights, double[] margins) {}
                });
    return MARGIN * folds / Math.max(1, folds - 1) / (lambda * rows);
  }
}
