package io.dpgd.losses.internal;

import io.dpgd.core.internal.Vector;
import io.dpgd.losses.Backend;
import io.dpgd.losses.internal.metric.RankUpdate;
import io.dpgd.sparse.internal.kernel.DenseProducts;

/**
 * A back end's dense work for one fit. Its factory methods are thread-safe; what they return serves
 * one thread at a time.
 */
public interface Algebra extends AutoCloseable {
  Backend backend();

  /** Returns a vector of zeros. If it is {@link AutoCloseable}, its user closes it. */
  Vector newVector(int length);

  /**
   * Returns products with the fit's matrix as a table. Java's need a dense one. If they are {@link
   * AutoCloseable}, their user closes them.
   */
  DenseProducts newProducts();

  /** Returns a sum of outer products of rows of a length, which its user closes. */
  default RankUpdate newRankUpdate(int length) {
    return RankUpdate.java(length);
  }

  /** Releases what the vectors and products shared. */
  @Override
  void close();
}
