package io.dpgd.sparse.internal.kernel;

/**
 * Products with a stripe of rows of a dense matrix. An instance serves one thread at a time, and
 * its results depend on the arguments alone.
 */
public interface DenseProducts {
  /** Sets out[outOffset + i] to row i times x, for i in [from, to). */
  void times(int from, int to, double[] x, int xOffset, double[] out, int outOffset);

  /**
   * Sets the start of {@code sums} to the sum of row i times r[rOffset + i], for i in [from, to).
   */
  void transposeTimes(int from, int to, double[] r, int rOffset, double[] sums);

  /** Products that also take all the vectors of a batch at once. */
  interface WithBlocks extends DenseProducts {
    /** Takes in the inputs of the calls to {@link #times(int, int, Batch)} that follow. */
    void load(Batch batch);

    /** Sets entries [from, to) of each output to those rows times its input. */
    void times(int from, int to, Batch batch);

    /** Sets {@code sums}, vector after vector, to the transpose of some rows times each input. */
    void transposeTimes(int from, int to, Batch batch, double[] sums);
  }

  /** Returns the plain-Java products with a row-major matrix. */
  static DenseProducts java(double[] values, int columns) {
    return new JavaDenseProducts(values, columns);
  }
}
