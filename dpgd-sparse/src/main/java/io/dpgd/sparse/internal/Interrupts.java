package io.dpgd.sparse.internal;

import java.io.InterruptedIOException;
import java.util.concurrent.CancellationException;

/** Stops long work on an interrupted thread. */
public final class Interrupts {
  private Interrupts() {}

  /** Throws if the thread is interrupted, and leaves its flag set. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the thread was interrupted");
    }
  }

  /** Does the same for work on a file or stream. */
  public static void checkIo(String message) throws InterruptedIOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException(message);
    }
  }
}
