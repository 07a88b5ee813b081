package io.dpgd.losses.internal.featureset;

import io.dpgd.losses.internal.FitPlan;
import io.dpgd.losses.internal.FitTask;
import io.dpgd.losses.internal.loss.ElasticNet;
import io.dpgd.losses.internal.loss.RowLoss;
import java.util.Arrays;
import java.util.Random;

/**
 * One problem's weights, and its scores and loss there. A <em>coordinate</em> is a weight's
 * position as the plan lays them out.
 */
final class SparsePoint {
  final RowLoss loss;
  final double[] targets;
  final int rows;
  final int width;
  final double[] weights;
  final double[] scores;

  /** The mean loss's derivative with respect to each score. */
  final double[] derivatives;

  /** The loss's derivative with respect to each coordinate, where it has been asked for. */
  final double[] slopes;

  final Random random = new Random(1);
  final boolean freeIntercept;
  ElasticNet penalty = ElasticNet.NONE;
  double meanLoss;
  long evaluations;

  private final Columns columns;
  private final Columns.View view = new Columns.View();

  SparsePoint(FitPlan plan, FitTask task, Columns columns) {
    this.columns = columns;
    targets = task.targets();
    loss = plan.bind(targets, task.rowWeights());
    rows = targets.length;
    width = plan.width();
    weights = new double[plan.dimension()];
    slopes = new double[weights.length];
    scores = new double[plan.outputs() * rows];
    derivatives = new double[scores.length];

    freeIntercept = plan.formulation().freeStride(plan.matrix().columns()) > 0;
  }

  boolean isFree(int coordinate) {
    return freeIntercept && coordinate % width == width - 1;
  }

  ElasticNet penalty(int coordinate) {
    return isFree(coordinate) ? ElasticNet.NONE : penalty;
  }

  /** Returns a coordinate's column, which is valid until the next call. */
  Columns.View column(int coordinate) {
    return columns.get(coordinate % width, view);
  }

  /** Returns where the scores of a coordinate's output begin. */
  int firstScore(int coordinate) {
    return coordinate / width * rows;
  }

  /** Computes the scores from the weights themselves. */
  void rescore() {
    Arrays.fill(scores, 0);
    for (int coordinate = 0; coordinate < weights.length; coordinate++) {
      if (weights[coordinate] != 0) {
        column(coordinate).addTo(scores, firstScore(coordinate), weights[coordinate]);
      }
    }
    evaluate();
  }

  void evaluate() {
    meanLoss = loss.evaluate(scores, 1.0 / rows, derivatives);
    evaluations++;
  }
}
