package io.dpgd.losses.internal.loss;

import static io.dpgd.core.internal.Arguments.require;
import static io.dpgd.core.internal.Arguments.requireNonNegative;

import io.dpgd.core.Target;
import io.dpgd.losses.Loss;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a loss is. Each is declared beside its arithmetic and registered in {@link #all()}. They are
 * subclasses because linking a lambda costs every command about a millisecond.
 *
 * <p>To add one, write a file that declares it, register it, and add its definition to {@code
 * Formulas} in the tests. A smooth loss subclasses {@link RowLoss}, and must not subtract nearly
 * equal values in its divergence. A loss with a kink must be one of the shapes in {@link FlatLoss},
 * or else needs a new shape there and in the interior-point engine. Every loss also declares a
 * {@link Conjugate}, from which its gap is proved.
 */
public abstract class LossKind {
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
   * @param isPower whether it is a power above 1, or else a width of at least 0
   */
  public record Parameter(String name, double usual, boolean isPower) {
    static Optional<Parameter> power(double usual) {
      return Optional.of(new Parameter("p", usual, true));
    }

    static Optional<Parameter> epsilon() {
      return Optional.of(new Parameter("epsilon", 0.1, false));
    }

    /** Returns a value in range, and throws for any other. */
    public double check(double value) {
      if (!isPower) {
        return requireNonNegative(name, value);
      }
      require(
          value > 1 && value < Double.POSITIVE_INFINITY, "the power", "finite and above 1", value);
      return value;
    }
  }

  /**
   * How a loss bends.
   *
   * @param growth how it grows far from its minimum
   * @param curvature its typical second derivative near a score of zero
   * @param flat its conjugate again, if it has a flat region that most rows can lie in
   */
  public record Shape(
      Target growth, double curvature, Conjugate conjugate, @Nullable FlatLoss flat) {
    static Shape curved(Target growth, double curvature, Conjugate conjugate) {
      return new Shape(growth, curvature, conjugate, null);
    }

    static Shape flat(Target growth, double curvature, FlatLoss conjugate) {
      return new Shape(growth, curvature, conjugate, conjugate);
    }
  }

  private final String name;
  private final TargetType targets;
  private final Link link;
  private final Optional<Parameter> parameter;

  LossKind(String name, TargetType targets, Link link, Optional<Parameter> parameter) {
    this.name = name;
    this.targets = targets;
    this.link = link;
    this.parameter = parameter;
  }

  public final String name() {
    return name;
  }

  public final TargetType targets() {
    return targets;
  }

  public final Link link() {
    return link;
  }

  public final Optional<Parameter> parameter() {
    return parameter;
  }

  /** Returns its shape, given the value of its parameter. */
  public abstract Shape shape(double value);

  /** Returns whether it has a gradient, and so can be bound to rows. */
  public boolean isSmooth() {
    return true;
  }

  /** Makes its arithmetic for some rows. */
  RowLoss bind(double[] rowTargets, double @Nullable [] weights, double value, int outputs) {
    throw new IllegalArgumentException("the " + name + " loss has no gradient");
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
    return of(loss).shape(loss.parameter());
  }

  /** Returns whether one problem holds all the classes, with a score for each. */
  public boolean couplesClasses() {
    return targets == TargetType.CLASS;
  }
}
