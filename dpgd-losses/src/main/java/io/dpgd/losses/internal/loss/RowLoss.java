package io.dpgd.losses.internal.loss;

import io.dpgd.losses.Loss;
import org.jspecify.annotations.Nullable;

/**
 * A loss bound to the targets and weights of some rows. With several outputs, arrays of scores hold
 * all rows for the first output, then all for the second, and so on.
 */
public abstract class RowLoss {
  final double[] targets;
  private final double @Nullable [] weights;

  RowLoss(double[] targets, double @Nullable [] weights) {
    this.targets = targets;
    this.weights = weights;
  }

  /**
   * Binds a loss, without copying the arrays.
   *
   * @param outputs the number of classes for softmax, and otherwise 1
   * @throws IllegalArgumentException naming the first row whose target or weight is invalid
   */
  public static RowLoss of(Loss loss, int outputs, double[] targets, double @Nullable [] weights) {
    validate(loss, outputs, targets, weights);
    return LossKind.of(loss).bind(targets, weights, loss.parameter(), outputs);
  }

  /** Throws what {@link #of} does. */
  public static void validate(
      Loss loss, int outputs, double[] targets, double @Nullable [] weights) {
    if (weights != null && weights.length != targets.length) {
      throw new IllegalArgumentException(
          "there are " + weights.length + " row weights for " + targets.length + " rows");
    }
    boolean classes = loss.isClassification();
    for (int i = 0; i < targets.length; i++) {
      double y = targets[i];
      if (!classes && !Double.isFinite(y)) {
        throw invalid(i, "target", y, "finite");
      } else if (classes && outputs == 1 && Math.abs(y) != 1) {
        throw invalid(i, "target", y, "+1 or -1");
      } else if (outputs > 1 && !(y >= 0 && y < outputs && y == Math.rint(y))) {
        throw invalid(i, "target", y, "a class number from 0");
      } else if (weights != null && !(weights[i] >= 0 && Double.isFinite(weights[i]))) {
        throw invalid(i, "weight", weights[i], "finite and not negative");
      }
    }
  }

  private static IllegalArgumentException invalid(int row, String what, double value, String rule) {
    return new IllegalArgumentException(
        "the " + what + " of row " + row + " must be " + rule + ", but is " + value);
  }

  /**
   * Returns the weighted sum of losses at the scores z, times a factor.
   *
   * @param derivatives receives that sum's derivative with respect to each score
   */
  public abstract double evaluate(double[] z, double factor, double[] derivatives);

  /**
   * Returns the weighted sum of Bregman divergences D(z + t·q, z). Each is formed without
   * subtracting nearby values, so the sum is accurate however short the step.
   *
   * @param z the scores that were last evaluated, whose intermediate results a loss may have kept
   */
  public abstract double divergence(double[] z, double[] q, double t);

  /**
   * Writes the second derivative, with respect to each score, of the sum that {@link #evaluate}
   * returns. Where that is unbounded, as for a power below 2, it is that of a parabola above the
   * loss.
   *
   * @param z the scores that were last evaluated
   */
  public abstract void curvatures(double[] z, double factor, double[] curvatures);

  /**
   * Returns the probabilities p at the scores last evaluated, if a row's Hessian is its weight
   * times diag(p) − ppᵀ, and null if the loss has one output.
   */
  public double @Nullable [] couplings() {
    return null;
  }

  public final double weight(int row) {
    return weights == null ? 1 : weights[row];
  }

  /** Applies a row's weight, so that a row of weight zero cannot contribute an overflow. */
  final double weighted(int row, double value) {
    if (weights == null) {
      return value;
    }
    return weights[row] == 0 ? 0 : weights[row] * value;
  }
}
