package io.dpgd.bench.internal.batch;

import io.dpgd.bench.internal.data.DataStore;
import io.dpgd.bench.internal.data.DataUnavailableException;
import io.dpgd.commands.internal.options.ParsedArguments;
import io.dpgd.commands.internal.options.TrainingOptions;
import io.dpgd.models.internal.training.TrainingInput;
import io.dpgd.sparse.io.DataReader;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One DATA argument: a name, a file, or a training and a test file. Read once, when needed. */
final class JobData {
  private static final int ROWS_PER_HELD_OUT_ROW = 5;
  private static final long HOLD_OUT_SEED = 1;

  /** The rows to train and to test on, and where the latter come from. */
  record Split(Dataset training, Dataset test, String testedOn) {}

  final String name;

  /** The set that this one stands in for, or empty. */
  final String standsInFor;

  /** The published benchmark that this is or stands in for, or empty. */
  final String benchmark;

  private final DataStore store;
  private final ParsedArguments options;
  private final List<Path> files;
  private @Nullable Dataset training;
  private @Nullable Split split;
  private @Nullable String fingerprint;
  private @Nullable DataUnavailableException missingTraining;
  private @Nullable DataUnavailableException missingTest;

  JobData(
      String name, String standsInFor, String benchmark, DataStore store, ParsedArguments options) {
    this.benchmark = benchmark;
    this.options = options;
    this.name = name;
    this.standsInFor = standsInFor;
    this.store = store;
    files = DataStore.names().contains(name) ? List.of() : paths(name);
  }

  /** A file's own name may hold a comma, so a pair is split where a file ends. */
  private static List<Path> paths(String argument) {
    if (!Files.exists(Path.of(argument))) {
      for (int at = argument.indexOf(','); at > 0; at = argument.indexOf(',', at + 1)) {
        Path first = Path.of(argument.substring(0, at));
        if (Files.exists(first)) {
          return List.of(first, Path.of(argument.substring(at + 1)));
        }
      }
    }
    return List.of(Path.of(argument));
  }

  String trainingName() {
    return files.isEmpty() ? name : files.get(0).toString();
  }

  /** Returns the data's files, and those that the options name. */
  List<Path> files() {
    List<Path> all = new ArrayList<>(files);
    TrainingOptions.files().stream().filter(options::has).map(options::file).forEach(all::add);
    return all;
  }

  /** Returns text that changes when a file does, so that its jobs are done again. */
  String fingerprint() {
    if (fingerprint == null) {
      fingerprint = String.join(",", files().stream().map(Digests::ofFile).toList());
    }
    return fingerprint;
  }

  Dataset training() throws IOException {
    // Each job would otherwise sit through the same failed download.
    if (missingTraining != null) {
      throw missingTraining;
    }
    try {
      if (training == null) {
        training = files.isEmpty() ? store.training(name) : read(0, ReadOptions.defaults());
      }
      return training;
    } catch (DataUnavailableException e) {
      missingTraining = e;
      throw e;
    }
  }

  Split split() throws IOException {
    if (split == null) {
      Dataset all = TrainingOptions.prepare(training(), options);
      Optional<Dataset> test = test(all);
      split = test.isPresent() ? new Split(all, test.get(), "test set") : holdOut(all);
    }
    return split;
  }

  /** Frees the memory for the next data set. */
  void release() {
    training = null;
    split = null;
  }

  private Optional<Dataset> test(Dataset all) throws IOException {
    if (!files.isEmpty()) {
      return files.size() == 1
          ? Optional.empty()
          : Optional.of(read(1, TrainingInput.optionsLike(all)));
    }
    if (missingTest != null) {
      throw missingTest;
    }
    try {
      return store.test(name);
    } catch (DataUnavailableException e) {
      missingTest = e;
      throw e;
    }
  }

  private Dataset read(int index, ReadOptions options) throws IOException {
    Path path = files.get(index);
    if (!Files.isRegularFile(path)) {
      String problem =
          Files.exists(path)
              ? "a batch needs a regular file, which it can read again after a restart"
              : "no such file" + (index > 0 ? "" : ", and not one of " + DataStore.names());
      throw new InvalidDataException(path.toString(), 0, problem);
    }
    return DataReader.read(DataSource.of(path), options);
  }

  private static Split holdOut(Dataset all) {
    int held = all.rows() / ROWS_PER_HELD_OUT_ROW;
    if (held == 0) {
      throw new InvalidDataException(
          all.source(), 0, "too few rows to hold out a fifth; give a test file as TRAIN,TEST");
    }
    List<Integer> rows = new ArrayList<>(IntStream.range(0, all.rows()).boxed().toList());
    Collections.shuffle(rows, new Random(HOLD_OUT_SEED));
    return new Split(
        select(all, rows.subList(held, rows.size())),
        select(all, rows.subList(0, held)),
        "held-out fifth");
  }

  private static Dataset select(Dataset all, List<Integer> rows) {
    return all.selectRows(rows.stream().mapToInt(Integer::intValue).sorted().toArray());
  }
}
