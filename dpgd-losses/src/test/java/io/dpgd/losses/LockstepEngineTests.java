package io.dpgd.losses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dpgd.core.Preconditioner;
import io.dpgd.core.Result;
import io.dpgd.core.Solver;
import io.dpgd.core.SolverOptions;
import io.dpgd.sparse.DenseMatrix;
import io.dpgd.sparse.DesignMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.FieldSource;

/** What the fitter delivers. Wide matrices are solved in the span of their rows. */
class LockstepEngineTests {
  private static final DesignMatrix WIDE = Example.randomMatrix(25, 60, 0.15).toCsr();
  private static final DesignMatrix TALL = Example.randomMatrix(70, 9, 0.4).toCsr();
  private static final SolverOptions TIGHT = SolverOptions.defaults().withTolerance(1e-14);

  /** The oracle confirms the value and the certificate at the delivered weights. */
  private static void assertCertified(Example example, Result result, double tolerance) {
    assertThat(result.converged()).as("%s: %s", example, result).isTrue();
    double value = example.value(result.point());
    double gap = Math.pow(example.gradientNorm(result.point()), 2) / 2 / example.penalty().weight();
    assertThat(result.value()).as("%s", example).isCloseTo(value, withinPercentage(1e-9));
    assertThat(gap / (value - gap)).as("%s", example).isBetween(0.0, 1.001 * tolerance);
  }

