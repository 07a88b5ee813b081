package io.dpgd.models.internal.file;

import io.dpgd.models.Task;
import io.dpgd.models.internal.Words;
import io.dpgd.models.internal.features.Features;
import io.dpgd.models.internal.features.IndexFeatures;
import io.dpgd.models.internal.model.Decision;
import io.dpgd.models.internal.model.ModelParts;
import io.dpgd.models.internal.model.Weights;
import io.dpgd.sparse.internal.Limits;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one LIBLINEAR model file. A false header cannot make it take much memory. */
final class LiblinearReader {
  private static final Set<String> KEYS =
      Set.of("solver_type", "nr_class", "label", "nr_feature", "bias", "rho");

  private final WordReader words;
  private final String source;
  private final long size;
  private final Set<String> seen = new HashSet<>();
  private final List<String> labels = new ArrayList<>();
  private @Nullable LiblinearSolver solver;
  private int classes;
  private int features;
  private double bias;
  private double rho;

  /** Takes the size of the file in bytes, or {@link Long#MAX_VALUE} if that is unknown. */
  LiblinearReader(InputStream stream, String source, long size) throws IOException {
    this.size = size;
    this.words = new WordReader(stream, source);
    this.source = source;
  }

  ModelParts read() throws IOException {
    if (!words.advance() || !KEYS.contains(words.word())) {
      throw new InvalidDataException(source, 0, "this is not a model file of dpgd or LIBLINEAR");
    }
    for (String key = words.word(); !key.equals("w"); key = words.nextWord("the header")) {
      field(key);
    }
    if (solver == null || !seen.containsAll(List.of("nr_class", "nr_feature", "bias"))) {
      throw words.error("the header needs solver_type, nr_class, nr_feature and bias");
    }
    LiblinearSolver type = solver;
    Decision decision = decision(type);
    double[][] outputs = Arrays.copyOf(weights(type.columns(classes)), decision.outputs());
    if (words.advance()) {
      throw words.error("there are more weights than the header announces");
    }
    Weights weights = weights(type, outputs);
    Map<String, String> provenance = new LinkedHashMap<>();
    provenance.put("library", "LIBLINEAR");
    provenance.put("loss", type.loss);
    provenance.put(LiblinearSolver.PROVENANCE_KEY, type.name());
    // LIBLINEAR counts features from 1.
    Features indices = new IndexFeatures(features + 1, false, new int[] {0});
    Schema schema = new Schema(Schema.Kind.SPARSE, List.of());
    return new ModelParts(schema, indices, weights, decision, provenance, null);
  }

  private void field(String key) throws IOException {
    if (!seen.add(key)) {
      throw words.error("the header gives " + Spelling.quote(key) + " twice");
    }
    switch (key) {
      case "solver_type" -> {
        solver = LiblinearSolver.named(words.nextWord(key));
        if (solver == null) {
          throw words.error("unknown solver_type " + Spelling.quote(words.word()));
        }
      }
      case "nr_class" -> classes = words.nextInt(key, 1, Decision.MAX_LABELS);
      case "nr_feature" -> features = words.nextInt(key, 0, ModelFormat.MAX_COLUMNS - 1);
      case "bias" -> bias = words.nextNumber(key);
      case "rho" -> rho = words.nextNumber(key);
      case "label" -> labels();
      default -> throw words.error("unknown header key " + Spelling.quote(key));
    }
  }

  private void labels() throws IOException {
    Set<Integer> distinct = new HashSet<>();
    while (labels.size() < classes) {
      int label = words.nextInt("a label", Integer.MIN_VALUE, Integer.MAX_VALUE);
      if (!distinct.add(label)) {
        throw words.error("label " + label + " occurs twice");
      }
      labels.add(Integer.toString(label));
    }
  }

  private Decision decision(LiblinearSolver type) {
    if (type.isRegression() || type == LiblinearSolver.ONECLASS_SVM) {
      if (classes != 2) {
        throw words.error("nr_class must be 2 for " + type);
      }
      return type.isRegression()
          ? type.decision(Task.REGRESSION, List.of())
          : type.decision(Task.BINARY, List.of("1", "-1"));
    }
    if (labels.isEmpty()) {
      throw words.error("a classifier needs a label line, after nr_class");
    }
    // With two classes LIBLINEAR looks at the first column only, even where it stores two.
    return type.decision(classes == 2 ? Task.BINARY : Task.ONE_VS_REST, labels);
  }

  /** Reads a line for each feature and for the bias, into arrays that begin with an unused 0. */
  private double[][] weights(int columns) throws IOException {
    int length = features + (bias >= 0 ? 2 : 1);
    // A weight takes two bytes or more. Unless the file can hold them all, arrays grow as it goes.
    boolean credible = size < Long.MAX_VALUE && 2L * length * columns <= size;
    double[][] outputs = new double[columns][credible ? length : 1];
    for (int index = 1; index < length; index++) {
      if (index == outputs[0].length) {
        int capacity = Math.min(length, Limits.grow(index, index + 1));
        Arrays.setAll(outputs, column -> Arrays.copyOf(outputs[column], capacity));
      }
      readLine(outputs, index);
    }
    return outputs;
  }

  private void readLine(double[][] outputs, int index) throws IOException {
    for (int column = 0; column < outputs.length; column++) {
      long previous = words.line();
      outputs[column][index] = words.nextNumber("a weight");
      if ((column == 0) == (words.line() == previous)) {
        throw words.error(
            "each line of weights must hold " + Words.count(outputs.length, "number"));
      }
    }
  }

  private Weights weights(LiblinearSolver type, double[][] outputs) {
    if (type == LiblinearSolver.ONECLASS_SVM) {
      if (bias >= 0) {
        throw words.error("a one-class model cannot have a bias");
      }
      outputs[0] = Arrays.copyOf(outputs[0], features + 2);
      outputs[0][features + 1] = -rho;
      return new Weights(outputs, 1);
    }
    if (bias == 0) {
      Arrays.setAll(outputs, k -> Arrays.copyOf(outputs[k], features + 1));
    }
    return new Weights(outputs, bias > 0 ? bias : 0);
  }
}
