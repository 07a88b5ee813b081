package io.dpgd.losses.internal.loss;

import io.dpgd.core.Target;
import io.dpgd.losses.internal.loss.LossKind.Link;
import io.dpgd.losses.internal.loss.LossKind.Parameter;
import io.dpgd.losses.internal.loss.LossKind.TargetType;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** multiplier · max(0, |r| − ε)^p / p: the lp, squared and ε-insensitive losses. */
final class ResidualLoss extends RowLoss {
  static final LossKind LP =
      new LossKind("lp", TargetType.REAL, Link.NONE, Parameter.power(4)) {
        @Override
        public Shape shape(double p) {
          return Shape.curved(Target.powerLaw(p), p - 1, FlatLoss.withinTube(p, 1, 0));
        }

        @Override
        RowLoss bind(double[] targets, double @Nullable [] weights, double p, int outputs) {
          return new ResidualLoss(targets, weights, p, 0, 1);
        }
      };

  static final LossKind SQUARED =
      new LossKind("squared", TargetType.REAL, Link.NONE, Optional.empty()) {
        @Override
        public Shape shape(double none) {
          return Shape.curved(Target.powerLaw(2), 2, FlatLoss.withinTube(2, 2, 0));
        }

        @Override
        RowLoss bind(double[] targets, double @Nullable [] weights, double none, int outputs) {
          return new ResidualLoss(targets, weights, 2, 0, 2);
        }
      };

  static final LossKind EPSILON_INSENSITIVE =
      new LossKind("epsilon-insensitive", TargetType.REAL, Link.NONE, Parameter.epsilon()) {
        @Override
        public Shape shape(double epsilon) {
          return Shape.flat(Target.powerLaw(2), 2, FlatLoss.withinTube(2, 2, epsilon));
        }

        @Override
        RowLoss bind(double[] targets, double @Nullable [] weights, double epsilon, int outputs) {
          return new ResidualLoss(targets, weights, 2, epsilon, 2);
        }
      };

  private final PositivePower power;
  private final double epsilon;
  private final double multiplier;

  ResidualLoss(
      double[] targets, double @Nullable [] weights, double p, double epsilon, double multiplier) {
    super(targets, weights);
    power = new PositivePower(p);
    this.epsilon = epsilon;
    this.multiplier = multiplier;
  }

  @Override
  public double evaluate(double[] z, double factor, double[] derivatives) {
    double scale = factor * multiplier;
    double sum = 0;
    for (int i = 0; i < targets.length; i++) {
      double residual = z[i] - targets[i];
      double excess = Math.abs(residual) - epsilon;
      double slope = weighted(i, power.slope(excess));
      sum += power.value(excess, slope);
      derivatives[i] = Math.copySign(scale * slope, residual);
    }
    return scale * sum;
  }

  @Override
  public void curvatures(double[] z, double factor, double[] curvatures) {
    for (int i = 0; i < targets.length; i++) {
      // Without a tube the loss still curves at a residual of exactly zero.
      double excess = Math.max(Math.abs(z[i] - targets[i]), Double.MIN_NORMAL) - epsilon;
      curvatures[i] = factor * multiplier * weighted(i, power.curvature(excess));
    }
  }

  @Override
  public double divergence(double[] z, double[] q, double t) {
    double sum = 0;
    for (int i = 0; i < targets.length; i++) {
      // The loss is a one-sided power on each side. Only a long step reaches the far one.
      double residual = z[i] - targets[i];
      double size = Math.abs(residual);
      double step = Math.copySign(1, residual) * t * q[i];
      double farSide = -(size + step) - epsilon;
      double crossing = power.value(farSide, power.slope(farSide));
      sum += weighted(i, power.divergence(size - epsilon, step) + crossing);
    }
    return multiplier * sum;
  }
}
