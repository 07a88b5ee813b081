package io.dpgd.losses.internal.gap;

import io.dpgd.core.internal.ArrayVector;
import io.dpgd.core.internal.GapGauge;
import io.dpgd.core.internal.HessianMetric;
import io.dpgd.core.internal.Problem;
import io.dpgd.core.internal.Vector;
import io.dpgd.losses.Intercept;
import io.dpgd.losses.Loss;
import io.dpgd.losses.Penalty;
import io.dpgd.losses.internal.Formulation;
import io.dpgd.losses.internal.loss.LossKind;
import io.dpgd.losses.internal.loss.PenaltyKind;
import io.dpgd.losses.internal.metric.Moments;
import java.util.Arrays;

/** The gap of a mean loss plus a penalty, wherever the rows are. */
public abstract class LinearGauge implements GapGauge {
  /** The most products with the Hessian in one estimate. */
  protected static final int MOST_PRODUCTS = 300;

  /** The metric may credit a direction not yet explored with this many times its true curvature. */
  private static final double DISTRUST = 1e4;

  private static final double EPSILON = Math.ulp(1.0);

  /** However large the terms that cancel in a score, no more of it than this counts as rounding. */
  private static final double MOST_NOISE = 1e-7;

  private final Problem problem;
  private final Vector x;
  private final Penalty penalty;
  private final PenaltyKind kind;
  private final Formulation formulation;
  private final int width;
  private final boolean classes;
  private final double shrinkingCost;

  /** Takes the vector in which the problem keeps its point. */
  protected LinearGauge(
      Problem problem, Vector x, Loss loss, Penalty penalty, Formulation formulation, int width) {
    this.problem = problem;
    this.x = x;
    this.penalty = penalty;
    this.formulation = formulation;
    this.width = width;
    kind = PenaltyKind.of(penalty);
    classes = loss.isClassification();
    // Half the exponent of the loss's conjugate, where that is above 1.
    shrinkingCost = Math.max(1, 1 + LossKind.shape(loss).growth().exponent() / 2);
  }

  protected abstract Moments moments();

  /** Returns the sums at the current point. */
  protected abstract SlopeSums slopes();

  /** Returns whether the intercept is free. */
  protected final boolean balances() {
    return formulation.intercept() == Intercept.FREE;
  }

  /**
   * The duality gap with a free intercept. The loss's derivatives are a dual point once they
   * balance, so those of the heavier sides are shrunk. Shrinking a row's by a share t costs at most
   * a multiple of t² times its loss, and moves the gradient of the centred columns by at most the
   * flow given up times the radius of the rows. No pass over the matrix is needed.
   */
  @Override
  public final double bound() {
    double lambda = kind.strongConvexity(penalty);
    if (lambda == 0 || !balances()) {
      return Double.NaN;
    }
    if (formulation.bias() == 0) {
      double norm = problem.gradient().norm();
      return norm / (2 * lambda) * norm;
    }
    SlopeSums slopes = slopes();
    if (classes && slopes.sidesPresent() < slopes.weights.length) {
      // The intercept of a class without rows has no minimum to balance at.
      return Double.NaN;
    }
    SlopeSums.Shrinking shrinking = slopes.shrinking();
    double[] gradient = problem.gradient().read();
    double flow = shrinking.flow() * (gradient.length > width ? Math.sqrt(2) : 1);
    double norm = centredNorm(gradient) + flow * moments().radius();
    double share = shrinking.share();
    double gap = shrinkingCost * share * share * problem.value() + norm / (2 * lambda) * norm;
    return share <= 1 && gap >= 0 ? gap : Double.POSITIVE_INFINITY;
  }

  private double centredNorm(double[] gradient) {
    double[] centres = moments().centres;
    double sum = 0;
    for (int start = 0; start < gradient.length; start += width) {
      double slope = gradient[start + width - 1] / formulation.bias();
      for (int j = 0; j < width - 1; j++) {
        double centred = gradient[start + j] - centres[j] * slope;
        sum += centred * centred;
      }
    }
    return Math.sqrt(sum);
  }

  @Override
  public double resolution() {
    SlopeSums slopes = slopes();
    double[] weights = x.read();
    double[] squares = moments().squares;
    double terms = 0;
    for (int start = 0; start < weights.length; start += width) {
      for (int j = 0; j < width; j++) {
        terms += weights[start + j] * weights[start + j] * squares[j];
      }
    }
    double ofScores = 4 * EPSILON * Math.sqrt(terms) * slopes.size;
    double most = MOST_NOISE * slopes.leverage;
    double noise = 4 * EPSILON * problem.value() + (ofScores < most ? ofScores : most);
    // Where nothing holds the scores back, a classifier's loss falls towards zero for ever.
    boolean endless =
        classes && (kind.curvature(penalty) == 0 || (balances() && slopes.sidesPresent() == 1));
    return noise + (endless ? EPSILON * Arrays.stream(slopes.weights).sum() : 0);
  }

  @Override
  public final boolean knowsObjective() {
    return true;
  }

  /** Returns the penalty's second derivative at each weight. */
  public final double[] penaltyCurvatures() {
    double[] curvatures = x.read().clone();
    for (int j = 0; j < curvatures.length; j++) {
      curvatures[j] =
          balances() && j % width == width - 1 ? 0 : kind.curvature(penalty, curvatures[j]);
    }
    return curvatures;
  }

  /** The Hessian of the mean loss. */
  protected interface LossHessian {
    /** Returns its product with a vector, in a new array. */
    double[] times(double[] v);
  }

  /**
   * Returns Newton's decrement gᵀH⁻¹g, which is twice the gap of the quadratic model and the same
   * in any units and with any offsets. Conjugate gradients approach it from below, so they stop
   * once it exceeds the limit. NaN if they do not settle, or find that the point is not near a
   * minimum.
   *
   * @param step zeros, which receive −H⁻¹g
   */
  protected final double decrement(
      LossHessian hessian,
      HessianMetric metric,
      double[] gradient,
      double limit,
      int products,
      double[] step) {
    double[] penalties = penaltyCurvatures();
    Vector residual = new ArrayVector(gradient.clone());
    Vector solved = new ArrayVector(new double[gradient.length]);
    Vector direction = new ArrayVector(new double[gradient.length]);
    double sum = 0;
    double previous = Double.POSITIVE_INFINITY;
    double longest = 0;
    for (int done = 0; ; done++) {
      solved.set(1, residual);
      metric.solve(solved);
      double square = Math.abs(residual.dot(solved));
      if (square == 0 || (done > 0 && sum + DISTRUST * longest * square <= limit)) {
        return sum + longest * square;
      }
      if (done == products || Thread.currentThread().isInterrupted()) {
        return Double.NaN;
      }
      direction.set(square / previous, direction, -1, solved);
      double[] along = direction.read();
      double[] product = hessian.times(along);
      for (int j = 0; j < product.length; j++) {
        product[j] += penalties[j] * along[j];
      }
      double length = square / direction.dot(new ArrayVector(product));
      if (!(length > 0 && Double.isFinite(length))) {
        return Double.NaN;
      }
      sum += length * square;
      if (sum > limit) {
        return sum;
      }
      new ArrayVector(step).add(length, direction);
      residual.add(length, new ArrayVector(product));
      longest = Math.max(longest, length);
      previous = square;
    }
  }
}
