package io.dpgd.sparse.internal.libsvm;

import io.dpgd.sparse.internal.Interrupts;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.StoredBytes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses LIBSVM chunks on several threads and hands them back in file order. Only the caller reads
 * and decompresses, so no worker is ever stuck on a pipe; when far enough ahead, it parses too.
 */
final class ChunkPipeline implements Runnable {
  // More threads than this outrun the one that reads.
  private static final int MAX_THREADS = 16;
  private static final int CHUNKS_PER_THREAD = 3;

  private final Input input;
  private final int threads;
  private final List<Thread> workers = new ArrayList<>();
  private final LibsvmChunk[] ring;
  private boolean ended;
  private @Nullable IOException readFault;
  private long returned;

  // Shared with the workers, under this object's lock. Chunk n lives at n modulo the ring's size.
  private final boolean[] parsed;
  private long filled;
  private long claimed;
  private @Nullable Runnable firstJob;
  private boolean closed;
  private @Nullable Throwable crash;

  ChunkPipeline(Input input) {
    this.input = input;
    threads = Math.min(input.options.threads, MAX_THREADS);
    ring = new LibsvmChunk[threads == 1 ? 1 : CHUNKS_PER_THREAD * threads];
    parsed = new boolean[ring.length];
    for (int i = 0; i < ring.length; i++) {
      ring[i] = new LibsvmChunk(input.options.skipUnlabelled && !input.options.unlabelled);
    }
  }

  /** Has the first worker do a job before it starts to parse. Without workers it is done now. */
  void runMeanwhile(Runnable job) {
    if (threads == 1) {
      job.run();
    } else {
      firstJob = job;
      startWorker();
    }
  }

  /** Returns the next chunk, valid until the next call, or null at the end. */
  @Nullable LibsvmChunk next() throws IOException {
    while (true) {
      StoredBytes.checkInterrupt();
      if (takeParsed()) {
        return ring[slot(returned++)];
      }
      if (!ended && filled - returned < ring.length && (filled == returned || !input.isPaused())) {
        readAhead();
      } else if (returned == filled) {
        if (readFault != null) {
          throw readFault;
        }
        return null;
      } else {
        int slot = claimOrAwaitParsed();
        if (slot >= 0) {
          parse(slot);
        }
      }
    }
  }

  private void readAhead() {
    try {
      ended = !input.next(ring[slot(filled)].text);
    } catch (IOException e) {
      readFault = e; // A fault in an earlier line comes first.
      ended = true;
    }
    if (ended) {
      return;
    }
    synchronized (this) {
      filled++;
      notifyAll();
    }
    // A file of one chunk starts no thread.
    if (filled > 1 && workers.size() + 1 < threads) {
      startWorker();
    }
  }

  private void startWorker() {
    Thread worker = new Thread(this, "dpgd-reader");
    worker.setDaemon(true);
    workers.add(worker);
    worker.start();
  }

  private synchronized @Nullable Runnable takeFirstJob() {
    Runnable job = firstJob;
    firstJob = null;
    return job;
  }

  private synchronized boolean takeParsed() {
    if (crash instanceof Error error) {
      throw error;
    }
    if (crash instanceof RuntimeException exception) {
      throw exception;
    }
    boolean ready = parsed[slot(returned)];
    parsed[slot(returned)] = false;
    return ready;
  }

  /** Returns the slot of a chunk for the caller to parse, or -1 if it should look again. */
  private synchronized int claimOrAwaitParsed() {
    try {
      while (claimed == filled && !parsed[slot(returned)] && crash == null) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return claimed < filled ? slot(claimed++) : -1;
  }

  private void parse(int slot) {
    ring[slot].parse();
    synchronized (this) {
      parsed[slot] = true;
      notifyAll();
    }
  }

  /** The loop of a worker. */
  @Override
  public void run() {
    try {
      Runnable job = takeFirstJob();
      if (job != null) {
        job.run();
      }
      for (int slot = awaitWork(); slot >= 0; slot = awaitWork()) {
        parse(slot);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt(); // It holds no chunk, so the others finish the file.
    } catch (RuntimeException | Error e) {
      synchronized (this) {
        crash = e;
        notifyAll();
      }
    }
  }

  private synchronized int awaitWork() throws InterruptedException {
    while (claimed == filled && !closed) {
      wait();
    }
    return closed ? -1 : slot(claimed++);
  }

  private int slot(long chunk) {
    return (int) (chunk % ring.length);
  }

  /** Returns once every worker has ended, which takes at most one chunk's time. */
  void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    for (Thread worker : workers) {
      Interrupts.join(worker);
    }
  }
}
