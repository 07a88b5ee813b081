package io.dpgd.losses.internal.loss;

import io.dpgd.core.internal.Problem;
import io.dpgd.losses.Penalty;
import java.util.ArrayList;
import java.util.List;

/** What a penalty is. Its methods take a penalty of that kind, for the parameters. */
public enum PenaltyKind {
  L2("l2", true) {
    @Override
    public boolean isQuadratic() {
      return true;
    }

    @Override
    public PenaltyTerm bind(Penalty penalty, int freeStride, Problem owner) {
      return new L2Term(penalty, freeStride, owner);
    }
  },
  CAUCHY("cauchy", true) {
    @Override
    public double curvature(Penalty penalty) {
      return 8 * weakConvexity(penalty);
    }

    @Override
    public double curvature(Penalty penalty, double weight) {
      double square = weight / penalty.scale() * (weight / penalty.scale());
      return curvature(penalty) * (1 - square) / (1 + square) / (1 + square);
    }

    @Override
    public double strongConvexity(Penalty penalty) {
      return 0;
    }

    @Override
    public double weakConvexity(Penalty penalty) {
      return penalty.weight() / (4 * penalty.scale() * penalty.scale());
    }

    @Override
    public boolean followsC() {
      return false;
    }

    @Override
    public PenaltyTerm bind(Penalty penalty, int freeStride, Problem owner) {
      return new CauchyTerm(penalty, freeStride);
    }
  },
  L1("l1", false),
  ELASTIC_NET("elastic-net", false);

  private final String id;
  private final boolean smooth;

  PenaltyKind(String id, boolean smooth) {
    this.smooth = smooth;
    this.id = id;
  }

  public static PenaltyKind of(Penalty penalty) {
    return named(penalty.name());
  }

  /** Finds one of the {@link #names}. */
  public static PenaltyKind named(String name) {
    return values()[names().indexOf(name)];
  }

  public static List<String> names() {
    List<String> names = new ArrayList<>();
    for (PenaltyKind kind : values()) {
      names.add(kind.id);
    }
    return names;
  }

  public String id() {
    return id;
  }

  /** Returns whether it has a gradient. Otherwise it has an {@link ElasticNet}'s proximal map. */
  public boolean isSmooth() {
    return smooth;
  }

  /** Returns whether its weight is a λ that C can stand for. */
  public boolean followsC() {
    return true;
  }

  /** Returns the second derivative of its smooth part at zero. */
  public double curvature(Penalty penalty) {
    return strongConvexity(penalty);
  }

  /** Returns the second derivative at a weight. */
  public double curvature(Penalty penalty, double weight) {
    return curvature(penalty);
  }

  /** Returns the μ with which ‖∇f‖²/(2μ) bounds the gap; 0 if there is no such certificate. */
  public double strongConvexity(Penalty penalty) {
    return penalty.weight() * (1 - penalty.l1Ratio());
  }

  /** Returns the least η that makes the penalty plus (η/2)‖w‖² convex. */
  public double weakConvexity(Penalty penalty) {
    return 0;
  }

  /** Returns whether it is (λ/2)‖w‖²: with which the rows span the solution. */
  public boolean isQuadratic() {
    return false;
  }

  /**
   * Returns a smooth penalty on the vectors of one problem.
   *
   * @param freeStride leaves out every coordinate whose position, from 1, is a multiple of this;
   *     none if it is 0
   */
  public PenaltyTerm bind(Penalty penalty, int freeStride, Problem owner) {
    throw new IllegalArgumentException("the " + id + " penalty has no gradient");
  }
}
