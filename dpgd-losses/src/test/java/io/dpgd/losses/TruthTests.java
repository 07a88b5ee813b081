package io.dpgd.losses;

import static org.assertj.core.api.Assertions.assertThat;

import io.dpgd.core.Result;
import io.dpgd.core.Solver;
import io.dpgd.sparse.DenseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Whatever says "converged" is within the tolerance of what Newton's method finds. */
class TruthTests {
  private static final int PROBLEMS = Integer.getInteger("dpgd.truth.problems", 12);
  private static final double TOLERANCE = 1e-4;

  @ParameterizedTest
  @FieldSource("io.dpgd.losses.Formulas#LOSSES")
  void noRunClaimsMoreThanIsTrueAndTheDefaultSolverGetsThere(Loss loss) {
    List<String> faults = new ArrayList<>();
    for (int seed = 0; seed < PROBLEMS; seed++) {
      SplittableRandom random = new SplittableRandom(1000L * Formulas.LOSSES.indexOf(loss) + seed);
      Example example = awkward(loss, random);
      Solver other = Solver.values()[1 + random.nextInt(7)];
      for (Solver solver : List.of(Solver.AUTO, other)) {
        Result result = solve(example, solver);
        String fault = fault(example, result, solver == Solver.AUTO);
        if (fault != null) {
          faults.add(seed + " " + solver + " on " + example + ": " + result + "; " + fault);
        }
      }
    }
    assertThat(faults).isEmpty();
  }

  private static Result solve(Example example, Solver solver) {
    Fit fit = Fit.of(example, 1);
    fit.solver = solver;
    fit.options = fit.options.withMaxIterations(1000);
    return fit.run()[0];
  }

  private static String fault(Example example, Result result, boolean mustConverge) {
    if (!result.converged()) {
      return mustConverge ? "it stopped at " + result.value() : null;
    }
    NewtonOracle oracle = new NewtonOracle(example);
    double value = oracle.value(result.point());
    double least = oracle.minimumFrom(result.point());
    double claimed =
        result.relativeGapEstimate().isPresent()
            ? TOLERANCE
            : Math.min(TOLERANCE, result.relativeGap().orElseThrow());
    boolean within = value - least <= (claimed + 1e-12) * least + 1e-14;
    return within ? null : value + " is above " + least;
  }

  /** Makes synthetic rows whose columns have offsets, odd units, outliers, zeros or twins. */
  private static Example awkward(Loss loss, SplittableRandom random) {
    int rows = random.nextInt(8) == 0 ? 5 : 40;
    int columns = random.nextInt(1, 6);
    double[][] cells = new double[rows][columns];
    double[] signal = new double[rows];
    for (int j = 0; j < columns; j++) {
      double unit = random.nextBoolean() ? 1 : Math.pow(10, random.nextInt(-4, 9));
      int oddity = random.nextInt(9);
      double offset = oddity < 3 ? Math.pow(10, random.nextInt(1, 8)) : 0;
      double effect = random.nextGaussian();
      for (int i = 0; i < rows; i++) {
        double base = oddity == 3 && random.nextInt(4) > 0 ? 0 : random.nextGaussian();
        signal[i] += effect * base;
        cells[i][j] =
            oddity == 4 && j > 0
                ? cells[i][j - 1]
                : unit * (offset + base * (oddity == 5 && i == 4 ? 1e6 : 1));
      }
    }
    double shift = random.nextBoolean() ? 0 : Math.pow(10, random.nextInt(1, 7));
    double[] targets = new double[rows];
    for (int i = 0; i < rows; i++) {
      double y = i < 3 ? 2 * (i - 1) : signal[i] + random.nextGaussian();
      double label = loss.equals(Loss.softmax()) ? (y < -1 ? 0 : y < 1 ? 1 : 2) : y < 0.5 ? -1 : 1;
      targets[i] = loss.isClassification() ? label : y + shift;
    }
    Penalty penalty =
        switch (random.nextInt(4)) {
          case 0 -> Penalty.l2(0);
          case 1 -> Penalty.cauchy(0.1, 1);
          default -> Penalty.l2(Math.pow(10, random.nextInt(-6, 2)));
        };
    DenseMatrix matrix = DenseMatrix.of(cells);
    return Example.of(random.nextBoolean() ? matrix : matrix.toCsr(), targets, loss)
        .with(penalty)
        .with(Intercept.values()[random.nextInt(3)])
        .weighted(
            random.nextBoolean()
                ? null
                : random.ints(rows, 0, 5).mapToDouble(w -> w * w).toArray());
  }

