package io.dpgd.losses.internal;

import io.dpgd.core.Monitor;
import io.dpgd.core.Progress;
import io.dpgd.sparse.internal.kernel.Team;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Shares a fit's tasks out among a team, and carries its monitor and a cancellation to them. */
public final class TaskQueue implements Monitor {
  private final int taskCount;
  private final Team team;
  private final @Nullable Monitor monitor;
  private final AtomicInteger nextTask = new AtomicInteger();
  private volatile boolean cancelled;

  public TaskQueue(FitPlan plan, int taskCount, Team team) {
    this.taskCount = taskCount;
    this.team = team;
    monitor = plan.options().monitor().orElse(null);
  }

  /**
   * Returns the number of the next task, or −1. The first is given out even after a cancellation.
   */
  public int next() {
    if (nextTask.get() >= taskCount || (nextTask.get() > 0 && isCancelled())) {
      return -1;
    }
    int index = nextTask.getAndIncrement();
    return index < taskCount ? index : -1;
  }

  public boolean isCancelled() {
    return cancelled || team.shouldStop() || Thread.currentThread().isInterrupted();
  }

  @Override
  public synchronized boolean proceed(Progress progress) {
    if (!cancelled && monitor != null && !monitor.proceed(progress)) {
      cancelled = true;
    }
    return !cancelled;
  }
}
