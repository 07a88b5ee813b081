package io.dpgd.losses.internal.loss;

import io.dpgd.core.internal.Problem;
import io.dpgd.losses.Penalty;
import java.util.ArrayList;
import java.util.List;

/** What a penalty is. Its methods take a penalty of that kind, for the parameters. */
public enum PenaltyKind {
  L2("l2") {
    @Override
    public double curvature(Penalty penalty) {
      return penalty.weight();
    }

    @Override
    public double strongConvexity(Penalty penalty) {
      return penalty.weight();
    }

    @Override
    public boolean isQuadratic() {
      return true;
    }

    @Override
    public PenaltyTerm bind(Penalty penalty, int freeStride, Problem owner) {
      return new L2Term(penalty, freeStride, owner);
    }
  },
  CAUCHY("cauchy") {
    @Override
    public double curvature(Penalty penalty) {
      return 8 * weakConvexity(penalty);
    }

    @Override
    public double weakConvexity(Penalty penalty) {
      return penalty.weight() / (4 * penalty.scale() * penalty.scale());
    }

    @Override
    public PenaltyTerm bind(Penalty penalty, int freeStride, Problem owner) {
      return new CauchyTerm(penalty, freeStride);
    }
  };

  private final String id;

  PenaltyKind(String id) {
    this.id = id;
  }

  public static PenaltyKind of(Penalty penalty) {
    return values()[names().indexOf(penalty.name())];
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

  /** Returns the second derivative at zero. */
  public abstract double curvature(Penalty penalty);

  /** Returns the μ with which ‖∇f‖²/(2μ) bounds the gap; 0 if there is no such certificate. */
  public double strongConvexity(Penalty penalty) {
    return 0;
  }

  /** Returns the least η that makes the penalty plus (η/2)‖w‖² convex. */
  public double weakConvexity(Penalty penalty) {
    return 0;
  }

  /** Returns whether it is (λ/2)‖w‖²: then C can stand for λ, and rows span the solution. */
  public boolean isQuadratic() {
    return false;
  }

  /**
   * Returns the penalty on the vectors of one problem.
   *
   * @param freeStride leaves out every coordinate whose position, from 1, is a multiple of this;
   *     none if it is 0
   */
  public abstract PenaltyTerm bind(Penalty penalty, int freeStride, Problem owner);
}
