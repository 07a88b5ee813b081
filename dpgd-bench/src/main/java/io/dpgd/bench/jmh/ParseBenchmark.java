package io.dpgd.bench.jmh;

import io.dpgd.sparse.io.DataReader;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.LibsvmWriter;
import io.dpgd.sparse.io.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Reading a LIBSVM file from the page cache into a matrix, in megabytes of the file as stored. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class ParseBenchmark extends BenchmarkDefaults {
  @Param(Inputs.SYNTHETIC)
  public String file;

  @Param({"1", "2"})
  public int threads;

  private Path path;
  private long size;

  @Setup
  public void prepare() throws IOException {
    if (file.equals(Inputs.SYNTHETIC)) {
      path = Files.createTempFile("dpgd-synthetic", ".svm");
      LibsvmWriter.write(Inputs.read(file), path);
    } else {
      path = Path.of(file);
    }
    size = Files.size(path);
  }

  @TearDown
  public void deleteSyntheticFile() throws IOException {
    if (file.equals(Inputs.SYNTHETIC)) {
      Files.delete(path);
    }
  }

  @Benchmark
  public Dataset read(Megabytes done) throws IOException {
    done.bytes += size;
    return DataReader.read(DataSource.of(path), ReadOptions.builder().threads(threads).build());
  }
}
