package io.dpgd.sparse.internal.libsvm;

import io.dpgd.sparse.internal.rows.Rows;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;

/**
 * Allocates the arrays of a large LIBSVM file ahead of time, sized by counting colons at places all
 * over it, so that the entries are never held twice. A wrong estimate costs one copy. Touching
 * fresh memory takes about as long as the parser needs to warm up, so it is a job for a worker.
 */
public final class FinalArrays implements Runnable {
  public static final int MIN_FILE_BYTES = 1 << 20;

  private static final int PROBES = 64;
  private static final int PROBE_BYTES = 512;
  private static final double HEADROOM = 1.04;

  private final Path path;
  private final int maxValues;
  private int[] indices = new int[0];
  private double[] values = new double[0];
  private volatile boolean ready;

  FinalArrays(Path path, int maxValues) {
    this.path = path;
    this.maxValues = maxValues;
  }

  @Override
  public void run() {
    int estimate = (int) Math.min(estimateNonzeros(), maxValues);
    // Colons may belong to zeros or comments, so a mere estimate must not exhaust the heap.
    if (12L * estimate < Runtime.getRuntime().maxMemory() / 5 * 3) {
      try {
        values = new double[estimate];
        indices = new int[estimate];
      } catch (OutOfMemoryError heapInUse) {
        values = new double[0];
      }
    }
    ready = true;
  }

  /** Gives the arrays to the rows, and returns true, if they are ready. */
  boolean handOver(Rows rows) {
    boolean done = ready;
    if (done) {
      rows.useArrays(indices, values);
    }
    return done;
  }

  private long estimateNonzeros() {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      long size = file.length();
      byte[] probe = new byte[PROBE_BYTES];
      long colons = 0;
      for (int i = 0; i < PROBES; i++) {
        file.seek(size / PROBES * i);
        colons += countColons(probe, file.read(probe));
      }
      return (long) (HEADROOM * colons / (PROBES * PROBE_BYTES) * size);
    } catch (IOException e) {
      return 0; // If it matters, the read itself will report it.
    }
  }

  private static int countColons(byte[] bytes, int length) {
    int count = 0;
    for (int i = 0; i < length; i++) {
      count += bytes[i] == ':' ? 1 : 0;
    }
    return count;
  }
}
