package io.dpgd.cli.internal.command;

import io.dpgd.sparse.internal.kernel.Kernels;
import java.io.File;

/** Loads and compiles the SIMD kernels while the data is still being read. */
final class KernelPreload extends Thread {
  /** Jobs on smaller files are mostly over before the kernels would be ready. */
  private static final long LARGE_FILE_BYTES = 3_000_000;

  private KernelPreload() {
    super("dpgd-preload");
    setDaemon(true);
  }

  static void startIfLarge(String file) {
    if (new File(file).length() >= LARGE_FILE_BYTES) {
      new KernelPreload().start();
    }
  }

  @Override
  public void run() {
    Kernels.best();
  }
}
