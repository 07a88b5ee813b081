package io.dpgd.bench.race;

import io.dpgd.models.Model;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One timed training.
 *
 * @param peakMegabytes the process's peak resident memory; NaN where it was not measured
 * @param weights for each one-vs-rest problem, its positive label and a weight for each file index,
 *     with the intercept at index 0; empty if there is nothing to score
 * @param finished false if it would have needed longer than {@code seconds}
 * @param capped whether LIBLINEAR said that it reached a limit on its iterations
 */
record Trial(
    double seconds,
    double peakMegabytes,
    Map<Double, double[]> weights,
    boolean finished,
    boolean capped) {
  static final String CAP_WARNING = "reaching max number of iterations";

  static Trial abandoned(double seconds) {
    return new Trial(seconds, Double.NaN, Map.of(), false, false);
  }

  static Trial of(double seconds, Map<Double, double[]> weights) {
    return new Trial(seconds, Double.NaN, weights, true, false);
  }

  static Map<Double, double[]> weightsOf(Model model) {
    Map<Double, double[]> weights = new LinkedHashMap<>();
    for (int output = 0; output < model.outputs(); output++) {
      double[] w = new double[model.width()];
      w[0] = model.intercept(output);
      for (int index = 1; index < w.length; index++) {
        w[index] = model.weight(output, index);
      }
      weights.put(Double.valueOf(model.labels().get(output)), w);
    }
    return weights;
  }
}
