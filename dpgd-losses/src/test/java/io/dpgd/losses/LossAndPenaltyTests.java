package io.dpgd.losses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dpgd.core.Preconditioner;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.differentiation.UnivariateDerivative2;
import org.junit.jupiter.api.Test;

class LossAndPenaltyTests {
  @Test
  void aLossIsRebuiltFromItsNameAndParameter() {
    List<Loss> losses = new ArrayList<>(Formulas.LOSSES);
    losses.addAll(List.of(Loss.hinge(), Loss.absolute(0.3)));
    for (Loss loss : losses) {
      assertThat(Loss.named(loss.name(), loss.parameter())).isEqualTo(loss).hasSameHashCodeAs(loss);
    }
    assertThat(losses).doesNotHaveDuplicates().map(Loss::name).containsAll(Loss.names());
  }

  @Test
  void eachLossTakesThePapersRecipe() {
    assertThat(Loss.poweredHinge(6).preconditioner()).hasToString("normal(a=-0.8, b=1.0)");
    assertThat(Loss.lp(3).preconditioner()).hasToString("normal(a=-0.5, b=1.0)");
    assertThat(Loss.exponential().preconditioner()).hasToString("normal(a=-1.0, b=1.0)");
    assertThat(Loss.logistic().preconditioner()).isSameAs(Preconditioner.euclidean());
  }

  @Test
  void weakConvexityIsThePenaltysMostNegativeCurvature() {
    Penalty cauchy = Penalty.cauchy(0.3, 1.7);
    double least =
        IntStream.range(0, 10_000)
            .mapToObj(i -> Formulas.penalty(cauchy, new UnivariateDerivative2(i / 1e3, 1, 0)))
            .mapToDouble(UnivariateDerivative2::getSecondDerivative)
            .min()
            .orElseThrow();
    assertThat(cauchy.weakConvexity()).isCloseTo(-least, withinPercentage(1e-4));
  }

  @Test
  void refusesParametersOutOfRange() {
    assertThatIllegalArgumentException().isThrownBy(() -> Loss.poweredHinge(1));
    assertThatIllegalArgumentException().isThrownBy(() -> Loss.epsilonInsensitive(-1));
    assertThatIllegalArgumentException().isThrownBy(() -> Loss.named("logistic", 3));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Loss.named("huber"))
        .withMessageContaining("squared-hinge");
    assertThatIllegalArgumentException().isThrownBy(() -> Penalty.l2(Double.NaN));
    assertThatIllegalArgumentException().isThrownBy(() -> Penalty.cauchy(1, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> Penalty.cauchy(1, 1e-200));
  }
}
