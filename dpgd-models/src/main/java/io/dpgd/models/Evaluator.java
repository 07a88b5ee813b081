package io.dpgd.models;

import io.dpgd.models.internal.Words;
import io.dpgd.models.internal.model.Decision;
import io.dpgd.models.internal.model.Scorer;
import io.dpgd.models.internal.selection.ClassTally;
import io.dpgd.models.internal.selection.ErrorTally;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Labels;
import io.dpgd.sparse.io.Schema;
import java.util.ArrayList;
import java.util.List;

/** Evaluates a model on data that comes in batches, keeping no rows. Not thread-safe. */
public final class Evaluator {
  private final Scorer scorer;
  private final Decision decision;
  private final ClassTally classes;
  private final ErrorTally errors = new ErrorTally();
  private final List<String> readerWarnings = new ArrayList<>();
  private long unseenFeatures;

  Evaluator(Scorer scorer) {
    this.scorer = scorer;
    decision = scorer.decision();
    classes = new ClassTally(decision.labels());
  }

  /**
   * Takes in more rows. Each counts once, whatever its weight.
   *
   * @throws InvalidDataException if the data does not suit the model or has no labels
   */
  public Evaluator add(Dataset batch) {
    Scorer.Sink tally = decision.task() == Task.REGRESSION ? regression(batch) : classes(batch);
    scorer.score(
        batch,
        (row, scores, unseen) -> {
          tally.accept(row, scores, unseen);
          unseenFeatures += unseen;
        });
    batch.warnings().stream().filter(w -> !readerWarnings.contains(w)).forEach(readerWarnings::add);
    return this;
  }

  private Scorer.Sink regression(Dataset batch) {
    double[] targets = batch.targets();
    return (row, scores, unseen) -> errors.add(targets[row], scores[0]);
  }

  private Scorer.Sink classes(Dataset batch) {
    Labels labels = batch.labels();
    if (labels.isMultilabel() && decision.task() != Task.MULTILABEL) {
      throw new InvalidDataException(
          batch.source(), 0, "the rows have sets of labels, but the model predicts one for each");
    }
    int[] positions = labels.names().stream().mapToInt(classes::position).toArray();
    if (decision.task() != Task.MULTILABEL) {
      return (row, scores, unseen) ->
          classes.add(positions[labels.id(row)], decision.winner(scores));
    }
    return (row, scores, unseen) ->
        classes.addSet(labels.ids(row), positions, label -> scores[label] > 0);
  }

  /**
   * Returns the metrics of the rows so far.
   *
   * @throws IllegalStateException if there have been none
   */
  public Evaluation result() {
    if (classes.rows() + errors.rows() == 0) {
      throw new IllegalStateException("there are no rows to evaluate");
    }
    List<String> warnings = new ArrayList<>(readerWarnings);
    // New words are normal in text.
    if (unseenFeatures > 0 && scorer.kind() == Schema.Kind.SPARSE) {
      warnings.add(
          "ignored " + Words.count(unseenFeatures, "value") + " of features unseen in training");
    }
    return new Evaluation(decision.task(), classes, errors, unseenFeatures, warnings);
  }
}
