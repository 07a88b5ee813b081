package io.dpgd.models;

import io.dpgd.sparse.io.Dataset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Keeps all of a file's predictions, and logs each of its warnings once. */
final class CollectedPredictions implements PredictionHandler {
  private final List<Prediction> all = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  @Override
  public void accept(Dataset batch, List<Prediction> predictions) {
    warnings.addAll(batch.warnings());
    predictions.forEach(prediction -> all.add(prediction.withoutInput()));
  }

  @Override
  public void finished(List<String> closing) {
    warnings.addAll(closing);
    System.Logger logger = System.getLogger("io.dpgd");
    warnings.forEach(warning -> logger.log(System.Logger.Level.WARNING, warning));
  }

  List<Prediction> list() {
    return Collections.unmodifiableList(all);
  }
}
