package io.dpgd.losses.internal.nd4j;

import io.dpgd.core.internal.Vector;
import io.dpgd.losses.Backend;
import io.dpgd.losses.internal.Algebra;
import io.dpgd.losses.internal.metric.RankUpdate;
import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.kernel.DenseProducts;

/** The back end in native memory. */
final class Nd4jAlgebra implements Algebra {
  private final DesignMatrix matrix;

  private boolean closed;

  Nd4jAlgebra(DesignMatrix matrix) {
    this.matrix = matrix;
    Nd4jRuntime.enterSerialBlas();
  }

  @Override
  public Backend backend() {
    return Backend.ND4J;
  }

  @Override
  public Vector newVector(int length) {
    return new Nd4jVector(length);
  }

  @Override
  public synchronized DenseProducts newProducts() {
    if (closed) {
      throw new IllegalStateException("this back end has been closed");
    }
    return new Nd4jProducts(matrix);
  }

  @Override
  public RankUpdate newRankUpdate(int length) {
    return new Nd4jRankUpdate(length);
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      Nd4jRuntime.leaveSerialBlas();
    }
  }
}
