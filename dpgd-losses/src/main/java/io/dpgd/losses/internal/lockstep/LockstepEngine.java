package io.dpgd.losses.internal.lockstep;

import io.dpgd.core.Monitor;
import io.dpgd.core.Progress;
import io.dpgd.core.SolverOptions;
import io.dpgd.core.internal.MethodKind;
import io.dpgd.losses.Backend;
import io.dpgd.losses.internal.Engine;
import io.dpgd.losses.internal.FitPlan;
import io.dpgd.losses.internal.FitTask;
import io.dpgd.sparse.internal.kernel.Batch.Pass;
import io.dpgd.sparse.internal.kernel.SparseMap;
import io.dpgd.sparse.internal.kernel.Team;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Solves many problems on one matrix. Each worker advances a block of them, and threads left over
 * share the workers' products. A problem's result depends on none of that.
 */
public final class LockstepEngine implements Engine {
  /** With less work than this in an iteration of all problems, a thread does not pay for itself. */
  private static final long WORK_PER_WORKER = 20_000;

  @Override
  public @Nullable String objection(FitPlan plan) {
    return null;
  }

  @Override
  public Backend fit(FitPlan plan, int taskCount, IntFunction<FitTask> tasks) {
    try (Design design = new Design(plan, taskCount)) {
      Schedule schedule = new Schedule(design, taskCount, tasks);
      try (Team team = schedule.team) {
        team.run(schedule);
      }
      return design.algebra.backend();
    }
  }

  @Override
  public long bytesPerProblem(FitPlan plan) {
    return stateBytes(plan, Design.suitsRowSpace(plan));
  }

  private static long stateBytes(FitPlan plan, boolean rowSpace) {
    long rows = plan.matrix().rows();
    long vectors = MethodKind.of(plan.solver()).vectors(plan.options());
    return Double.BYTES
        * (vectors * (rowSpace ? 2 * rows : plan.width()) + 5 * rows)
        * plan.outputs();
  }

  /** Shares the tasks out among workers, and carries a cancellation to all of them. */
  private static final class Schedule implements IntConsumer, Block.Source, Monitor {
    private final Design design;
    private final int taskCount;
    private final IntFunction<FitTask> tasks;
    private final @Nullable Monitor monitor;
    private final SolverOptions options;
    private final int capacity;
    private final int checksPerPass;
    private final Team team;
    private final AtomicInteger nextTask = new AtomicInteger();
    private volatile boolean cancelled;

    Schedule(Design design, int taskCount, IntFunction<FitTask> tasks) {
      this.design = design;
      this.taskCount = taskCount;
      this.tasks = tasks;
      FitPlan plan = design.plan;
      monitor = plan.options().monitor().orElse(null);
      options = monitor == null ? plan.options() : plan.options().withMonitor(this);

      int lanes = problemsPerPass(design.allowsFastProducts() ? Pass.FAST : Pass.EXACT);
      long affordable = affordableProblems();
      // A block that is less than a quarter full is better shared among threads by rows.
      long workers = Math.min(plan.threads(), ceilDivide(taskCount, ceilDivide(lanes, 4)));
      workers = Math.min(workers, design.work() * taskCount * plan.outputs() / WORK_PER_WORKER);
      workers = Math.max(1, Math.min(workers, affordable));
      long share = Math.min(ceilDivide(taskCount, workers), affordable / workers);
      capacity = (int) Math.max(1, Math.min(lanes, share));
      long spare = affordable / workers - capacity + 1;
      checksPerPass = (int) Math.max(1, Math.min(problemsPerPass(Pass.EXACT), spare));
      team = new Team((int) workers);
    }

    private int problemsPerPass(Pass pass) {
      int lanes = SparseMap.lanes(design.kernels, design.blocked ? pass : Pass.ALONE);
      return Math.max(1, lanes / design.plan.outputs());
    }

    /** Returns how many problems may be in flight: half of what the data and results leave. */
    private long affordableProblems() {
      FitPlan plan = design.plan;

      long heap = Runtime.getRuntime().maxMemory();
      long taken = 12 * design.work() + (long) Double.BYTES * plan.dimension() * taskCount;
      return Math.max(1, Math.max(heap - taken, heap / 8) / 2 / stateBytes(plan, design.rowSpace));
    }

    private static long ceilDivide(long dividend, long divisor) {
      return (dividend + divisor - 1) / divisor;
    }

    @Override
    public void accept(int worker) {
      int threads = (design.plan.threads() + team.size() - 1 - worker) / team.size();
      try (Workspace workspace = new Workspace(design, threads)) {
        new Block(workspace, this, capacity, checksPerPass).drain();
      }
    }

    @Override
    public boolean admit(Workspace workspace, List<Job> jobs) {
      if (nextTask.get() >= taskCount || (nextTask.get() > 0 && isCancelled())) {
        return false;
      }
      int index = nextTask.getAndIncrement();
      return index < taskCount && jobs.add(new Job(workspace, options, tasks.apply(index), index));
    }

    @Override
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
}
