package io.dpgd.sparse.internal.kernel;

import io.dpgd.sparse.internal.Interrupts;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The calling thread and some helpers, which run one task together. Unlike an executor it allocates
 * nothing for a task, and it hands over within microseconds. One caller at a time.
 */
public final class Team implements AutoCloseable {
  /** Waking a parked thread takes about this long, so shorter waits are spent spinning. */
  private static final long SPIN_NANOS = 100_000;

  private final Thread[] helpers;
  private final AtomicInteger unfinished = new AtomicInteger();
  private final AtomicInteger round = new AtomicInteger();
  private volatile @Nullable IntConsumer task;
  private volatile @Nullable Thread caller;
  private volatile @Nullable Throwable failure;
  private volatile boolean callerInterrupted;
  private volatile boolean closed;

  private final class Helper extends Thread {
    private final int member;

    Helper(int member) {
      super("dpgd-worker");
      this.member = member;
      setDaemon(true);
    }

    @Override
    public void run() {
      for (int done = 0; ; done++) {
        long since = System.nanoTime();
        while (round.get() == done && !closed) {
          pause(since);
        }
        if (closed) {
          return;
        }
        attempt(member);
        if (unfinished.decrementAndGet() == 0) {
          LockSupport.unpark(caller);
        }
      }
    }
  }

  public Team(int size) {
    helpers = new Thread[size - 1];
    try {
      for (int i = 0; i < helpers.length; i++) {
        helpers[i] = new Helper(i + 1);
        helpers[i].start();
      }
    } catch (OutOfMemoryError e) {
      close();
      throw e;
    }
  }

  public int size() {
    return helpers.length + 1;
  }

  /**
   * Calls the task with each member's number, 0 on this thread, and waits for all, even when
   * interrupted. What any of them throws is thrown here.
   */
  public void run(IntConsumer work) {
    if (helpers.length == 0) {
      work.accept(0);
      return;
    }
    task = work;
    caller = Thread.currentThread();
    callerInterrupted = false;
    unfinished.set(helpers.length);
    round.incrementAndGet();
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
    }
    attempt(0);
    long since = System.nanoTime();
    while (unfinished.get() > 0) {
      if (Thread.interrupted()) {
        callerInterrupted = true;
      }
      pause(since);
    }
    if (callerInterrupted) {
      Thread.currentThread().interrupt();
    }
    Throwable thrown = failure;
    failure = null;
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown);
    }
  }

  /** Returns whether a long task should give up: a member failed, or the caller was interrupted. */
  public boolean shouldStop() {
    Thread waiting = caller;
    return failure != null || callerInterrupted || (waiting != null && waiting.isInterrupted());
  }

  private void attempt(int member) {
    try {
      IntConsumer work = task;
      if (work != null) {
        work.accept(member);
      }
    } catch (Throwable thrown) {
      if (failure == null) {
        failure = thrown;
      }
    }
  }

  private static void pause(long since) {
    if (System.nanoTime() - since < SPIN_NANOS) {
      Thread.onSpinWait();
    } else {
      LockSupport.park();
    }
  }

  /** Ends the helpers and waits for them. */
  @Override
  public void close() {
    closed = true;
    for (Thread helper : helpers) {
      if (helper != null) {
        LockSupport.unpark(helper);
        Interrupts.join(helper);
      }
    }
  }
}
