package io.dpgd.core.internal;

/** A positive definite matrix M that resembles the Hessian up to a factor. */
public interface HessianMetric {
  /** Replaces v with M⁻¹v. */
  void solve(Vector v);

  /** Returns vᵀMv. */
  double squaredNorm(Vector v);
}
