package io.dpgd.bench.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dpgd.bench.internal.paper.Curve.Point;
import io.dpgd.bench.internal.paper.Finding.Verdict;
import io.dpgd.core.Status;
import io.dpgd.losses.Backend;
import io.dpgd.sparse.DenseMatrix;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.Labels;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ProtocolTests {
  @ParameterizedTest
  @CsvSource({"12,22", "11,10", "15,2", "3,20"})
  void everyMethodHasTheSameMeanPosition(int methods, int repeats) {
    int[] positions = new int[methods];
    for (int repeat = 0; repeat < repeats; repeat++) {
      int[] order = Protocol.order(methods, repeat, repeats);
      assertThat(order).containsExactlyInAnyOrder(IntStream.range(0, methods).toArray());
      for (int place = 0; place < methods; place++) {
        positions[order[place]] += place;
      }
    }
    assertThat(positions).containsOnly(repeats * (methods - 1) / 2);
  }

  @Test
  void mediansAreTakenForEachIterationOverRunsOnOnePath() {
    Curve median =
        Protocol.medians(List.of(run(1, 9, 0.5), run(2, 4, 0.5), run(0, 0, 0.7), run(6, 7, 0.5)));

    assertThat(median.points()).extracting(Point::seconds).containsExactly(2.0, 7.0);
    assertThat(median.repeats()).isEqualTo(3);
  }

  private static Curve run(double first, double second, double objective) {
    List<Point> points =
        List.of(new Point(1, 1, first, 1, 1), new Point(2, 2, second, objective, 1));
    return new Curve("m", Status.CONVERGED, 1, 0, points);
  }

  @ParameterizedTest
  @CsvSource({
    "1,2,REPRODUCED",
    "1,1.05,TOO_CLOSE",
    "1.05,1,TOO_CLOSE",
    "2,1,NOT_REPRODUCED",
    "1,Infinity,REPRODUCED",
    "Infinity,Infinity,NOT_REPRODUCED"
  })
  void aClaimIsAsGoodAsItsWorstPair(double ours, double theirs, Verdict verdict) {
    Finding.Comparison comparison = new Finding.Comparison("claim", true);
    comparison.add("a", 1, 9, 1).add("b", ours, theirs, 1).add("c", 1, 9, 1);

    assertThat(comparison.finding().verdict()).isEqualTo(verdict);
  }

  @Test
  void anEqualCountIsNotFewer() {
    Finding tie = new Finding.Comparison("claim", false).add("a", 20, 20, 1).finding();

    assertThat(tie.verdict()).isEqualTo(Verdict.NOT_REPRODUCED);
  }

  @Test
  void aHingeProblemStartsWithALargestHingeOfTenAndTriesAStepOfUnitLength() {
    // With y = (1, 1, −1) the gradient at 0 is −1, so x₀ = −3 and the hinges are 10, 4 and 0.
    Dataset data =
        Dataset.of(DenseMatrix.of(new double[][] {{3}, {1}, {1}}))
            .withLabels(Labels.of(List.of("a", "a", "b")));
    double gradient = (3 * 1e5 + 1024 + 3) / 3;
    try (PaperProblem problem = new PaperProblem(Experiment.A9A.recipe, data, Backend.JAVA)) {
      List<ComparedMethod> methods = ComparedMethod.main(problem.recipe);

      assertThat(problem.start).containsExactly(new double[] {-3}, within(1e-12));
      assertThat(1 / problem.options(methods.get(0), 1).firstTrial().orElseThrow())
          .isCloseTo(5 * (Math.pow(1 + gradient, 0.2) - 1), within(1e-9));
      assertThat(1 / problem.options(methods.get(3), 1).firstTrial().orElseThrow())
          .isCloseTo(gradient, within(1e-6));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ND4J", "JAVA"})
  void whiteningGivesAnOrthonormalBasisOfTheColumns(Backend backend) {
    Random random = new Random(3);
    int n = 9001;
    double[][] a = new double[n][];
    for (int row = 0; row < n; row++) {
      double u = random.nextDouble();
      double v = 30 * random.nextGaussian();
      a[row] = new double[] {u, v + u, u - 2 * v, random.nextDouble(), 0};
    }

    DenseMatrix b = Whitening.apply(DenseMatrix.of(a), backend);

    assertThat(b.columns()).isEqualTo(3);
    double[][] moments = new double[3][3];
    double[] coordinates = new double[3];
    for (int row = 0; row < n; row++) {
      for (int i = 0; i < 3; i++) {
        coordinates[i] += b.get(row, i) * a[row][3] / n;
        for (int j = 0; j < 3; j++) {
          moments[i][j] += b.get(row, i) * b.get(row, j) / n;
        }
      }
    }
    double last = 0;
    for (int i = 0; i < 3; i++) {
      double[] unit = new double[3];
      unit[i] = 1;
      assertThat(moments[i]).containsExactly(unit, within(1e-9));
      last += coordinates[i] * b.get(n - 1, i);
    }
    assertThat(last).isCloseTo(a[n - 1][3], within(1e-9));
  }

  @Test
  void aTieForTheMostFrequentClassGoesToTheSmallestNumber() {
    assertThat(PaperProblem.signs(Labels.of(List.of("1", "10", "9", "10", "9"))))
        .containsExactly(-1, -1, 1, -1, 1);
  }
}
