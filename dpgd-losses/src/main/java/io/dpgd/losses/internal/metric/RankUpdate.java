package io.dpgd.losses.internal.metric;

/** Sums the outer products of dense rows, several at a time. Serves one sum, on one thread. */
public interface RankUpdate extends AutoCloseable {
  /** Adds a row times its own transpose. The caller may then reuse the array. */
  void add(double[] row);

  /** Returns a square matrix whose upper triangle is the sum. */
  double[][] finish();

  @Override
  default void close() {}

  /** Returns the plain-Java reference, for rows of a length. */
  static RankUpdate java(int length) {
    return new JavaRankUpdate(length);
  }
}
