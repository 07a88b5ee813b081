package io.dpgd.losses;

import java.util.List;
import org.hipparchus.CalculusFieldElement;

/** The losses and penalties as they are defined, in any of Hipparchus's kinds of number. */
final class Formulas {
  static final List<Loss> LOSSES =
      List.of(
          Loss.squaredHinge(),
          Loss.poweredHinge(1.5),
          Loss.poweredHinge(3),
          Loss.poweredHinge(6),
          Loss.logistic(),
          Loss.exponential(),
          Loss.softmax(),
          Loss.lp(2.5),
          Loss.lp(4),
          Loss.squared(),
          Loss.epsilonInsensitive(0.25));

  private Formulas() {}

  static <T extends CalculusFieldElement<T>> T loss(Loss loss, List<T> scores, double y) {
    T z = scores.get(0);
    T minusMargin = z.multiply(-y);
    double p = loss.parameter();
    return switch (loss.name()) {
      case "squared-hinge" -> power(minusMargin.add(1), 2);
      case "powered-hinge" -> power(minusMargin.add(1), p).divide(p);
      case "logistic" -> logSumExp(List.of(z.getField().getZero(), minusMargin));
      case "exponential" -> minusMargin.exp();
      case "softmax" -> logSumExp(scores).subtract(scores.get((int) y));
      case "lp" -> power(z.subtract(y).abs(), p).divide(p);
      case "squared" -> power(z.subtract(y).abs(), 2);
      case "epsilon-insensitive" -> power(z.subtract(y).abs().subtract(p), 2);
      case "hinge" -> power(minusMargin.add(1), 1);
      case "absolute" -> power(z.subtract(y).abs().subtract(p), 1);
      default -> throw new AssertionError(loss);
    };
  }

  static <T extends CalculusFieldElement<T>> T penalty(Penalty penalty, T w) {
    return !penalty.name().equals("cauchy")
        ? w.square()
            .multiply((1 - penalty.l1Ratio()) / 2)
            .add(w.abs().multiply(penalty.l1Ratio()))
            .multiply(penalty.weight())
        : w.divide(penalty.scale()).square().log1p().multiply(penalty.weight());
  }

  private static <T extends CalculusFieldElement<T>> T power(T u, double p) {
    if (u.getReal() <= 0) {
      return u.getField().getZero();
    }
    return p == (int) p ? u.pow((int) p) : u.log().multiply(p).exp();
  }

  private static <T extends CalculusFieldElement<T>> T logSumExp(List<T> terms) {
    int top = 0;
    for (int k = 1; k < terms.size(); k++) {
      top = terms.get(k).getReal() > terms.get(top).getReal() ? k : top;
    }
    T rest = terms.get(top).getField().getZero();
    for (int k = 0; k < terms.size(); k++) {
      rest = k == top ? rest : rest.add(terms.get(k).subtract(terms.get(top)).exp());
    }
    return rest.log1p().add(terms.get(top));
  }
}
