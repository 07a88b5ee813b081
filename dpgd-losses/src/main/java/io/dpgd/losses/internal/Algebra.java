package io.dpgd.losses.internal;

import io.dpgd.core.internal.Vector;
import io.dpgd.losses.Backend;
import io.dpgd.sparse.internal.kernel.DenseProducts;
import io.dpgd.sparse.internal.kernel.Kernels;

/**
 * A back end's dense work for one fit. Its factory methods are thread-safe; what they return serves
 * one thread at a time.
 */
public interface Algebra extends AutoCloseable {
  Backend backend();

  /** Returns the kernels for sparse products and heap vectors. */
  default Kernels kernels() {
    return Kernels.scalar();
  }

  /** Returns a vector of zeros. If it is {@link AutoCloseable}, its user closes it. */
  Vector newVector(int length);

  /**
   * Returns products with the fit's matrix, which must be dense. If they are {@link AutoCloseable},
   * their user closes them.
   */
  DenseProducts newProducts();

  /** Releases what the vectors and products shared. */
  @Override
  void close();
}
