package io.dpgd.models;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dpgd.models.internal.Words;
import io.dpgd.models.internal.features.TableFeatures;
import io.dpgd.models.internal.file.LiblinearSolver;
import io.dpgd.sparse.internal.AtomicFile;
import io.dpgd.sparse.internal.Interrupts;
import io.dpgd.sparse.io.Labels;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
  private static final int PIECE_CHARS = 1 << 16;

  private final Model model;
  private final List<String> labels;
  private final LiblinearSolver solver;

  private LiblinearFormat(Model model, List<String> labels, LiblinearSolver solver) {
    this.model = model;
    this.labels = labels;
    this.solver = solver;
  }

  /**
   * Prepares to write a model.
   *
   * @throws IllegalArgumentException saying why, if LIBLINEAR cannot express the model: it is
   *     multilabel, has a label that is no 32-bit integer, uses feature 0, or has hashed indices
   *     too high to be written out in full
   */
  public static LiblinearFormat of(Model model) {
    if (model.task() == Task.MULTILABEL) {
      throw cannotExpress("it is multilabel, and LIBLINEAR predicts one label for each row");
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
    return new LiblinearFormat(model, labels, nearestSolver(model));
  }

  private static String integer(String label) {
    double value = Labels.of(List.of(label)).value(0);
    String whole = Integer.toString((int) value);
    if (!Labels.key(whole).equals(Labels.key(label))) {
      throw cannotExpress(
          "its label "
              + Words.quote(label)
              + " is not a 32-bit integer; train on numbered classes");
    }
    return whole;
  }

  private static IllegalArgumentException cannotExpress(String why) {
    return new IllegalArgumentException("this model cannot be written for LIBLINEAR: " + why);
  }

  private static LiblinearSolver nearestSolver(Model model) {
    LiblinearSolver origin =
        LiblinearSolver.named(model.provenance().get(LiblinearSolver.PROVENANCE_KEY));
    if (origin != null && suits(origin, model)) {
      return origin;
    }
    if (model.task() == Task.REGRESSION) {
      return LiblinearSolver.L2R_L2LOSS_SVR;
    }
    if (givesLiblinearProbabilities(model)) {
      return LiblinearSolver.L2R_LR;
    }
    return model.task() == Task.SOFTMAX ? LiblinearSolver.MCSVM_CS : LiblinearSolver.L2R_L2LOSS_SVC;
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
      throw cannotExpress(Words.quote(solverType) + " is no solver_type for a model of this kind");
    }
    return new LiblinearFormat(model, labels, named);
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
    // A table's columns count from 0, and so all move up by one.
    int first = model.schema().kind() == Schema.Kind.TABLE ? 0 : 1;
    double bias = bias();
    int classes = model.task() == Task.REGRESSION ? 2 : labels.size();
    StringBuilder text = new StringBuilder("solver_type " + solver + "\nnr_class " + classes);
    if (!labels.isEmpty()) {
      text.append("\nlabel ").append(String.join(" ", labels));
    }
    text.append("\nnr_feature ").append(Math.max(0, model.width() - first));
    text.append("\nbias ").append(bias > 0 ? Words.number(bias) : "-1").append("\nw\n");

    double[] row = new double[model.outputs()];
    int columns = solver.columns(classes);
    for (int index = first; index < model.width(); index++) {
      for (int output = 0; output < row.length; output++) {
        row[output] = model.weight(output, index);
      }
      append(row, columns, text);
      if (text.length() >= PIECE_CHARS) {
        send(text, stream);
      }
    }
    if (bias > 0) {
      for (int output = 0; output < row.length; output++) {
        double[] stored = model.parts().weights().outputs()[output];
        row[output] = isCentred() ? model.intercept(output) : stored[stored.length - 1];
      }
      append(row, columns, text);
    }
    send(text, stream);
    stream.flush();
  }

  private double bias() {
    return isCentred() ? 1 : model.parts().weights().bias();
  }

  private boolean isCentred() {
    return model.parts().features() instanceof TableFeatures table
        && table.standardization() != null;
  }

  /** LIBLINEAR decides between two classes by the sign of the first column alone. */
  private void append(double[] row, int columns, StringBuilder text) {
    for (int column = 0; column < columns; column++) {
      double weight;
      if (labels.size() == 2) {
        double first = row.length == 2 ? row[0] - row[1] : row[0];
        weight = column == 0 ? first : -first;
      } else {
        weight = row[column];
      }
      if (!Double.isFinite(weight)) {
        throw cannotExpress("a weight overflows once the standardisation is folded into it");
      }
      // liblinear-java needs the space even after the last number of a line.
      text.append(Words.number(weight)).append(' ');
    }
    text.append('\n');
  }

  private static void send(StringBuilder text, OutputStream stream) throws IOException {
    Interrupts.checkIo("interrupted while writing a model");
    stream.write(text.toString().getBytes(US_ASCII));
    text.setLength(0);
  }
}
