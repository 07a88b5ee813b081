package io.dpgd.bench.jmh;

import io.dpgd.commands.internal.SyntheticCorpus;
import io.dpgd.sparse.io.DataReader;
import io.dpgd.sparse.io.Dataset;
import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** The data that benchmarks run on. */
final class Inputs {
  /** As a file name, stands for a seeded synthetic corpus of SCOTUS's shape. */
  static final String SYNTHETIC = "synthetic";

  private Inputs() {}

  static Dataset read(String file) throws IOException {
    return file.equals(SYNTHETIC)
        ? new SyntheticCorpus(SyntheticCorpus.SCOTUS, 1).training()
        : DataReader.read(Path.of(file));
  }

  static double[] random(int length) {
    return new SplittableRandom(length).doubles(length, -1, 1).toArray();
  }
}
