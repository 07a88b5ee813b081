package io.dpgd.models.internal.selection;

import io.dpgd.core.Solver;
import io.dpgd.core.SolverOptions;
import io.dpgd.models.Task;
import io.dpgd.models.internal.model.Tuning;
import io.dpgd.sparse.internal.Interrupts;
import java.util.Arrays;

/**
 * Learns probabilities from held-out scores, by maximum likelihood. Exclusive classes get one
 * temperature for a softmax, which keeps their order. Other outputs each get Platt's sigmoid, drawn
 * toward that of all the labels, since a rare label says little about its own.
 */
final class Calibration {
  /** About how many scores the fit of a temperature looks at. */
  private static final int SAMPLE = 2_000_000;

  /** How firmly a label's slope and offset are drawn toward the shared ones. */
  private static final double PRIOR = 1;

  private static final SolverOptions OPTIONS =
      SolverOptions.defaults().withTolerance(1e-5).withMaxIterations(100);

  private final HeldOutScores held;
  private final int[][] positives;
  private final int stride;

  /** The fits see scores of about unit size, whatever C was. */
  private final double unit;

  private Calibration(HeldOutScores held) {
    this.held = held;
    positives = held.positives();
    stride = (int) Math.max(1, (long) held.targets.rows() * held.scores.length / SAMPLE);
    double squares = 0;
    for (float[] scores : held.scores) {
      for (float score : scores) {
        squares += (double) score * score;
      }
    }
    unit = squares > 0 ? Math.sqrt(squares / held.scores.length / held.targets.rows()) : 1;
  }

  static Tuning learn(HeldOutScores held, Tuning tuning) {
    Calibration calibration = new Calibration(held);
    double[] slopes = new double[held.scores.length];
    double[] offsets = new double[slopes.length];
    if (!Double.isFinite(calibration.unit)) {
      throw new IllegalArgumentException(
          "the held-out scores are not finite, so they cannot be calibrated; scale the features");
    }
    if (held.targets.task() == Task.ONE_VS_REST || held.targets.task() == Task.SOFTMAX) {
      double logSlope =
          Solver.ACCELERATED.minimize(calibration::softmaxLoss, new double[1], OPTIONS).point()[0];
      Arrays.fill(slopes, Math.exp(logSlope) / calibration.unit);
      return tuning.withCalibration(slopes, offsets);
    }
    double[] shared = calibration.sigmoid(0, slopes.length, new double[2], 0);
    for (int output = 0; output < slopes.length; output++) {
      double[] own =
          slopes.length == 1 ? shared : calibration.sigmoid(output, output + 1, shared, PRIOR);
      slopes[output] = own[0] / calibration.unit;
      offsets[output] = own[1];
    }
    return tuning.withCalibration(slopes, offsets);
  }

  private double softmaxLoss(double[] logSlope, double[] gradient) {
    double slope = Math.exp(logSlope[0]) / unit;
    int classes = held.scores.length;
    // One row's worth of doubt, spread over all, keeps the slope finite where no row is wrong.
    double doubt = stride / (held.targets.rows() + 2.0);
    double loss = 0;
    gradient[0] = 0;
    for (int row = 0; row < held.targets.rows(); row += stride) {
      double top = Double.NEGATIVE_INFINITY;
      double wanted = (1 - doubt) * held.scores[held.targets.classOf(row)][row];
      for (float[] scores : held.scores) {
        top = Math.max(top, scores[row]);
        wanted += doubt * scores[row] / classes;
      }
      double total = 0;
      double expected = 0;
      for (float[] scores : held.scores) {
        double odds = Math.exp(slope * (scores[row] - top));
        total += odds;
        expected += odds * scores[row];
      }
      loss += Math.log(total) + slope * (top - wanted);
      gradient[0] += slope * (expected / total - wanted);
    }
    return loss;
  }

  /** Fits one sigmoid to the outputs [from, to). */
  private double[] sigmoid(int from, int to, double[] centre, double prior) {
    Interrupts.check();
    ScoreBins bins = new ScoreBins();
    for (int output = from; output < to; output++) {
      bins.add(held.scores[output], positives[output], unit);
    }
    return Solver.ACCELERATED
        .minimize(
            (x, gradient) -> {
              double loss = bins.logisticLoss(x[0], x[1], gradient);
              for (int k = 0; k < x.length; k++) {
                loss += prior / 2 * (x[k] - centre[k]) * (x[k] - centre[k]);
                gradient[k] += prior * (x[k] - centre[k]);
              }
              return loss;
            },
            centre,
            OPTIONS)
        .point();
  }
}
