package io.dpgd.spark.internal.bench;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.storage.BlockUpdatedInfo;

/** Jobs and bytes, as Spark itself reports them between construction and {@link #stop()}. */
public final class Traffic extends SparkListener {
  private final SparkContext context;
  private final Set<String> broadcastPieces = new HashSet<>();
  private int jobs;
  private long broadcastBytes;
  private long resultBytes;

  public Traffic(SparkContext context) throws TimeoutException {
    this.context = context;
    context.listenerBus().waitUntilEmpty();
    context.addSparkListener(this);
  }

  public void stop() throws TimeoutException {
    context.listenerBus().waitUntilEmpty();
    context.removeSparkListener(this);
  }

  @Override
  public synchronized void onJobStart(SparkListenerJobStart start) {
    jobs++;
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd end) {
    TaskMetrics metrics = end.taskMetrics();
    if (metrics != null) {
      resultBytes += metrics.resultSize() + metrics.shuffleWriteMetrics().bytesWritten();
    }
  }

  @Override
  public synchronized void onBlockUpdated(SparkListenerBlockUpdated update) {
    BlockUpdatedInfo block = update.blockUpdatedInfo();
    if (block.blockId().isBroadcast()
        && block.storageLevel().isValid()
        && broadcastPieces.add(block.blockId().name())) {
      broadcastBytes += Math.max(block.memSize(), block.diskSize());
    }
  }

  public synchronized int jobs() {
    return jobs;
  }

  /** Returns the size of all broadcasts, each counted once. */
  public synchronized long broadcastBytes() {
    return broadcastBytes;
  }

  /** Returns the size of all task results and shuffle output. */
  public synchronized long resultBytes() {
    return resultBytes;
  }
}
