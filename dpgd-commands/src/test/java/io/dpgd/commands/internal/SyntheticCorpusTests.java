package io.dpgd.commands.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.dpgd.commands.internal.SyntheticCorpus.Shape;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.io.Dataset;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SyntheticCorpusTests {
  private static final Shape SHAPE = new Shape(2000, 5000, 7, 40);

  @Test
  void rowsHaveTheShapeAndUnitLength() {
    Dataset data = new SyntheticCorpus(SHAPE, 1).training();
    CsrMatrix matrix = data.matrix().toCsr();
    assertThat(matrix.rows()).isEqualTo(2000);
    assertThat(matrix.columns()).isEqualTo(5001);
    assertThat(data.labels().names()).hasSize(7);
    assertThat(matrix.nonzeros() / 2000.0).isCloseTo(40, within(2.0));
    for (int row = 0; row < matrix.rows(); row++) {
      assertThat(matrix.rowIndices(row)[0]).isPositive();
      assertThat(Arrays.stream(matrix.rowValues(row)).map(v -> v * v).sum())
          .isCloseTo(1, within(1e-4));
    }
  }

  @Test
  void fewWordsAreCommonAndMostAreRare() {
    CsrMatrix matrix = new SyntheticCorpus(SHAPE, 1).training().matrix().toCsr();
    int[] documents = new int[matrix.columns()];
    for (int row = 0; row < matrix.rows(); row++) {
      Arrays.stream(matrix.rowIndices(row)).forEach(column -> documents[column]++);
    }
    Arrays.sort(documents);
    assertThat(documents[5000]).isGreaterThan(1500);
    assertThat(documents[2500]).isLessThan(10);
  }

  @Test
  void theSeedDecidesTheRows() {
    SyntheticCorpus corpus = new SyntheticCorpus(SHAPE, 1);
    assertThat(corpus.training().matrix())
        .isEqualTo(new SyntheticCorpus(SHAPE, 1).training().matrix())
        .isNotEqualTo(new SyntheticCorpus(SHAPE, 2).training().matrix())
        .isNotEqualTo(corpus.heldOut(2000).matrix());
  }

  @Test
  void theSmallestShapeWorksAndASmallerOneIsRefused() {
    assertThat(new SyntheticCorpus(new Shape(2, 1, 2, 1), 1).training().rows()).isEqualTo(2);
    assertThatIllegalArgumentException().isThrownBy(() -> new Shape(2, 1, 3, 1));
  }
}
