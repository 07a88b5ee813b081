package io.dpgd.bench.internal.paper;

import io.dpgd.losses.Backend;
import io.dpgd.models.internal.Words;
import io.dpgd.sparse.io.Dataset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The paper's problem on LEDGAR and SCOTUS, the most frequent class against the rest, as jobs. */
public final class BinaryProblem {
  private static final Experiment.Recipe RECIPE = Experiment.Recipe.POWERED_HINGE;
  private static final int MAX_ITERATIONS = 10_000;

  /** The minimum, which all the jobs on one data set share. */
  private double optimum = Double.NaN;

  /** Returns the settings of each method in the main comparison, keyed as a job's are. */
  public static List<Map<String, Object>> settings() {
    return ComparedMethod.main(RECIPE).stream().map(BinaryProblem::settings).toList();
  }

  private static Map<String, Object> settings(ComparedMethod method) {
    return Map.of(
        "loss",
        RECIPE.loss().name(),
        "power",
        RECIPE.loss().parameter(),
        "c",
        1.0,
        "intercept",
        "none",
        "solver",
        method.solver().id(),
        "preconditioner",
        method.solver().usesPreconditioner() ? "normal-1" : "euclidean",
        "tolerance",
        PaperProblem.TOLERANCE,
        "maxIterations",
        MAX_ITERATIONS,
        "threads",
        1);
  }

  /** Runs one method once, and returns what it measured. Every call must give the same data. */
  public Map<String, Object> solve(Map<String, Object> settings, Dataset data, Backend backend) {
    ComparedMethod method = ComparedMethod.main(RECIPE).get(settings().indexOf(settings));
    try (PaperProblem problem = new PaperProblem(RECIPE, data, backend)) {
      Curve curve = Protocol.trace(problem, method, MAX_ITERATIONS);
      Map<String, Object> result = new LinkedHashMap<>();
      result.put("status", Words.id(curve.status()));
      result.put("trainingRows", problem.rows);
      result.put("objective", curve.last().objective());
      optimum = Double.isNaN(optimum) ? Reference.accelerated(problem).value() : optimum;
      result.put("trueGap", Math.max(0, curve.last().objective() / optimum - 1));
      result.put("iterations", curve.iterations());
      result.put("gradientEvaluations", curve.last().gradientEvaluations());
      result.put("seconds", curve.last().seconds());
      result.put("backendUsed", Words.id(problem.objective.backend()));
      return result;
    }
  }
}
