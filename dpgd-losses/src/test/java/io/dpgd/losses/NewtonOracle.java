package io.dpgd.losses;

import static java.math.BigDecimal.ZERO;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.analysis.differentiation.DSFactory;
import org.hipparchus.analysis.differentiation.DerivativeStructure;

/**
 * Damped Newton's method on the definitions, sharing no code with the product. Weights, scores and
 * the linear algebra have 70 digits, so no offset or scale can fool it.
 */
final class NewtonOracle {
  private static final MathContext DIGITS = new MathContext(70);
  private static final BigDecimal RIDGE = new BigDecimal("1e-45");

  private final Example example;
  private final int outputs;
  private final int size;
  private final int width;
  private final BigDecimal[][] rows;
  private final DSFactory scoreVariables;
  private final DSFactory weightVariable = new DSFactory(1, 2);

  NewtonOracle(Example example) {
    this.example = example;
    outputs = example.outputs();
    size = example.dimension();
    width = size / outputs;
    scoreVariables = new DSFactory(outputs, 2);
    rows = new BigDecimal[example.matrix().rows()][width];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < width; j++) {
        rows[i][j] = exact(j < example.matrix().columns() ? example.matrix().get(i, j) : 1);
      }
    }
  }

  private static BigDecimal exact(double value) {
    return new BigDecimal(value, DIGITS);
  }

  private static BigDecimal[] exact(double[] point) {
    return Arrays.stream(point).mapToObj(NewtonOracle::exact).toArray(BigDecimal[]::new);
  }

  double value(double[] point) {
    return value(exact(point));
  }

  /** Returns the least value that descent from a point reaches. */
  double minimumFrom(double[] point) {
    BigDecimal[] x = exact(point);
    double value = value(x);
    for (int iteration = 0; iteration < 60; iteration++) {
      BigDecimal[] step = newtonStep(x);
      double before = value;
      BigDecimal[] from = x;
      for (double t = 1; t > 1e-12 && value == before; t /= 4) {
        BigDecimal length = exact(t);
        BigDecimal[] trial = new BigDecimal[size];
        Arrays.setAll(trial, j -> from[j].subtract(length.multiply(step[j]), DIGITS));
        double found = value(trial);
        x = found < value ? trial : x;
        value = found < value ? found : value;
      }
      if (!(before - value > 1e-14 * value)) {
        break;
      }
    }
    return value;
  }

  private double value(BigDecimal[] x) {
    double sum = 0;
    for (int i = 0; i < rows.length; i++) {
      sum += loss(i, x).getValue();
    }
    for (int j = 0; j < size; j++) {
      sum += penalty(j, x).getValue();
    }
    return sum;
  }

  private DerivativeStructure loss(int i, BigDecimal[] x) {
    List<DerivativeStructure> scores = new ArrayList<>();
    // A residual is formed before rounding, since its target may be huge.
    double target = example.loss().isClassification() ? 0 : example.targets()[i];
    for (int k = 0; k < outputs; k++) {
      BigDecimal score = exact(-target);
      for (int j = 0; j < width; j++) {
        score = score.add(rows[i][j].multiply(x[k * width + j]), DIGITS);
      }
      scores.add(scoreVariables.variable(k, score.round(MathContext.DECIMAL64).doubleValue()));
    }
    double weight = example.weights() == null ? 1 : example.weights()[i];
    return weight == 0
        ? scoreVariables.constant(0)
        : Formulas.loss(example.loss(), scores, example.targets()[i] - target)
            .multiply(weight / rows.length);
  }

  private DerivativeStructure penalty(int j, BigDecimal[] x) {
    boolean free = example.intercept() == Intercept.FREE && j % width == width - 1;
    return free
        ? weightVariable.constant(0)
        : Formulas.penalty(example.penalty(), weightVariable.variable(0, x[j].doubleValue()));
  }

  /** Returns H⁻¹g. The gradient is the system's last column. */
  private BigDecimal[] newtonStep(BigDecimal[] x) {
    BigDecimal[][] system = new BigDecimal[size][size + 1];
    for (int j = 0; j < size; j++) {
      Arrays.fill(system[j], ZERO);
      system[j][j] = exact(Math.abs(penalty(j, x).getPartialDerivative(2)));
      system[j][size] = exact(penalty(j, x).getPartialDerivative(1));
    }
    for (int i = 0; i < rows.length; i++) {
      addRow(system, rows[i], loss(i, x));
    }
    for (int j = 0; j < size; j++) {
      system[j][j] =
          system[j][j].signum() == 0
              ? BigDecimal.ONE
              : system[j][j].add(system[j][j].multiply(RIDGE), DIGITS);
    }
    for (int j = 0; j < size; j++) {
      for (int other = j + 1; other < size; other++) {
        BigDecimal factor = system[j][other].divide(system[j][j], DIGITS);
        for (int k = other; k <= size; k++) {
          system[other][k] = system[other][k].subtract(factor.multiply(system[j][k]), DIGITS);
        }
      }
    }
    BigDecimal[] step = new BigDecimal[size];
    for (int j = size - 1; j >= 0; j--) {
      BigDecimal rest = system[j][size];
      for (int k = j + 1; k < size; k++) {
        rest = rest.subtract(system[j][k].multiply(step[k]), DIGITS);
      }
      step[j] = rest.divide(system[j][j], DIGITS);
    }
    return step;
  }

  private void addRow(BigDecimal[][] system, BigDecimal[] row, DerivativeStructure loss) {
    for (int k = 0; k < outputs; k++) {
      int[] orders = new int[outputs];
      orders[k]++;
      BigDecimal slope = exact(loss.getPartialDerivative(orders));
      for (int j = 0; j < width; j++) {
        system[k * width + j][size] =
            system[k * width + j][size].add(slope.multiply(row[j]), DIGITS);
      }
      for (int l = k; l < outputs; l++) {
        orders[l]++;
        // A little more on the diagonal keeps softmax regular where all classes move together.
        BigDecimal curvature = exact(loss.getPartialDerivative(orders) * (k == l ? 1 + 1e-9 : 1));
        orders[l]--;
        for (int a = 0; a < width; a++) {
          BigDecimal scaled = curvature.multiply(row[a], DIGITS);
          BigDecimal[] sums = system[k * width + a];
          for (int b = k == l ? a : 0; b < width; b++) {
            sums[l * width + b] = sums[l * width + b].add(scaled.multiply(row[b]), DIGITS);
          }
        }
      }
    }
  }
}