  @ParameterizedTest
  @FieldSource("io.dpgd.losses.Formulas#LOSSES")
  void everyProblemOfABlockIsCertified(Loss loss) {
    for (DesignMatrix matrix : List.of(WIDE, TALL, Example.randomMatrix(8, 12, 1))) {
      double[] weights = IntStream.range(0, matrix.rows()).mapToDouble(i -> i % 3).toArray();
      Example plain = Example.synthetic(matrix, loss, 1);
      for (Fit fit :
          List.of(Fit.of(plain, 1), Fit.of(plain.weighted(weights).with(Intercept.NONE), 11))) {
        fit.options = fit.options.withTolerance(1e-6);
        fit.run();
        for (int task = 0; task < fit.results.length; task++) {
          assertThat(fit.results[task].problem()).isEqualTo(task);
          assertCertified(fit.examples.get(task), fit.results[task], 1e-6);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void rowSpaceAndColumnSpaceFindTheSameWeights(Solver solver) {
    for (Loss loss : List.of(Loss.poweredHinge(3), Loss.softmax())) {
      Fit fit = Fit.of(Example.synthetic(WIDE, loss, 1), 4);
      fit.solver = solver;
      fit.options = solver == Solver.FIXED_STEP ? TIGHT.withFirstTrial(0.3) : TIGHT;
      Result[] byRows = fit.run();
      // Any given start, even zero, makes the fitter keep the weights themselves.
      fit.start = new double[fit.examples.get(0).dimension()];
      Result[] byColumns = fit.run();
      for (int task = 0; task < byRows.length; task++) {
        assertCertified(fit.examples.get(task), byRows[task], 1e-14);
        assertThat(byRows[task].point()).containsExactly(byColumns[task].point(), within(1e-6));
      }
    }
  }

  @Test
  void aSeparablePreconditionerWorksOnWideData() {
    Fit fit = Fit.of(Example.synthetic(WIDE, Loss.lp(4), 1), 3);
    fit.options = fit.options.withPreconditioner(Preconditioner.normal(-1, 2).separable());
    assertCertified(fit.examples.get(2), fit.run()[2], 1e-4);
  }

  @Test
  void marginsAreTheScoresOfTheWeightsWithTheBiasAsAFeature() {
    for (DesignMatrix matrix : List.of(WIDE, TALL, Example.randomMatrix(30, 3, 1))) {
      for (double bias : new double[] {0, 2.5}) {
        Fit fit = Fit.of(Example.synthetic(matrix, Loss.logistic(), 1), matrix == TALL ? 5 : 1);
        fit.bias = bias;
        double[] weights = fit.run()[0].point();
        assertThat(fit.results[0].converged()).isTrue();
        assertThat(weights[matrix.columns()] == 0).isEqualTo(bias == 0);
        for (int i = 0; i < matrix.rows(); i++) {
          double score = bias * weights[matrix.columns()];
          for (int j = 0; j < matrix.columns(); j++) {
            score += matrix.get(i, j) * weights[j];
          }
          assertThat(fit.margins[0][i]).isCloseTo(score, within(1e-12));
        }
      }
    }
  }

  @Test
  void everyStageOfAPathSolvesItsOwnPenalty() {
    for (DesignMatrix matrix : List.of(WIDE, TALL)) {
      for (Backend backend : List.of(Backend.JAVA, Backend.ND4J)) {
        Fit fit = Fit.of(Example.synthetic(matrix, Loss.squaredHinge(), 1), 10);
        fit.backend = backend;
        fit.penalties = List.of(Penalty.l2(1), Penalty.l2(1e-2), Penalty.l2(1e-4), Penalty.l2(0.1));
        fit.run();
        for (int i = 0; i < fit.results.length; i++) {
          Example stage = fit.examples.get(i / 4).with(fit.penalties.get(i % 4));
          assertCertified(stage, fit.results[i], 1e-4);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aWarmStartAtTheSolutionNeedsNoIteration(Intercept intercept) {
    for (Penalty penalty : List.of(Penalty.l2(0.01), Penalty.cauchy(0.01, 1))) {
      Fit fit =
          Fit.of(Example.synthetic(WIDE, Loss.logistic(), 1).with(penalty).with(intercept), 1);
      fit.start = fit.run()[0].point();
      Result again = fit.run()[0];
      assertThat(again.converged()).isTrue();
      assertThat(again.iterations()).isZero();
      assertThat(again.point()).containsExactly(fit.start);
    }
  }

  @Test
  void aFreeInterceptAbsorbsAShiftOfTheTargets() {
    for (DesignMatrix matrix : List.of(WIDE, TALL)) {
      Example plain = Example.synthetic(matrix, Loss.squared(), 1).with(Intercept.FREE);
      double[] shifted = Arrays.stream(plain.targets()).map(y -> y + 1e6).toArray();
      Fit fit =
          new Fit(List.of(plain, Example.of(matrix, shifted, Loss.squared()).with(Intercept.FREE)));
      Result[] results = fit.run();
      assertThat(results)
          .allMatch(Result::converged)
          .allMatch(r -> r.relativeGap().orElseThrow() <= 1e-4);
      assertThat(results[1].value()).isCloseTo(results[0].value(), withinPercentage(1e-2));
      assertThat(results[1].point()[matrix.columns()] - results[0].point()[matrix.columns()])
          .isCloseTo(1e6, within(0.02));
    }
  }

  @Test
  void aRowOfWeightTwoCountsAsTwoRows() {
    DenseMatrix once = DenseMatrix.of(3, 1, new double[] {1, -2, 1e200});
    Example weighted =
        Example.of(once, new double[] {1, 1, -1}, Loss.exponential())
            .weighted(new double[] {2, 1, 0});
    Example repeated =
        Example.of(once.selectRows(0, 0, 1), new double[] {1, 1, 1}, Loss.exponential());
    assertThat(Fit.of(weighted, 1).run()[0].value())
        .isCloseTo(Fit.of(repeated, 1).run()[0].value(), withinPercentage(1e-2));
  }

  /** Large enough for several workers, shared products, dense stripes and single precision. */
  @ParameterizedTest
  @CsvSource({
    "300, 4000, 0.03, squared-hinge, 21, JAVA",
    "3000, 200, 0.06, logistic, 21, JAVA",
    "600, 3000, 0.09, softmax, 1, JAVA",
    "800, 2000, 0.1, lp, 1, JAVA",
    "2000, 800, 0.1, powered-hinge, 3, JAVA",
    "9000, 50, 1, logistic, 1, JAVA",
    "9000, 50, 1, logistic, 2, ND4J",
    "6000, 50, 1, squared-hinge, 37, ND4J",
    "6000, 50, 0.7, softmax, 1, ND4J",
    "300, 12000, 0.02, squared-hinge, 6, ND4J"
  })
  void anyNumberOfThreadsGivesTheSameBits(
      int rows, int columns, double density, String loss, int tasks, Backend backend) {
    DenseMatrix dense = Example.randomMatrix(rows, columns, density);
    Example first = Example.synthetic(density < 1 ? dense.toCsr() : dense, Loss.named(loss), 1);
    Fit fit = Fit.of(first.with(Penalty.l2(0.05)), tasks);
    fit.backend = backend;
    Result[] alone = fit.run();
    assertThat(alone).allMatch(Result::converged);
    assertThat(alone[0].value())
        .isCloseTo(fit.examples.get(0).value(alone[0].point()), withinPercentage(1e-9));
    for (int threads : new int[] {2, 7}) {
      fit.threads = threads;
      fit.run();
      for (int task = 0; task < tasks; task++) {
        assertThat(fit.results[task].point()).isEqualTo(alone[task].point());
        assertThat(fit.results[task].gradientEvaluations())
            .isEqualTo(alone[task].gradientEvaluations());
      }
    }
  }
}
