package io.dpgd.losses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dpgd.losses.internal.loss.RowLoss;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.hipparchus.analysis.differentiation.UnivariateDerivative2;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class CurvatureTests {
  @ParameterizedTest
  @FieldSource("io.dpgd.losses.Formulas#LOSSES")
  void curvaturesAreTheDefinitionsSecondDerivatives(Loss loss) {
    Example example = Example.synthetic(Example.randomMatrix(20, 1, 1), loss, 1);
    int outputs = example.outputs();
    SplittableRandom random = new SplittableRandom(2);
    double[] weights = random.doubles(20, 0, 3).toArray();
    double[] z = random.doubles(20L * outputs, -2, 2).toArray();
    double[] curvatures = new double[z.length];
    RowLoss bound = RowLoss.of(loss, outputs, example.targets(), weights);
    bound.evaluate(z, 0.5, new double[z.length]);
    bound.curvatures(z, 0.5, curvatures);
    double majorised =
        loss.parameter() > 1 && loss.parameter() < 2 ? 1 / (loss.parameter() - 1) : 1;
    for (int at = 0; at < z.length; at++) {
      List<UnivariateDerivative2> scores = new ArrayList<>();
      for (int k = at % 20; k < z.length; k += 20) {
        scores.add(new UnivariateDerivative2(z[k], k == at ? 1 : 0, 0));
      }
      double second = Formulas.loss(loss, scores, example.targets()[at % 20]).getSecondDerivative();
      assertThat(curvatures[at])
          .isCloseTo(0.5 * weights[at % 20] * second * majorised, within(1e-10));
    }
  }
}
