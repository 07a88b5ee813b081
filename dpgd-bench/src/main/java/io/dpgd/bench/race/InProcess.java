package io.dpgd.bench.race;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.SolverType;
import io.dpgd.models.Model;
import io.dpgd.models.Trainer;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.io.Dataset;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CancellationException;

/** Both libraries' training calls, timed on data that is already in their own form. */
final class InProcess {
  private final Dataset data;
  private final RaceLoss loss;
  private final Problem problem = new Problem();

  InProcess(Dataset data, RaceLoss loss) {
    this.data = data;
    this.loss = loss;
    CsrMatrix matrix = data.matrix().toCsr();
    problem.l = matrix.rows();
    problem.n = matrix.columns() - 1;
    problem.bias = -1;
    problem.y = data.targets();
    problem.x = new Feature[matrix.rows()][];
    for (int row = 0; row < matrix.rows(); row++) {
      int[] indices = matrix.rowIndices(row);
      double[] values = matrix.rowValues(row);
      if (indices.length > 0 && indices[0] == 0) {
        throw data.errorAt(row, "LIBLINEAR has no feature 0");
      }
      if (problem.y[row] != (int) problem.y[row]) {
        throw data.errorAt(row, "LIBLINEAR needs whole numbers as labels");
      }
      problem.x[row] = new Feature[indices.length];
      for (int k = 0; k < indices.length; k++) {
        problem.x[row][k] = new FeatureNode(indices[k], values[k]);
      }
    }
  }

  Entrant dpgd(double tolerance, int threads) {
    Trainer trainer = loss.trainer(tolerance, threads);
    return new Entrant(
        "dpgd",
        threads,
        limit -> {
          long start = System.nanoTime();
          Model model = trainer.train(data);
          return Trial.of((System.nanoTime() - start) / 1e9, Double.NaN, model);
        });
  }

  /** Its log is the only way into a running liblinear-java. */
  private static PrintStream alarm(long start, double limit) {
    return new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8) {
      @Override
      public void flush() {
        if ((System.nanoTime() - start) / 1e9 > limit) {
          throw new CancellationException();
        }
      }
    };
  }

  Entrant liblinear(int solver, String tolerance) {
    return new Entrant(
        "liblinear-java -s " + solver + " -e " + tolerance,
        1,
        limit -> {
          Parameter settings =
              new Parameter(SolverType.getById(solver), 1, Double.parseDouble(tolerance));
          long start = System.nanoTime();
          try {
            Linear.setDebugOutput(Double.isInfinite(limit) ? null : alarm(start, limit));
            var model = Linear.train(problem, settings);
            return Trial.of((System.nanoTime() - start) / 1e9, Double.NaN, model);
          } catch (CancellationException e) {
            return Trial.abandoned((System.nanoTime() - start) / 1e9);
          }
        });
  }
}
