package io.dpgd.cli.internal.command;

import io.dpgd.commands.internal.Text;
import io.dpgd.models.Model;
import io.dpgd.models.Prediction;
import io.dpgd.models.ProblemSummary;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.io.Dataset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The lines that LIBLINEAR prints for each problem, and that scripts read. */
final class LiblinearLog {
  /** A row this near the hinge's kink is on it, as far as the default tolerance can tell. */
  private static final double AT_KINK = 1e-2;

  /** Bounds the scores that are held at once. */
  private static final int ROWS_AT_ONCE = 4096;

  private LiblinearLog() {}

  /** Takes the values of {@code -c} and {@code -p}. */
  static String of(Model model, LiblinearType type, Dataset data, double c, double p) {
    int[] support =
        type.isDual() && !type.isLogistic()
            ? supportVectors(model, data, p, type.isSmooth() ? 0 : AT_KINK)
            : new int[0];
    List<ProblemSummary> problems = model.summary().orElseThrow().problems();
    StringBuilder log = new StringBuilder();
    for (int output = 0; output < problems.size(); output++) {
      // A dual solver minimises the negated dual, whose optimum is the negated objective.
      double objective =
          (type.isDual() ? -1 : 1) * problems.get(output).objective() * c * data.rows();
      log.append("optimization finished, #iter = ").append(problems.get(output).iterations());
      log.append("\nObjective value = ").append(Text.significant(objective, 9)).append('\n');
      if (support.length > 0) {
        log.append("nSV = ").append(support[output]).append('\n');
      }
      if (type.hasL1Penalty()) {
        long nonzeros =
            Arrays.stream(model.weights(output)).filter(weight -> weight != 0).count()
                + (model.intercept(output) != 0 ? 1 : 0);
        int features = model.width() - (model.provenance().containsKey("bias") ? 0 : 1);
        log.append("#nonzeros/#features = ")
            .append(nonzeros)
            .append('/')
            .append(features)
            .append('\n');
      }
    }
    return log.toString();
  }

  private static int[] supportVectors(Model model, Dataset data, double p, double slack) {
    int[] counts = new int[model.outputs()];
    double[] targets = data.targets();
    double[] classes = model.labels().stream().mapToDouble(Spelling::finiteValue).toArray();
    List<Prediction> predictions = List.of();
    for (int row = 0; row < targets.length; row++) {
      if (row % ROWS_AT_ONCE == 0) {
        predictions =
            model.predict(
                data.selectRows(
                    IntStream.range(row, targets.length).limit(ROWS_AT_ONCE).toArray()));
      }
      double[] scores = predictions.get(row % ROWS_AT_ONCE).decisionValues();
      for (int output = 0; output < counts.length; output++) {
        double shortfall =
            classes.length == 0
                ? Math.abs(scores[0] - targets[row]) - p
                : 1 - (classes[output] == targets[row] ? 1 : -1) * scores[output];
        counts[output] += shortfall > -slack ? 1 : 0;
      }
    }
    return counts;
  }
}
