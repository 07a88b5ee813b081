package io.dpgd.losses.internal.lockstep;

import io.dpgd.core.internal.Vector;
import io.dpgd.losses.internal.HeapVector;
import io.dpgd.sparse.internal.kernel.Kernels;

/**
 * The vector Aᵀα, held as α and its margins A·Aᵀα. Both have one entry for each row, and the inner
 * product of two such vectors is the one's α times the other's margins.
 */
final class RowSpaceVector implements Vector {
  final HeapVector coefficients;
  final HeapVector margins;

  RowSpaceVector(int length, Kernels kernels) {
    coefficients = new HeapVector(length, kernels);
    margins = new HeapVector(length, kernels);
  }

  @Override
  public double dot(Vector other) {
    return coefficients.dot(cast(other).margins);
  }

  @Override
  public void set(double a, Vector x) {
    coefficients.set(a, cast(x).coefficients);
    margins.set(a, cast(x).margins);
  }

  @Override
  public void set(double a, Vector x, double b, Vector y) {
    coefficients.set(a, cast(x).coefficients, b, cast(y).coefficients);
    margins.set(a, cast(x).margins, b, cast(y).margins);
  }

  @Override
  public void add(double a, Vector x) {
    coefficients.add(a, cast(x).coefficients);
    margins.add(a, cast(x).margins);
  }

  @Override
  public double[] read() {
    throw new IllegalStateException("a row-space vector has no coordinates");
  }

  static RowSpaceVector cast(Vector vector) {
    return (RowSpaceVector) vector;
  }
}
