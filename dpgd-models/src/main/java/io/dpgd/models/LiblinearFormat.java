package io.dpgd.models;

import static io.dpgd.models.internal.file.LiblinearWriter.cannotExpress;

import io.dpgd.losses.internal.loss.LossKind;
import io.dpgd.losses.internal.loss.PenaltyKind;
import io.dpgd.models.internal.columns.ColumnFeatures;
import io.dpgd.models.internal.file.LiblinearSolver;
import io.dpgd.models.internal.file.LiblinearWriter;
import io.dpgd.models.internal.model.Tuning;
import io.dpgd.models.internal.training.Provenance;
import io.dpgd.sparse.internal.AtomicFile;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.io.Labels;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A model as LIBLINEAR's text file, which {@code liblinear-predict} and liblinear-java apply with
 * the same predictions. {@link Model#load} reads such files.
 *
 * <pre>{@code
 * LiblinearFormat.of(model).save(Path.of("heart.model"));
 * }</pre>
 *
 * <p>A text model then expects the rows of its {@link Vocabulary}, and a table model its columns
 * numbered from 1, unstandardised. Immutable.
 */
public final class LiblinearFormat {
  private static final long MAX_PADDED_WEIGHTS = 1L << 28;

  private final Model model;
  private final List<String> labels;
  private final LiblinearSolver solver;
  private final boolean zeroBias;

  private LiblinearFormat(
      Model model, List<String> labels, LiblinearSolver solver, boolean zeroBias) {
    this.zeroBias = zeroBias;
    this.model = model;
    this.labels = labels;
    this.solver = solver;
  }

  /**
   * Prepares to write a model.
   *
   * @throws IllegalArgumentException saying why, if LIBLINEAR cannot express the model: it is
   *     multilabel, tuned or normalised, has a label that is no 32-bit integer, uses feature 0, or
   *     has hashed indices too high to be written out in full
   */
  public static LiblinearFormat of(Model model) {
    if (model.task() == Task.MULTILABEL) {
      throw cannotExpress("it is multilabel, and LIBLINEAR predicts one label for each row");
    }
    Tuning tuning = model.parts().decision().tuning();
    if (model.normalizesRows() || tuning.hasCuts() || tuning.isCalibrated()) {
      throw cannotExpress(
          model.normalizesRows()
              ? "it scales each row to unit length first"
              : tuning.hasCuts() ? "it has learnt thresholds" : "it has calibrated probabilities");
    }
    if (model.parts().features() instanceof ColumnFeatures) {
      throw cannotExpress(
          "it encodes categories, dates, texts or missing values, which LIBLINEAR cannot");
    }
    if (model.schema().kind() == Schema.Kind.SPARSE
        && IntStream.range(0, model.outputs()).anyMatch(output -> model.weight(output, 0) != 0)) {
      throw cannotExpress(
          "it uses feature 0, and LIBLINEAR counts from 1; add 1 to every index and train again");
    }
    long padding = (long) (model.width() - model.parts().features().columns()) * model.outputs();
    if (padding > MAX_PADDED_WEIGHTS) {
      throw cannotExpress(
          "LIBLINEAR stores a weight for every index up to "
              + (model.width() - 1L)
              + ", used or not");
    }
    List<String> labels = new ArrayList<>();
    for (String label : model.labels()) {
      labels.add(integer(label));
    }
    return new LiblinearFormat(model, labels, nearestSolver(model), false);
  }

  private static String integer(String label) {
    double value = Labels.of(List.of(label)).value(0);
    String whole = Integer.toString((int) value);
    if (!Labels.key(whole).equals(Labels.key(label))) {
      throw cannotExpress(
          "its label "
              + Spelling.quote(label)
              + " is not a 32-bit integer; train on numbered classes");
    }
    return whole;
  }

  private static LiblinearSolver nearestSolver(Model model) {
    LiblinearSolver origin =
        LiblinearSolver.named(model.provenance().get(LiblinearSolver.PROVENANCE_KEY));
    if (origin != null && suits(origin, model)) {
      return origin;
    }
    boolean smooth = model.parts().decision().lossKind().map(LossKind::isSmooth).orElse(true);
    boolean l1 = Provenance.penalty(model.provenance()).equals(Optional.of(PenaltyKind.L1));
    if (model.task() == Task.REGRESSION) {
      return smooth ? LiblinearSolver.L2R_L2LOSS_SVR : LiblinearSolver.L2R_L1LOSS_SVR_DUAL;
    }
    if (givesLiblinearProbabilities(model)) {
      return l1 ? LiblinearSolver.L1R_LR : LiblinearSolver.L2R_LR;
    }
    if (model.task() == Task.SOFTMAX) {
      return LiblinearSolver.MCSVM_CS;
    }
    if (l1) {
      return LiblinearSolver.L1R_L2LOSS_SVC;
    }
    return smooth ? LiblinearSolver.L2R_L2LOSS_SVC : LiblinearSolver.L2R_L1LOSS_SVC_DUAL;
  }

  /** Softmax over two classes is the sigmoid of their difference; over more it has no match. */
  private static boolean givesLiblinearProbabilities(Model model) {
    return model.hasProbabilities() && (model.task() != Task.SOFTMAX || model.outputs() == 2);
  }

  private static boolean suits(LiblinearSolver solver, Model model) {
    return solver != LiblinearSolver.ONECLASS_SVM
        && solver.isRegression() == (model.task() == Task.REGRESSION)
        && solver.isLogistic() == givesLiblinearProbabilities(model);
  }

  /** Returns the file's {@code solver_type}. It tells LIBLINEAR only how to predict. */
  public String solverType() {
    return solver.name();
  }

  /**
   * Names another {@code solver_type}, such as {@code L2R_LR_DUAL}.
   *
   * @throws IllegalArgumentException if LIBLINEAR would then predict differently, or has none such
   */
  public LiblinearFormat withSolverType(String solverType) {
    LiblinearSolver named = LiblinearSolver.named(solverType);
    if (named == null || !suits(named, model)) {
      throw cannotExpress(
          Spelling.quote(solverType) + " is no solver_type for a model of this kind");
    }
    return new LiblinearFormat(model, labels, named, zeroBias);
  }

  /** Writes a model without an intercept as LIBLINEAR's {@code -B 0} does: with a bias of 0. */
  public LiblinearFormat withZeroBias() {
    return new LiblinearFormat(model, labels, solver, true);
  }

  /** Saves the file. If this fails, an earlier file is left whole. */
  public void save(Path path) throws IOException {
    try (AtomicFile file = AtomicFile.create(path)) {
      write(file.stream());
      file.commit();
    }
  }

  /** Writes the file's bytes, and leaves the stream open. Every number reads back exactly. */
  public void write(OutputStream stream) throws IOException {
    new LiblinearWriter(model.parts(), labels, solver, stream).write(zeroBias);
  }
}
