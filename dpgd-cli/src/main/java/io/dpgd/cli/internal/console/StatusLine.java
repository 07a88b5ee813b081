package io.dpgd.cli.internal.console;

import io.dpgd.commands.internal.Text;
import io.dpgd.core.Monitor;
import io.dpgd.core.Progress;
import io.dpgd.models.TrainingProgress;
import io.dpgd.sparse.io.ReadProgress;
import java.io.PrintStream;
import java.util.concurrent.locks.LockSupport;

/**
 * One line on a terminal that follows reading and training, and is erased at the end. The work only
 * leaves figures here; a timer draws them. Without a terminal it does nothing. Thread-safe.
 */
public final class StatusLine implements ReadProgress, TrainingProgress, Monitor {
  private static final long REDRAW_NANOS = 200_000_000;
  private static final int BAR_WIDTH = 16;

  private final PrintStream terminal;
  private boolean enabled;
  private boolean started;
  private int drawnWidth;

  private String activity = "";
  private long began;
  private double fraction;
  private long bytes;
  private int iteration;
  private double error;
  private boolean errorIsGap;

  StatusLine(PrintStream terminal, boolean enabled) {
    this.terminal = terminal;
    this.enabled = enabled;
  }

  public synchronized boolean isEnabled() {
    return enabled;
  }

  public synchronized void disable() {
    enabled = false;
    clear();
  }

  /** Starts showing an activity, such as "Reading". */
  public synchronized void begin(String newActivity) {
    activity = newActivity;
    began = System.nanoTime();
    fraction = Double.NaN;
    bytes = 0;
    iteration = 0;
    if (enabled && !started) {
      started = true;
      Thread timer = new Thread(this::keepDrawing, "dpgd-status");
      timer.setDaemon(true);
      timer.start();
      Runtime.getRuntime().addShutdownHook(new Thread(this::disable));
    }
  }

  public synchronized void clear() {
    activity = "";
    draw("");
  }

  synchronized void printAbove(String text) {
    draw("");
    terminal.print(text);
  }

  @Override
  public synchronized void update(long bytesRead, long totalBytes) {
    bytes = bytesRead;
    fraction = totalBytes > 0 ? (double) bytesRead / totalBytes : Double.NaN;
  }

  @Override
  public synchronized void solved(int done, int total) {
    fraction = total > 1 ? (double) done / total : Double.NaN;
  }

  @Override
  public synchronized boolean proceed(Progress progress) {
    iteration = progress.iterations();
    errorIsGap = Double.isFinite(progress.relativeGap().orElse(Double.NaN));
    error = errorIsGap ? progress.relativeGap().orElse(0) : progress.relativeGradientNorm();
    return true;
  }

  private void keepDrawing() {
    while (isEnabled()) {
      LockSupport.parkNanos(REDRAW_NANOS);
      synchronized (this) {
        draw(enabled && !activity.isEmpty() ? describe() : "");
      }
    }
  }

  private String describe() {
    StringBuilder line = new StringBuilder(activity);
    if (!Double.isNaN(fraction)) {
      int filled = (int) (Math.min(1, fraction) * BAR_WIDTH);
      line.append(" [").append("#".repeat(filled)).append(".".repeat(BAR_WIDTH - filled));
      line.append("] ").append((int) (100 * fraction)).append('%');
    }
    line.append("  ").append((System.nanoTime() - began) / 1_000_000_000).append(" s");
    if (iteration > 0) {
      line.append("  iteration ").append(iteration).append(errorIsGap ? ", gap " : ", gradient ");
      line.append(Text.significant(error, 2));
    } else if (bytes > 0) {
      line.append("  ").append(bytes / 1_000_000).append(" MB");
    }
    return line.toString();
  }

  /** Overwrites with spaces, because not every Windows console knows the code that erases. */
  private void draw(String line) {
    if (drawnWidth > 0 || !line.isEmpty()) {
      terminal.print("\r" + line + " ".repeat(Math.max(0, drawnWidth - line.length())) + "\r");
      drawnWidth = line.length();
    }
  }
}
