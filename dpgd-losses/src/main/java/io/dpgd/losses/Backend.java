package io.dpgd.losses;

/**
 * What does the dense products and the vector algebra. Mostly zero matrices are multiplied in Java.
 */
public enum Backend {
  /**
   * ND4J for jobs on mostly nonzero data that are large enough to repay its start-up, otherwise
   * Java.
   */
  AUTO,
  /** ND4J's native BLAS. Where that cannot load, the reason is logged once and Java is used. */
  ND4J,
  /** Java alone. */
  JAVA
}
