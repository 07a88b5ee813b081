package io.dpgd.models.internal.training;

import io.dpgd.sparse.internal.BatchConsumer;
import io.dpgd.sparse.io.Choice;
import io.dpgd.sparse.io.DataReader;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.ReadOptions;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/** Reads data for a trainer. */
public final class TrainingInput {
  private TrainingInput() {}

  /**
   * Reads a whole file to train on. If that fails for lack of heap, it reads the file again in
   * batches, so that the advice covers the whole job.
   */
  public static Dataset read(TrainerSettings settings, DataSource source, ReadOptions options)
      throws IOException {
    try {
      return DataReader.read(source, options);
    } catch (OutOfMemoryError e) {
      if (source.path().filter(Files::isRegularFile).isEmpty()) {
        throw e;
      }
      JobSize size = new JobSize(settings);
      try {
        BatchConsumer.feed(source, options, size::add);
      } catch (OutOfMemoryError evenInBatches) {
        throw e;
      }

      HeapBudget budget = new HeapBudget(settings, source.name(), size.positives());
      budget.expect(size);
      throw budget.tooSmall(size.hasTexts(), e);
    }
  }

  /** Returns options that read a labelled file to match some training data. */
  public static ReadOptions optionsLike(Dataset data) {
    return data.hasLabels()
        ? optionsLike(data.schema(), data.labels().names(), data.labels().isMultilabel())
        : optionsLike(data.schema(), List.of(), false);
  }

  public static ReadOptions optionsLike(Schema schema, List<String> labels, boolean sets) {
    return ReadOptions.builder()
        .expecting(schema)
        .expectingLabels(labels)
        .multilabel(sets ? Choice.YES : Choice.NO)
        .build();
  }
}
