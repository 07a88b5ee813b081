package io.dpgd.losses.internal;

import io.dpgd.core.internal.ArrayVector;
import io.dpgd.core.internal.Vector;
import io.dpgd.sparse.internal.kernel.Kernels;

/**
 * A heap vector with the kernels' inner product; the compiler vectorises the other operations
 * itself.
 */
public final class HeapVector extends ArrayVector {
  private final Kernels kernels;

  public HeapVector(int length) {
    this(length, Kernels.scalar());
  }

  public HeapVector(int length, Kernels kernels) {
    super(new double[length]);
    this.kernels = kernels;
  }

  @Override
  public double dot(Vector other) {
    return kernels.dot(read(), other.read());
  }
}
