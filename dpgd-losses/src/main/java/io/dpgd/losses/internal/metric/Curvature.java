package io.dpgd.losses.internal.metric;

import io.dpgd.core.internal.HessianMetric;
import java.util.HashMap;
import java.util.Map;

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
  private final Map<Double, HessianMetric> metrics = new HashMap<>();

  public Curvature(Moments moments) {
    this.moments = moments;
  }

  /** Returns the metric for a loss and a penalty with these second derivatives. */
  public HessianMetric metric(double loss, double penalty) {
    HessianMetric metric = metrics.get(penalty);
    if (metric == null) {
      double[][] lower = moments.products;
      metric = lower == null ? null : CholeskyMetric.of(lower, FULL_SHARE * loss, penalty);
      if (metric == null) {
        metric = new DiagonalMetric(moments.squares, moments.means, loss, penalty);
      }
      metrics.put(penalty, metric);
    }
    return metric;
  }
}
