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

  /** Waits for a thread to end, and keeps any interrupt for later. */
  public static void join(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
