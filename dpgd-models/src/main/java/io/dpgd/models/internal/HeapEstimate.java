package io.dpgd.models.internal;

import org.jspecify.annotations.Nullable;

/** Turns a lack of memory into a message that says how much is needed and how to allow it. */
public final class HeapEstimate {
  private static final int BYTES_TO_MB = 20;
  private static final long BASE_MB = 64;

  private HeapEstimate() {}

  /** Refuses at once a job whose bare result cannot fit. */
  public static void require(String job, long leastBytes, long likelyBytes) {
    if (leastBytes > Runtime.getRuntime().maxMemory()) {
      throw tooSmall(job, likelyBytes, null);
    }
  }

  public static OutOfMemoryError tooSmall(String job, long likelyBytes, @Nullable Throwable cause) {
    long heap = Runtime.getRuntime().maxMemory() >> BYTES_TO_MB;
    // A collector needs a third as much again to work in.
    long needed = Math.max((likelyBytes >> BYTES_TO_MB) * 4 / 3 + BASE_MB, heap + heap / 2);
    OutOfMemoryError error =
        new OutOfMemoryError(
            (job + " does not fit in the Java heap of " + heap + " MB; allow about " + needed)
                + (" MB, as with JAVA_OPTS=-Xmx" + needed + "m"));
    error.initCause(cause);
    return error;
  }
}