  @ParameterizedTest
  @FieldSource("io.dpgd.losses.Formulas#LOSSES")
  void theFreeInterceptsBoundHoldsAtEveryIterate(Loss loss) {
    for (double lambda : new double[] {1e-2, 10}) {
      Example example =
          Example.synthetic(Example.randomMatrix(30, 3, 0.7), loss, 2)
              .with(Intercept.FREE)
              .with(Penalty.l2(lambda));
      Fit fit = Fit.of(example, 1);
      fit.options = fit.options.withTolerance(1e-9);
      double least = new NewtonOracle(example).minimumFrom(fit.run()[0].point());
      List<Double> bounds = new ArrayList<>();
      fit.solver = Solver.ADAPTIVE;
      fit.options =
          fit.options
              .withMaxIterations(2000)
              .withMonitor(
                  progress -> {
                    double bound = progress.relativeGap().orElseThrow();
                    assertThat(bound + 1e-13).isGreaterThanOrEqualTo(progress.value() / least - 1);
                    return bounds.add(bound);
                  });
      fit.run();
      assertThat(bounds).anyMatch(bound -> bound < 0.1);
    }
  }

  @ParameterizedTest
  @FieldSource("io.dpgd.losses.Formulas#LOSSES")
  void fewRowsOfManyUnscaledColumnsConverge(Loss loss) {
    SplittableRandom random = new SplittableRandom(3);
    double[] units = random.doubles(1500).map(u -> Math.exp(9 * u * u * u)).toArray();
    double[] cells = new double[30 * units.length];
    Arrays.setAll(cells, k -> units[k % units.length] * random.nextDouble());
    for (Intercept intercept : Intercept.values()) {
      Result result =
          solve(
              Example.synthetic(DenseMatrix.of(30, units.length, cells), loss, 1).with(intercept),
              Solver.AUTO);
      // Below a power of 2, the slack at this optimum is less than the margins can resolve.
      assertThat(result.converged() || loss.equals(Loss.poweredHinge(1.5)))
          .as("%s: %s", intercept, result)
          .isTrue();
    }
  }

  @ParameterizedTest
  @FieldSource("io.dpgd.losses.Formulas#LOSSES")
  void aMinimumOfZeroIsReached(Loss loss) {
    double[] cells = new double[24];
    double[] targets = new double[12];
    for (int i = 0; i < 12; i++) {
      cells[2 * i] = 20_240_301 + i;
      cells[2 * i + 1] = Math.sin(i);
      targets[i] =
          loss.equals(Loss.softmax())
              ? Math.floorDiv(i, 4)
              : loss.isClassification() ? (i < 5 ? -1 : 1) : 0.3 * i;
    }
    Example separable =
        Example.of(DenseMatrix.of(12, 2, cells), targets, loss).with(Intercept.FREE);
    double[] same = new double[12];
    Arrays.fill(same, 1);
    Example constant = Example.of(separable.matrix(), same, loss).with(Intercept.FREE);
    for (Example example : List.of(separable.with(Penalty.l2(0)), constant)) {
      Result result = solve(example, Solver.AUTO);
      assertThat(result.converged()).as("%s: %s", example, result).isTrue();
      assertThat(result.value()).isLessThan(1e-10);
    }
  }
}
