package io.dpgd.spark.internal.driver;

import io.dpgd.core.Solver;
import io.dpgd.core.internal.HessianMetric;
import io.dpgd.losses.Loss;
import io.dpgd.losses.Penalty;
import io.dpgd.losses.internal.Formulation;
import io.dpgd.losses.internal.loss.LossKind;
import io.dpgd.losses.internal.loss.PenaltyKind;
import io.dpgd.losses.internal.metric.Curvature;
import io.dpgd.models.Task;
import io.dpgd.spark.internal.executor.Census;
import io.dpgd.spark.internal.executor.MeanLoss;
import io.dpgd.sparse.internal.Limits;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What follows from the settings once the rows have been counted.
 *
 * @param classes 0 for regression
 */
record Plan(
    FitSettings settings,
    Task task,
    int classes,
    int features,
    double divisor,
    Penalty penalty,
    HessianMetric metric) {
  /** Shorter vectors are a negligible part of a job's traffic. */
  private static final int SHORTEST_NARROW = 4096;

  /** Bounds the margins that executors hold for each row. */
  private static final int MOST_PROBLEMS_AT_ONCE = 32;

  static Plan of(FitSettings settings, Census census, int classes) {
    Loss loss = settings.loss();
    Task task = classes == 0 ? Task.REGRESSION : classes == 2 ? Task.BINARY : Task.ONE_VS_REST;
    int width = settings.formulation().width(census.features());
    double divisor = settings.formulation().divisor(census.rows(), census.weight());
    Penalty given = settings.penalty();
    Penalty penalty = given != null ? given : Formulation.penaltyOf(settings.c(), divisor);
    HessianMetric metric =
        Curvature.ofMoments(census.meanSquares(width), census.meanProducts())
            .metric(
                LossKind.shape(loss).curvature() * census.weight() / divisor,
                PenaltyKind.of(penalty).curvature(penalty));
    Plan plan =
        new Plan(
            settings,
            loss.equals(Loss.softmax()) ? Task.SOFTMAX : task,
            classes,
            census.features(),
            divisor,
            penalty,
            metric);
    plan.checkSize(census.longestBlock());
    return plan;
  }

  private void checkSize(int longestBlock) {
    if ((long) outputs() * Math.max(width(), longestBlock) > Limits.MAX_VALUES) {
      throw new IllegalArgumentException(
          ("softmax needs classes ("
                  + classes
                  + ") times features ("
                  + width()
                  + "), and times rows")
              + (" of a block (" + longestBlock + "), to be below 2^31; use the logistic loss,")
              + " fewer features or more partitions");
    }
    // The point, the gradient and one pair of the solver's: short of these, nothing can start.
    if (4.0 * Double.BYTES * dimension() > Runtime.getRuntime().maxMemory()) {
      long gigabytes = (long) Math.ceil(bytesPerProblem() / (1 << 30));
      throw new IllegalArgumentException(
          ("a model of " + dimension() + " weights needs about " + gigabytes + " GB on the driver;")
              + " raise spark.driver.memory");
    }
  }

  /** Returns the number of outputs of one problem. */
  int outputs() {
    return task == Task.SOFTMAX ? classes : 1;
  }

  int width() {
    return settings.formulation().width(features);
  }

  int dimension() {
    return outputs() * width();
  }

  int freeStride() {
    return settings.formulation().freeStride(features);
  }

  /** Returns each problem's positive class, or 0 where it has none. */
  List<Integer> problems() {
    return task == Task.ONE_VS_REST
        ? IntStream.range(0, classes).boxed().toList()
        : List.of(task == Task.BINARY ? 1 : 0);
  }

  /** Returns how many problems share their jobs: as many as half of the driver's heap holds. */
  int problemsAtOnce() {
    double fitting = Runtime.getRuntime().maxMemory() / (2 * bytesPerProblem());
    return (int) Math.max(1, Math.min(MOST_PROBLEMS_AT_ONCE, fitting));
  }

  /** The solver's pairs and a few working vectors, and each broadcast as object and as bytes. */
  private double bytesPerProblem() {
    int vectors = 2 * settings.options().memory() + 8 + 2 * RemoteProblem.LONGEST_PATH;
    return (double) Double.BYTES * vectors * dimension();
  }

  /** The other solvers stay exactly as published. */
  boolean startsNarrow() {
    return settings.solver() == Solver.ACCELERATED && dimension() >= SHORTEST_NARROW;
  }

  MeanLoss meanLoss() {
    Loss loss = settings.loss();
    return new MeanLoss(loss.name(), loss.parameter(), outputs(), 1 / divisor);
  }
}
