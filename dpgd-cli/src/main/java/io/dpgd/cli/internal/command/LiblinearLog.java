package io.dpgd.cli.internal.command;

import io.dpgd.commands.internal.Text;
import io.dpgd.models.Model;
import io.dpgd.models.ProblemSummary;
import io.dpgd.sparse.internal.Backing;
import io.dpgd.sparse.internal.CsrArrays;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.io.Dataset;
import java.util.Arrays;
import java.util.List;

/** The lines that LIBLINEAR prints for each problem, and that scripts read. */
final class LiblinearLog {
  /** A row this near the hinge's kink is on it, as far as the default tolerance can tell. */
  private static final double AT_KINK = 1e-2;

  private LiblinearLog() {}

  /** Takes the values of {@code -c} and {@code -p}. */
  static String of(Model model, LiblinearType type, Dataset data, double c, double p) {
    List<ProblemSummary> problems = model.summary().orElseThrow().problems();
    CsrArrays rows = Backing.of(data.matrix().toCsr());
    double[] targets = data.targets();
    StringBuilder log = new StringBuilder();
    for (int output = 0; output < problems.size(); output++) {
      // A dual solver minimises the negated dual, whose optimum is the negated objective.
      double objective =
          (type.isDual() ? -1 : 1) * problems.get(output).objective() * c * data.rows();
      log.append("optimization finished, #iter = ").append(problems.get(output).iterations());
      log.append("\nObjective value = ").append(Text.significant(objective, 9)).append('\n');
      if (type.isDual() && !type.isLogistic()) {
        int support =
            supportVectors(model, output, rows, targets, p, type.isSmooth() ? 0 : AT_KINK);
        log.append("nSV = ").append(support).append('\n');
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

  private static int supportVectors(
      Model model, int output, CsrArrays rows, double[] targets, double p, double slack) {
    double[] weights = model.weights(output);
    double intercept = model.intercept(output);
    boolean classes = !model.labels().isEmpty();
    double positive = classes ? Spelling.finiteValue(model.labels().get(output)) : 0;
    int count = 0;
    for (int row = 0; row < targets.length; row++) {
      double score = dot(rows, row, weights) + intercept;
      double shortfall =
          classes
              ? 1 - (targets[row] == positive ? score : -score)
              : Math.abs(score - targets[row]) - p;
      count += shortfall > -slack ? 1 : 0;
    }
    return count;
  }

  private static double dot(CsrArrays rows, int row, double[] weights) {
    int[] indices = rows.indices();
    double[] values = rows.values();
    double sum = 0;
    for (int k = rows.rowStarts()[row], end = rows.rowStarts()[row + 1]; k < end; k++) {
      sum += values[k] * weights[indices[k]];
    }
    return sum;
  }
}
