package io.dpgd.losses.internal.metric;

import io.dpgd.core.internal.ArrayVector;
import io.dpgd.core.internal.HessianMetric;
import io.dpgd.core.internal.Vector;
import java.util.Arrays;
import java.util.List;

/**
 * A metric for softmax, whose loss does not see what all classes' weights have in common. That part
 * has the penalty's curvature alone, and the rest goes to metrics of the loss.
 */
final class SoftmaxMetric implements HessianMetric {
  private final List<HessianMetric> parts;
  private final double[] common;
  private final double[] noise;
  private final double[] means;
  private final double[] differences;
  private final ArrayVector part;
  private final int classes;

  /**
   * Takes one metric for all the weights, or one for each class.
   *
   * @param common each feature's curvature when all classes move together; 0 keeps them from it
   * @param noise the common slope that rounding explains, for each feature
   */
  SoftmaxMetric(List<HessianMetric> parts, double[] common, double[] noise, int classes) {
    this.noise = noise;
    this.parts = parts;
    this.common = common;
    this.classes = classes;
    means = new double[common.length];
    differences = new double[classes * common.length];
    part = new ArrayVector(new double[differences.length / parts.size()]);
  }

  @Override
  public void solve(Vector v) {
    double[] values = v.read();
    split(values);
    for (int start = 0; start < values.length; start += common.length) {
      for (int j = 0; j < common.length; j++) {
        values[start + j] =
            common[j] > 0 && Math.abs(means[j]) > noise[j] ? means[j] / common[j] : 0;
      }
    }
    int length = part.read().length;
    for (int p = 0; p < parts.size(); p++) {
      System.arraycopy(differences, p * length, part.read(), 0, length);
      parts.get(p).solve(part);
      System.arraycopy(part.read(), 0, differences, p * length, length);
    }
    split(differences);
    for (int j = 0; j < values.length; j++) {
      values[j] += differences[j];
    }
    v.commit();
  }

  @Override
  public double squaredNorm(Vector v) {
    split(v.read());
    double sum = 0;
    for (int j = 0; j < common.length; j++) {
      sum += classes * common[j] * means[j] * means[j];
    }
    int length = part.read().length;
    for (int p = 0; p < parts.size(); p++) {
      System.arraycopy(differences, p * length, part.read(), 0, length);
      sum += parts.get(p).squaredNorm(part);
    }
    return sum;
  }

  private void split(double[] values) {
    Arrays.fill(means, 0);
    for (int start = 0; start < values.length; start += means.length) {
      for (int j = 0; j < means.length; j++) {
        means[j] += values[start + j] / classes;
      }
    }
    for (int start = 0; start < values.length; start += means.length) {
      for (int j = 0; j < means.length; j++) {
        differences[start + j] = values[start + j] - means[j];
      }
    }
  }
}
