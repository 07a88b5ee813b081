package io.dpgd.models;

import io.dpgd.models.internal.Words;
import io.dpgd.models.internal.selection.ClassTally;
import io.dpgd.models.internal.selection.ErrorTally;
import io.dpgd.models.internal.selection.FoldFits;
import io.dpgd.models.internal.training.Targets;
import java.util.ArrayList;
import java.util.List;

/** The outcome of cross-validating one setting. Immutable. */
public final class Validation {
  private final double c;
  private final long nonzeroWeights;
  private final Evaluation evaluation;
  private final TrainingSummary fits;

  Validation(FoldFits.Stage stage, Targets targets, List<String> warnings) {
    ClassTally classes = new ClassTally(targets.labels());
    ErrorTally errors = new ErrorTally();
    stage.predictions().tally(classes, errors);
    c = stage.c();
    nonzeroWeights = stage.nonzeroWeights();
    evaluation = new Evaluation(targets.task(), classes, errors, Double.NaN, 0, warnings);
    fits = new TrainingSummary(stage.fits());
  }

  /** Returns C, or NaN if the trainer has a penalty in its place. */
  public double c() {
    return c;
  }

  /** Returns the metrics of all held-out predictions, pooled: each row is predicted once. */
  public Evaluation evaluation() {
    return evaluation;
  }

  /** Returns how many weights of a fold's model are not zero, on average and rounded up. */
  public long nonzeroWeights() {
    return nonzeroWeights;
  }

  /** Returns how the problems of all folds ended. */
  public TrainingSummary summary() {
    return fits;
  }

  /** Returns what a user should be told, such as folds that did not converge. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(evaluation.warnings());
    warnings.addAll(fits.warnings());
    return List.copyOf(warnings);
  }

  @Override
  public String toString() {
    return (Double.isNaN(c) ? "" : "C = " + Words.number(c) + ": ") + evaluation;
  }
}
