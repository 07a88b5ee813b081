package io.dpgd.losses.internal.loss;

import static io.dpgd.core.internal.Arguments.require;
import static io.dpgd.core.internal.Arguments.requireNonNegative;

import io.dpgd.core.Target;
import io.dpgd.losses.Loss;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a loss is. Each is declared beside its arithmetic and registered in {@link #all()}.
 *
 * @param targets what a row's target is
 * @param link how scores become probabilities
 * @param shape its shape, given the value of its parameter
 * @param binder null for a loss without a gradient
 */
public record LossKind(
    String name,
    TargetType targets,
    Link link,
    Optional<Parameter> parameter,
    DoubleFunction<Shape> shape,
    @Nullable Binder binder) {
  /** What a loss expects of a row's target. */
  public enum TargetType {
    /** +1 or −1. */
    SIGN,
    /** A class number from 0. The loss then takes a score for each class. */
    CLASS,
    /** Any finite value. */
    REAL
  }

  /** How scores become probabilities. */
  public enum Link {
    NONE,
    SIGMOID,
    SOFTMAX
  }

  /**
   * A loss's one parameter.
   *
   * @param name also the name of its command-line option
   * @param check returns a value in range, and throws for any other
   */
  public record Parameter(String name, double usual, DoubleUnaryOperator check) {
    static Optional<Parameter> power(double usual) {
      return Optional.of(
          new Parameter(
              "p",
              usual,
              p -> {
                require(
                    p > 1 && p < Double.POSITIVE_INFINITY, "the power", "finite and above 1", p);
                return p;
              }));
    }

    static Optional<Parameter> epsilon() {
      return Optional.of(
          new Parameter("epsilon", 0.1, value -> requireNonNegative("epsilon", value)));
    }
  }

  /**
   * How a loss bends.
   *
   * @param growth how it grows far from its minimum
   * @param curvature its typical second derivative near a score of zero
   * @param flat its dual, if it has a flat region
   */
  public record Shape(Target growth, double curvature, @Nullable FlatLoss flat) {
    Shape(Target growth, double curvature) {
      this(growth, curvature, null);
    }

    static Shape quadratic(double curvature) {
      return new Shape(Target.powerLaw(2), curvature);
    }

    Shape with(FlatLoss dual) {
      return new Shape(growth, curvature, dual);
    }
  }

  /** Makes a loss's arithmetic for some rows. */
  interface Binder {
    RowLoss bind(double[] targets, double @Nullable [] weights, double parameter, int outputs);
  }

  /** Returns every loss. */
  public static List<LossKind> all() {
    return List.of(
        SquaredHingeLoss.KIND,
        PoweredHingeLoss.KIND,
        LogisticLoss.KIND,
        ExponentialLoss.KIND,
        SoftmaxLoss.KIND,
        ResidualLoss.LP,
        ResidualLoss.SQUARED,
        ResidualLoss.EPSILON_INSENSITIVE,
        HingeLosses.HINGE,
        HingeLosses.ABSOLUTE);
  }

  public static LossKind of(Loss loss) {
    return named(loss.name());
  }

  /** Finds a loss, or throws an {@link IllegalArgumentException} that lists them. */
  public static LossKind named(String name) {
    for (LossKind kind : all()) {
      if (kind.name.equalsIgnoreCase(name)) {
        return kind;
      }
    }
    throw new IllegalArgumentException("unknown loss '" + name + "'; choose from " + Loss.names());
  }

  public static Shape shape(Loss loss) {
    return of(loss).shape.apply(loss.parameter());
  }

  public boolean isSmooth() {
    return binder != null;
  }

  /** Returns whether one problem holds all the classes, with a score for each. */
  public boolean couplesClasses() {
    return targets == TargetType.CLASS;
  }
}
