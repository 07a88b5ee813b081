package io.dpgd.spark.internal.executor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dpgd.losses.Intercept;
import io.dpgd.losses.internal.Formulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.VectorUDT;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.junit.jupiter.api.Test;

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
      assertThat(census.meanSquares(131)[64]).isEqualTo((4 + 2 * 16) / 4.0);
      assertThat(census.meanProducts()[64][63]).isEqualTo(2 * 12 / 4.0);
      assertThat(census.meanProducts()[130][64]).isEqualTo((2 + 2 * 4) / 4.0);

      MeanLoss loss = new MeanLoss("squared", Double.NaN, 1, 0.25);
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
