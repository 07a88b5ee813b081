package io.dpgd.bench.internal.paper;

import io.dpgd.bench.internal.paper.Experiment.Recipe;
import io.dpgd.core.Preconditioner;
import io.dpgd.core.Result;
import io.dpgd.core.Solver;
import io.dpgd.core.SolverOptions;
import io.dpgd.core.Target;
import io.dpgd.losses.Backend;
import io.dpgd.losses.Intercept;
import io.dpgd.losses.LinearObjective;
import io.dpgd.losses.Penalty;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.Backing;
import io.dpgd.sparse.internal.CsrArrays;
import io.dpgd.sparse.internal.rows.Strata;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Labels;
import io.dpgd.sparse.io.Schema;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An objective and a starting point prepared as in the paper, on one thread. */
final class PaperProblem implements AutoCloseable {
  static final double TOLERANCE = 1e-6;
  static final int CONSECUTIVE_ITERATIONS = 5;
  private static final double LARGEST_HINGE_AT_START = 10;

  final Recipe recipe;
  final int rows;

  /** The paper's d, which leaves out the empty column 0 of a LIBSVM file. */
  final int dimension;

  final LinearObjective objective;
  final double[] start;
  private final double firstGradientNorm;
  private @Nullable Target measuredTarget;

  PaperProblem(Recipe recipe, Dataset data, Backend backend) {
    if (data.kind() == Schema.Kind.DOCUMENTS || data.labels().isMultilabel()) {
      throw new InvalidDataException(
          data.source(), 0, "the paper's problems need numeric features and one label for a row");
    }
    this.recipe = recipe;
    rows = data.rows();
    DesignMatrix matrix = features(recipe, data.matrix(), backend);
    double[] targets =
        recipe == Recipe.STANDARDIZED_LP
            ? Scaling.standardize(data.targets())
            : signs(data.labels());
    objective =
        LinearObjective.builder(matrix, targets, recipe.loss())
            .penalty(recipe.isConvex() ? Penalty.l2(1.0 / rows) : Penalty.cauchy(0.1, 1))
            .intercept(recipe.isConvex() ? Intercept.NONE : Intercept.FREE)
            .backend(backend)
            .threads(1)
            .build();
    dimension = objective.dimension() - (skipsColumnZero(matrix) ? 1 : 0);
    double[] ascent = gradient(new double[objective.dimension()]);
    double multiple =
        switch (recipe) {
          case WHITENED_LP -> 1 / norm(ascent);
          case POWERED_HINGE ->
              (LARGEST_HINGE_AT_START - 1) / worstMargin(matrix.toCsr(), targets, ascent);
          case STANDARDIZED_LP, EXPONENTIAL_CAUCHY -> 0;
        };
    if (!Double.isFinite(multiple)) {
      objective.close();
      throw new InvalidDataException(
          data.source(), 0, "the paper's starting point needs a gradient at zero that is not zero");
    }
    start = Arrays.stream(ascent).map(value -> multiple * value).toArray();
    firstGradientNorm = norm(gradient(start));
  }

  /** Returns the paper's stopping rule and first trial step for a method. */
  SolverOptions options(ComparedMethod method, int maxIterations) {
    SolverOptions options = SolverOptions.defaults();
    Preconditioner phi = method.preconditioner();
    options = phi == null ? options.withAutomaticPreconditioner() : options.withPreconditioner(phi);
    options = method.knowsEta() ? options : options.withUnknownWeakConvexity();
    double firstDirection = preconditioner(method).scale(firstGradientNorm) * firstGradientNorm;
    return options
        .withTolerance(TOLERANCE)
        .withGradientRule(CONSECUTIVE_ITERATIONS)
        .withMaxIterations(maxIterations)
        .withFirstTrial(recipe == Recipe.POWERED_HINGE ? 1 / firstDirection : 1);
  }

  Preconditioner preconditioner(ComparedMethod method) {
    Preconditioner phi = method.preconditioner();
    return phi != null ? phi : measuredTarget().preconditioner();
  }

  /**
   * Returns the growth that a run will measure, which the paper's first trial step depends on. The
   * run measures it again, inside its own counts and times.
   */
  Target measuredTarget() {
    if (measuredTarget == null) {
      SolverOptions oneStep =
          SolverOptions.defaults().withAutomaticPreconditioner().withMaxIterations(1);
      measuredTarget =
          Solver.ADAPTIVE
              .minimize(objective, start, oneStep)
              .measuredTarget()
              .orElse(Target.powerLaw(2));
    }
    return measuredTarget;
  }

  /** Solves from scratch: no run inherits the metric that an earlier one prepared. */
  Result solve(ComparedMethod method, SolverOptions options) {
    return method.solver().minimize(objective, start, options);
  }

  @Override
  public void close() {
    objective.close();
  }

  private static DesignMatrix features(Recipe recipe, DesignMatrix given, Backend backend) {
    return switch (recipe) {
      case POWERED_HINGE -> given;
      case STANDARDIZED_LP, EXPONENTIAL_CAUCHY -> Scaling.eachColumn(given, Scaling::standardize);
      case WHITENED_LP -> Whitening.apply(Scaling.eachColumn(given, Scaling::toUnitRange), backend);
    };
  }

  /** Returns +1 for the most frequent class, of equals the smallest, and −1 for the rest. */
  static double[] signs(Labels labels) {
    int[] sizes = Strata.sizes(labels);
    int positive =
        IntStream.range(0, sizes.length)
            .boxed()
            .min(
                Comparator.<Integer>comparingInt(id -> -sizes[id])
                    .thenComparingDouble(labels::value)
                    .thenComparing(labels.names()::get))
            .orElseThrow();
    return IntStream.range(0, labels.rows())
        .mapToDouble(row -> labels.id(row) == positive ? 1 : -1)
        .toArray();
  }

  /** Returns max(−yᵢ aᵢ·x), or 0 if every margin is positive. */
  private static double worstMargin(CsrMatrix matrix, double[] signs, double[] x) {
    CsrArrays a = Backing.of(matrix);
    double worst = 0;
    for (int row = 0; row < a.rows(); row++) {
      double score = 0;
      for (int k = a.rowStarts()[row]; k < a.rowStarts()[row + 1]; k++) {
        score += a.values()[k] * x[a.indices()[k]];
      }
      worst = Math.max(worst, -signs[row] * score);
    }
    return worst;
  }

  private static boolean skipsColumnZero(DesignMatrix matrix) {
    return matrix instanceof CsrMatrix
        && IntStream.range(0, matrix.rows()).allMatch(row -> matrix.get(row, 0) == 0);
  }

  private double[] gradient(double[] x) {
    double[] gradient = new double[x.length];
    objective.evaluate(x, gradient);
    return gradient;
  }

  private static double norm(double[] vector) {
    return Math.sqrt(Arrays.stream(vector).map(value -> value * value).sum());
  }
}
