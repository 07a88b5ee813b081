package io.dpgd.losses;

import static io.dpgd.core.internal.Arguments.require;

import io.dpgd.core.Preconditioner;
import io.dpgd.core.Target;
import io.dpgd.losses.internal.loss.LossKind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The loss of one row. With z the row's score and y its target, m = y·z is the margin of a row
 * labelled ±1 and r = z − y the residual of a real-valued one. Immutable.
 */
public final class Loss {
  private final LossKind kind;
  private final double parameter;

  private Loss(LossKind kind, double parameter) {
    this.kind = kind;
    this.parameter =
        kind.parameter().isPresent() ? kind.parameter().get().check(parameter) : Double.NaN;
  }

  /** Returns max(0, 1 − m)². */
  public static Loss squaredHinge() {
    return named("squared-hinge");
  }

  /** Returns max(0, 1 − m)^p / p, for p &gt; 1. The paper's theory covers p &gt; 2. */
  public static Loss poweredHinge(double p) {
    return new Loss(LossKind.named("powered-hinge"), p);
  }

  /** Returns log(1 + e^−m). */
  public static Loss logistic() {
    return named("logistic");
  }

  /** Returns e^−m. */
  public static Loss exponential() {
    return named("exponential");
  }

  /** Returns the multinomial loss log Σₖ e^(zₖ) − z_y, on one score for each class. */
  public static Loss softmax() {
    return named("softmax");
  }

  /** Returns |r|^p / p, for p &gt; 1. The paper's theory covers p ≥ 2. */
  public static Loss lp(double p) {
    return new Loss(LossKind.named("lp"), p);
  }

  /** Returns r². */
  public static Loss squared() {
    return named("squared");
  }

  /** Returns max(0, |r| − ε)², for ε ≥ 0. */
  public static Loss epsilonInsensitive(double epsilon) {
    return new Loss(LossKind.named("epsilon-insensitive"), epsilon);
  }

  /** Returns max(0, 1 − m). It has no gradient, so only a trainer's default solver can fit it. */
  public static Loss hinge() {
    return named("hinge");
  }

  /**
   * Returns max(0, |r| − ε), for ε ≥ 0: the unsquared ε-insensitive loss. It is fitted as {@link
   * #hinge} is.
   */
  public static Loss absolute(double epsilon) {
    return new Loss(LossKind.named("absolute"), epsilon);
  }

  /** Returns the names that {@link #named} knows. */
  public static List<String> names() {
    List<String> names = new ArrayList<>();
    for (LossKind kind : LossKind.all()) {
      names.add(kind.name());
    }
    return List.copyOf(names);
  }

  /** Returns a loss by name, with p = 6 for "powered-hinge", p = 4 for "lp" and ε = 0.1. */
  public static Loss named(String name) {
    return named(name, Double.NaN);
  }

  /**
   * Returns a loss by name.
   *
   * @param parameter p or ε; NaN for the default, or for a loss that has none
   * @throws IllegalArgumentException for an unknown name, or a parameter that does not suit it
   */
  public static Loss named(String name, double parameter) {
    boolean given = !Double.isNaN(parameter);
    LossKind kind = LossKind.named(name);
    boolean takesOne = kind.parameter().isPresent();
    require(!given || takesOne, "the parameter of " + name, "absent", parameter);
    return new Loss(kind, takesOne && !given ? kind.parameter().get().usual() : parameter);
  }

  /** Returns the name used on the command line and in model files. */
  public String name() {
    return kind.name();
  }

  /** Returns p or ε; NaN for a loss that has neither. */
  public double parameter() {
    return parameter;
  }

  /** Returns whether targets are classes rather than real numbers. */
  public boolean isClassification() {
    return kind.targets() != LossKind.TargetType.REAL;
  }

  /** Returns the model of this loss's growth; quadratic for those of bounded curvature. */
  public Target target() {
    return kind.shape(parameter).growth();
  }

  /** Returns the preconditioner that the paper's recipe gives for {@link #target()}. */
  public Preconditioner preconditioner() {
    return target().preconditioner();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Loss loss
        && name().equals(loss.name())
        && Double.compare(parameter, loss.parameter) == 0;
  }

  @Override
  public int hashCode() {
    return 31 * name().hashCode() + Double.hashCode(parameter);
  }

  @Override
  public String toString() {
    return kind.parameter().isEmpty() ? name() : name() + "(" + parameter + ")";
  }
}
