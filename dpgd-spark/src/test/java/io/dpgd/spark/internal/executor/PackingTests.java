package io.dpgd.spark.internal.executor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dpgd.losses.Intercept;
import io.dpgd.losses.internal.Formulation;
import io.dpgd.losses.internal.metric.Moments;
import io.dpgd.sparse.DenseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.VectorUDT;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an executor does, without a Spark context. */
class PackingTests {
  private static final Layout LAYOUT =
      new Layout("x", "y", "w", false, Formulation.overWeights(Intercept.PENALIZED, 1));

  private static InternalRow row(Vector features, double label, double weight) {
    return new GenericInternalRow(
        new Object[] {new VectorUDT().serialize(features), label, weight});
  }

  private static <T> T tally(Tally<T> tally, int blockRows) {
    List<InternalRow> rows =
        List.of(
            row(Vectors.sparse(130, new int[] {0, 64}, new double[] {1, 2}), 1, 1),
            row(Vectors.sparse(130, new int[] {63, 64, 129}, new double[] {3, 4, 0}), 2, 2),
            row(Vectors.zeros(130), -1, 1));
    return tally(rows, tally, blockRows);
  }

  private static <T> T tally(List<InternalRow> rows, Tally<T> tally, int blockRows) {
    List<T> parts = new ArrayList<>();
    new Packer(rows.iterator(), LAYOUT, blockRows).forEachRemaining(b -> parts.add(tally.of(b)));
    assertThat(parts).hasSize((rows.size() + blockRows - 1) / blockRows);
    return tally.sum(parts);
  }

  @Test
  void blocksOfAnyLengthAddUpToTheSameMomentsAndGradient() {
    for (int blockRows = 1; blockRows <= 3; blockRows++) {
      Census census = tally(new Census.Taker(LAYOUT), blockRows);
      assertThat(census.nonzeros()).isEqualTo(4);
      Moments moments = census.moments();
      assertThat(moments.squares[64]).isEqualTo((4 + 2 * 16) / 4.0);
      assertThat(moments.means[64]).isEqualTo((2 + 2 * 4) / 4.0);
      assertThat(moments.covariances).as("too few nonzeros to repay them").isNull();

      MeanLoss loss = new MeanLoss("squared", Double.NaN, 1, 0.25, false);
      Query atZero = new Query(0, Path.at(null), null, false);
      Answer answer = tally(new Request(loss, List.of(atZero), true, Set.of(0)), blockRows);
      double[][] gradient = new double[1][131];
      answer.addGradientsTo(gradient);
      double[] expected = new double[131];
      expected[0] = -0.5;
      expected[63] = -6;
      expected[64] = -9;
      expected[130] = -2;
      assertThat(gradient[0]).containsExactly(expected);
      assertThat(answer.get(0, Answer.Scalar.LOSS)).isEqualTo(2.5);
      assertThat(answer.fingerprint()).isEqualTo(census.fingerprint());
    }
  }

  @Test
  void narrowBlocksAddUpToTheWeightedCovariances() {
    List<InternalRow> rows =
        List.of(
            row(Vectors.dense(1, 0, 0, 2), 1, 1),
            row(Vectors.dense(9, 9, 0, 9), 1, 0),
            row(Vectors.dense(0, 3, 0, 4), 2, 2),
            row(Vectors.zeros(4), -1, 1));
    for (int blockRows = 1; blockRows <= 4; blockRows++) {
      Moments moments = tally(rows, new Census.Taker(LAYOUT), blockRows).moments();
      assertThat(moments.covariances[0])
          .containsExactly(new double[] {0.1875, -0.375, 0, -0.125, 0}, within(1e-14));
      assertThat(moments.covariances[1])
          .containsExactly(new double[] {0, 2.25, 0, 2.25, 0}, within(1e-14));
      assertThat(moments.variances)
          .containsExactly(new double[] {0.1875, 2.25, 0, 2.75, 0}, within(1e-14));
      // The row of zeros is the farthest from the mean, of those with any weight.
      assertThat(moments.radius()).isBetween(Math.sqrt(8.5625) - 1e-14, 2 * Math.sqrt(8.5625));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "63, 3, true",
    "64, 3, false",
    "300, 400, true",
    "300, 200, false",
    "512, 600, false"
  })
  void blocksGiveTheMomentsOfTheLocalTrainer(int columns, int count, boolean full) {
    Random random = new Random(columns);
    double[][] table = new double[count][];
    Arrays.setAll(table, row -> random.doubles(columns, -1, 2).toArray());
    List<InternalRow> rows = Arrays.stream(table).map(x -> row(Vectors.dense(x), 0, 1)).toList();
    Moments local = LAYOUT.formulation().moments(DenseMatrix.of(table));

    Moments merged = tally(rows, new Census.Taker(LAYOUT), 1 + count / 3).moments();

    assertThat(merged.means).containsExactly(local.means, within(1e-12));
    assertThat(merged.squares).containsExactly(local.squares, within(1e-12));
    assertThat(merged.covariances != null).isEqualTo(local.covariances != null).isEqualTo(full);
    for (int j = 0; full && j <= columns; j++) {
      assertThat(merged.covariances[j]).containsExactly(local.covariances[j], within(1e-12));
    }
  }

  @Test
  void coordinatesAreExactOrKeepTwentyOneBitsAtAnyScale() {
    Random random = new Random(1);
    double[] values =
        random.doubles(2000, -300, 300).map(e -> random.nextGaussian() * Math.pow(10, e)).toArray();
    Coordinates exact = new Coordinates(values, false);
    Coordinates narrow = new Coordinates(values, true);

    for (int j = 0; j < values.length; j++) {
      assertThat(exact.get(j)).isEqualTo(values[j]);
      assertThat(narrow.get(j)).isCloseTo(values[j], withinPercentage(100 * 0x1p-21));
    }
  }
}
