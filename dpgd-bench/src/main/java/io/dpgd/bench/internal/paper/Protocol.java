package io.dpgd.bench.internal.paper;

import io.dpgd.bench.internal.paper.Curve.Point;
import io.dpgd.core.Preconditioner;
import io.dpgd.core.Result;
import io.dpgd.core.SolverOptions;
import io.dpgd.models.internal.Words;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Times the methods of an experiment against each other.
 *
 * @param quickReference whether f_ref comes from Accelerated DPGD rather than the paper's rule
 */
record Protocol(
    int repeats, int maxIterations, boolean quickReference, Duration warmUp, PrintWriter log) {
  private static final Duration WARM_UP_SLICE = Duration.ofMillis(50);

  ExperimentOutcome run(Experiment experiment, PaperProblem problem) {
    List<ComparedMethod> methods = ComparedMethod.all(experiment);
    warmUp(problem, methods);
    List<List<Curve>> runs = new ArrayList<>();
    methods.forEach(unused -> runs.add(new ArrayList<>()));
    for (int repeat = 0; repeat < repeats; repeat++) {
      if (Boolean.getBoolean("dpgd.terminal")) {
        log.print("\033[K" + experiment.id() + ": run " + (repeat + 1) + " of " + repeats + "\r");
        log.flush();
      }
      for (int index : order(methods.size(), repeat, repeats)) {
        runs.get(index).add(trace(problem, methods.get(index), maxIterations));
      }
    }
    if (Boolean.getBoolean("dpgd.terminal")) {
      log.print("\033[K");
      log.flush();
    }
    List<Curve> curves = runs.stream().map(Protocol::medians).toList();
    Reference reference = problem.recipe.isConvex() ? reference(problem, methods, curves) : null;
    return new ExperimentOutcome(
        experiment,
        problem.rows,
        problem.dimension,
        Words.id(problem.objective.backend()),
        "Java "
            + Runtime.version().feature()
            + ", "
            + System.getProperty("os.name")
            + " "
            + System.getProperty("os.arch"),
        reference == null ? Double.NaN : reference.value(),
        reference == null ? Double.NaN : reference.bound(),
        problem.measuredTarget().exponent(),
        curves);
  }

  /**
   * Returns the order of the methods in one repeat. Repeats come in mirrored pairs, so that every
   * method has the same mean position, and the pairs start at evenly spread methods.
   */
  static int[] order(int methods, int repeat, int repeats) {
    int pairs = (repeats + 1) / 2;
    int offset = pairs < methods ? repeat / 2 * methods / pairs : repeat / 2;
    return IntStream.range(0, methods)
        .map(place -> (offset + (repeat % 2 == 0 ? place : methods - 1 - place)) % methods)
        .toArray();
  }

  /** Runs a method once. The clock includes all its set-up, metric and first line search too. */
  static Curve trace(PaperProblem problem, ComparedMethod method, int maxIterations) {
    return trace(problem, method, problem.options(method, maxIterations));
  }

  private static Curve trace(PaperProblem problem, ComparedMethod method, SolverOptions options) {
    List<Point> points = new ArrayList<>();
    long began = System.nanoTime();
    Result result =
        problem.solve(
            method,
            options.withMonitor(
                at ->
                    points.add(
                        new Point(
                            at.gradientEvaluations(),
                            at.valueEvaluations(),
                            (System.nanoTime() - began) / 1e9,
                            at.value(),
                            at.gradientNorm()))));
    double preconditioning = replay(problem.preconditioner(method), points);
    return new Curve(method.id(), result.status(), 1, preconditioning, points);
  }

  /** Takes per-iteration medians over the runs that followed the same path as the first. */
  static Curve medians(List<Curve> runs) {
    Curve first = runs.get(0);
    List<Curve> same =
        runs.stream()
            .filter(run -> run.iterations() == first.iterations())
            .filter(run -> run.last().at(0).equals(first.last().at(0)))
            .toList();
    Median median = new Median();
    List<Point> points = new ArrayList<>();
    for (Point point : first.points()) {
      int k = points.size();
      double[] times = same.stream().mapToDouble(run -> run.points().get(k).seconds()).toArray();
      points.add(point.at(median.evaluate(times)));
    }
    double[] shares = same.stream().mapToDouble(Curve::preconditionerSeconds).toArray();
    return new Curve(first.method(), first.status(), same.size(), median.evaluate(shares), points);
  }

  /**
   * Times φ apart from the run, where two clock readings for each call would distort it. That
   * overstates its cost, since only the first search needs its values.
   */
  private static double replay(Preconditioner phi, List<Point> points) {
    long began = System.nanoTime();
    double sum = 0;
    for (Point point : points) {
      sum += phi.scale(point.gradientNorm()) + phi.value(point.gradientNorm());
    }
    // Using the sum keeps the compiler from dropping the loop.
    return Double.isNaN(sum) ? Double.NaN : (System.nanoTime() - began) / 1e9;
  }

  /** Lets the compiler see every method, so that the first to be timed does not pay for it. */
  private void warmUp(PaperProblem problem, List<ComparedMethod> methods) {
    long began = System.nanoTime();
    while (System.nanoTime() - began < warmUp.toNanos()) {
      for (ComparedMethod method : methods) {
        trace(problem, method, problem.options(method, maxIterations).withTimeLimit(WARM_UP_SLICE));
      }
    }
  }

  private Reference reference(
      PaperProblem problem, List<ComparedMethod> methods, List<Curve> curves) {
    if (quickReference) {
      return Reference.accelerated(problem);
    }
    List<String> papers =
        Stream.concat(
                ComparedMethod.baselines(problem.recipe).stream(),
                ComparedMethod.preconditioners(problem.recipe).stream())
            .map(ComparedMethod::id)
            .toList();
    int best =
        IntStream.range(0, methods.size())
            .filter(index -> papers.contains(methods.get(index).id()))
            .boxed()
            .min(Comparator.comparingDouble(index -> curves.get(index).gradientsToStop()))
            .orElseThrow();
    return Reference.byContinuing(problem, methods.get(best), curves.get(best).iterations());
  }
}
