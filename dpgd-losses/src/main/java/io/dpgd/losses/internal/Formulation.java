package io.dpgd.losses.internal;

import static io.dpgd.core.internal.Arguments.require;

import io.dpgd.losses.Intercept;
import io.dpgd.losses.Penalty;
import io.dpgd.losses.internal.metric.Moments;
import io.dpgd.sparse.DesignMatrix;
import java.io.Serializable;

/**
 * How rows become the objective (1/n) Σ weightᵢ·lossᵢ + penalty, on one machine or on many.
 *
 * @param bias the value of the intercept's feature; always 0 without an intercept
 * @param weightedMean whether n is the total weight of the rows, as in MLlib, or their number
 */
public record Formulation(Intercept intercept, double bias, boolean weightedMean)
    implements Serializable {
  public Formulation {
    require(Double.isFinite(bias), "the bias", "finite", bias);
    bias = intercept == Intercept.NONE ? 0 : bias;
  }

  /** Divides by the number of rows, so that heavier rows outweigh a given λ. */
  public static Formulation overRows(Intercept intercept, double bias) {
    return new Formulation(intercept, bias, false);
  }

  /** Divides by the total weight, so that the scale of the weights does not matter to a given λ. */
  public static Formulation overWeights(Intercept intercept, double bias) {
    return new Formulation(intercept, bias, true);
  }

  /** Returns the penalty for LIBLINEAR's C, where n is the {@link #divisor}. */
  public static Penalty penaltyOf(double c, double n) {
    double lambda = 1 / (c * n);
    require(
        lambda > 0 && Double.isFinite(lambda), "C", "such that 1/(C n) is finite and positive", c);
    return Penalty.l2(lambda);
  }

  /** Returns n. */
  public double divisor(long rows, double totalWeight) {
    return weightedMean ? totalWeight : rows;
  }

  /** Returns the number of weights for each output, the intercept's last. */
  public int width(int features) {
    return intercept == Intercept.NONE ? features : features + 1;
  }

  /** Returns the distance between weights that the penalty leaves out; 0 if there are none. */
  public int freeStride(int features) {
    return intercept == Intercept.FREE ? width(features) : 0;
  }

  /** Measures all the rows, as if they had equal weights. */
  public Moments moments(DesignMatrix matrix) {
    int width = width(matrix.columns());
    boolean full = Moments.repayProducts(width, matrix.nonzeros() + (long) matrix.rows());
    return Moments.of(matrix, null, bias, width, full);
  }
}
