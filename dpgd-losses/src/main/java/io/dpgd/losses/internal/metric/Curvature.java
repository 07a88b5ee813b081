package io.dpgd.losses.internal.metric;

import io.dpgd.core.internal.HessianMetric;
import io.dpgd.losses.Intercept;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns the moments of a design matrix into metrics, which change the path to the minimum but not
 * the objective. Not thread-safe; the metrics are.
 */
public final class Curvature {
  /**
   * The weight of a partial picture of the Hessian, beside the penalty. All of it would scatter the
   * many eigenvalues that the penalty clusters at λ. A small share leaves rare features alone, and
   * still evens out frequent or unscaled ones.
   */
  public static final double SHARE = 0.01;

  /** The share of the loss's curvature at zero that is expected to remain near the optimum. */
  private static final double FULL_SHARE = 0.25;

  private final Moments moments;
  private final Intercept intercept;
  private final Map<Double, HessianMetric> metrics = new HashMap<>();

  public Curvature(Moments moments, Intercept intercept) {
    this.intercept = intercept;
    this.moments = moments;
  }

  /** Returns the metric for a loss and a penalty with these second derivatives. */
  public HessianMetric metric(double loss, double penalty) {
    HessianMetric metric = metrics.get(penalty);
    if (metric == null) {
      metric = full(FULL_SHARE * loss, penalty);
      if (metric == null) {
        metric =
            hasFreeScore(penalty)
                ? new CentredMetric(moments, loss, penalty)
                : new DiagonalMetric(moments.squares, moments.means, loss, penalty);
      }
      metrics.put(penalty, metric);
    }
    return metric;
  }

  private boolean hasFreeScore(double penalty) {
    return (intercept == Intercept.FREE || (intercept == Intercept.PENALIZED && penalty == 0))
        && moments.centres[moments.centres.length - 1] != 0;
  }

  private @Nullable HessianMetric full(double loss, double penalty) {
    double[][] covariances = moments.covariances;
    if (covariances == null) {
      return null;
    }
    int width = covariances.length;
    double[][] upper = new double[1 + width][1 + width];
    upper[0][0] = loss;
    for (int j = 0; j < width; j++) {
      for (int k = j; k < width; k++) {
        boolean varies = !moments.isConstant(j) && !moments.isConstant(k);
        upper[1 + j][1 + k] = varies ? loss * covariances[j][k] : 0;
      }
      upper[1 + j][1 + j] += intercept == Intercept.FREE && j == width - 1 ? 0 : penalty;
    }
    return CholeskyMetric.of(upper, 1, moments.centres);
  }
}
