package io.dpgd.models;

import static io.dpgd.core.internal.Arguments.require;

import io.dpgd.losses.Loss;
import io.dpgd.losses.internal.loss.LossKind.Link;
import io.dpgd.models.internal.Words;
import io.dpgd.models.internal.columns.NamedRow;
import io.dpgd.models.internal.features.Features;
import io.dpgd.models.internal.features.RowBuffer;
import io.dpgd.models.internal.file.ModelFormat;
import io.dpgd.models.internal.file.ModelSource;
import io.dpgd.models.internal.file.ModelWriter;
import io.dpgd.models.internal.model.AnswerRule;
import io.dpgd.models.internal.model.InputTally;
import io.dpgd.models.internal.model.ModelParts;
import io.dpgd.models.internal.model.Numbering;
import io.dpgd.models.internal.model.Scorer;
import io.dpgd.models.internal.model.WeightVector;
import io.dpgd.models.internal.text.TextFeatures;
import io.dpgd.models.internal.training.TrainingInput;
import io.dpgd.sparse.internal.AtomicFile;
import io.dpgd.sparse.internal.BatchConsumer;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.ReadOptions;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.OutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A trained linear model, with everything needed to apply it to input like its training data.
 * Immutable and thread-safe.
 *
 * <p>The model fixes the width of sparse input: narrower data is fine, and features unseen in
 * training are ignored and counted. Methods that go through a data set throw {@link
 * java.util.concurrent.CancellationException} if their thread is interrupted.
 *
 * <p>Java serialization stores the bytes of the model's file, so it keeps just what {@link #save}
 * keeps, and every later release reads it. Damaged bytes give {@link InvalidObjectException}.
 */
public final class Model implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  private final transient ModelParts parts;
  private final transient Scorer scorer;
  private final transient int threads;
  private final transient @Nullable Vocabulary vocabulary;
  private final transient @Nullable TrainingSummary summary;

  Model(ModelParts parts) {
    this(parts, 1, AnswerRule.NONE);
  }

  private Model(ModelParts parts, int threads, AnswerRule rule) {
    this.threads = threads;
    this.parts = parts;
    scorer =
        new Scorer(
            parts.schema().kind(), parts.features(), parts.weights(), parts.decision(), rule);
    vocabulary =
        parts.features() instanceof TextFeatures text ? new Vocabulary(text, List.of()) : null;
    summary = parts.outcome() == null ? null : new TrainingSummary(parts.outcome());
  }

  /** Starts a model of sparse rows from weights that were found elsewhere. */
  public static ModelBuilder builder(Task task, Loss loss) {
    return new ModelBuilder(task, loss);
  }

  /**
   * Loads a model file of dpgd or of LIBLINEAR, told apart by content.
   *
   * @throws InvalidDataException if the file is missing, no model, truncated, damaged or too new
   */
  public static Model load(Path path) throws IOException {
    return new Model(ModelSource.load(path));
  }

  /**
   * Reads a model as {@link #load} does, and leaves the stream open. Nothing past the end of a dpgd
   * model is consumed.
   *
   * @param name what messages call the stream
   */
  public static Model read(InputStream stream, String name) throws IOException {
    return new Model(ModelSource.read(stream, name, Long.MAX_VALUE));
  }

  /**
   * Saves the model, exact to the bit. If this fails, an earlier file is left whole.
   *
   * @throws InvalidDataException if the path cannot be written
   */
  public void save(Path path) throws IOException {
    try (AtomicFile file = AtomicFile.create(path)) {
      write(file.stream());
      file.commit();
    }
  }

  /** Writes the bytes of a model file, and leaves the stream open. */
  public void write(OutputStream stream) throws IOException {
    ModelWriter.write(parts, stream);
  }

  /**
   * Returns this model, sharing its weights, with the most threads that one call may use. They
   * serve batches of rows when there are over a thousand labels. Default 1.
   */
  public Model withThreads(int count) {
    require(count >= 1, "the number of threads", "at least 1", count);
    return new Model(parts, count, scorer.rule());
  }

  /**
   * Returns this model, sharing its weights, but withholding every label that is less probable than
   * this. A saved model does not keep the setting.
   *
   * @throws IllegalArgumentException unless it {@link #hasProbabilities()}
   */
  public Model withMinProbability(double probability) {
    require(
        probability >= 0 && probability <= 1, "the least probability", "from 0 to 1", probability);
    if (!hasProbabilities()) {
      throw new IllegalArgumentException(parts.decision().whyNoProbabilities());
    }
    return new Model(parts, threads, new AnswerRule(probability, scorer.rule().minLabels()));
  }

  /**
   * Returns this model of label sets, sharing its weights, but filling up every smaller set with
   * the best labels. A saved model does not keep the setting.
   */
  public Model withMinLabels(int count) {
    require(count >= 0, "the number of labels", "at least 0", count);
    require(task() == Task.MULTILABEL, "the task", "multilabel", task().id());
    return new Model(parts, threads, new AnswerRule(scorer.rule().minProbability(), count));
  }

  /**
   * Predicts for a document.
   *
   * @throws IllegalArgumentException unless the model was trained on text
   */
  public Prediction predict(String text) {
    return predict(scorer.encode(text));
  }

  /**
   * Predicts for a row of a table, unstandardised and in the training order, or for a sparse row
   * written out in full from index 0.
   *
   * @throws IllegalArgumentException if the row does not suit the model or is not finite
   */
  public Prediction predict(double[] values) {
    return predict(scorer.encode(values));
  }

  /**
   * Predicts for a sparse row, whose indices are those of the training data, in any order.
   *
   * @throws IllegalArgumentException if the model was not trained on sparse rows, an index is
   *     negative or repeated, or a value is not finite
   */
  public Prediction predict(int[] indices, double[] values) {
    return predict(scorer.encode(indices, values));
  }

  /**
   * Predicts for one row, given by column name in any letter case. Values are read as a file's
   * cells would be, so each may be a string, number, boolean or date of any JDK type, or null if it
   * is missing. Other entries are passed over. A table without a header has the names "1", "2" and
   * so on, and an unnamed document has the name "text".
   *
   * @throws IllegalArgumentException if the model was trained on sparse rows, a column is absent,
   *     or a value does not suit its column
   */
  public Prediction predict(Map<String, ? extends @Nullable Object> row) {
    return predict(scorer.encode(new NamedRow(schema(), row)));
  }

  private Prediction predict(RowBuffer row) {
    return new Prediction(scorer.score(row));
  }

  /**
   * Predicts for every row. A table's columns are matched by name where both sides have names.
   *
   * @throws InvalidDataException if the data does not suit the model
   */
  public List<Prediction> predict(Dataset data) {
    return predict(data, new InputTally(scorer));
  }

  private List<Prediction> predict(Dataset data, InputTally tally) {
    List<Prediction> predictions = new ArrayList<>(data.rows());
    scorer.score(
        data,
        threads,
        (row, scores) -> {
          tally.add(data, row, scores);
          predictions.add(new Prediction(scores));
        });
    return Collections.unmodifiableList(predictions);
  }

  /**
   * Predicts for every row of a file in any format, with or without labels, as {@code dpgd predict}
   * does. Warnings, such as of blank lines or of rows with no known feature, go to the {@link
   * System.Logger} named {@code io.dpgd}. To take them yourself, use {@link #predict(DataSource,
   * ReadOptions, PredictionHandler)}.
   *
   * @throws InvalidDataException if the file is missing or malformed, or does not suit the model
   */
  public List<Prediction> predict(Path path) throws IOException {
    CollectedPredictions all = new CollectedPredictions();
    predict(DataSource.of(path), readOptions(), all);
    return all.list();
  }

  /**
   * Predicts for every row of a file or stream, a batch at a time and in constant memory. Any
   * labels that it has are passed over.
   *
   * @param options {@link #readOptions()}, or options built from those
   * @throws InvalidDataException if the data is missing or malformed, or does not suit the model
   */
  public void predict(DataSource source, ReadOptions options, PredictionHandler handler)
      throws IOException {
    InputTally tally = new InputTally(scorer);
    List<String> warnings =
        new ArrayList<>(
            BatchConsumer.feed(
                source,
                options.toBuilder().unlabelled(true).build(),
                batch -> handler.accept(batch, predict(batch, tally))));
    warnings.addAll(tally.warnings());
    handler.finished(warnings);
  }

  /**
   * Compares predictions with the data's labels.
   *
   * @throws InvalidDataException if the data does not suit the model or has no labels
   */
  public Evaluation evaluate(Dataset data) {
    return evaluator().add(data).result();
  }

  /** Evaluates on a file, in constant memory. */
  public Evaluation evaluate(Path path) throws IOException {
    Evaluator evaluator = evaluator();
    BatchConsumer.feed(DataSource.of(path), readOptions(), evaluator::add);
    return evaluator.result();
  }

  /** Starts an evaluation that takes its data in batches. */
  public Evaluator evaluator() {
    return new Evaluator(scorer, threads);
  }

  /**
   * Returns options that read a labelled file to match the training data. To read one that may have
   * no labels, add {@code toBuilder().unlabelled(true)}.
   */
  public ReadOptions readOptions() {
    return TrainingInput.optionsLike(schema(), labels(), task() == Task.MULTILABEL);
  }

  /** Returns what the model predicts. */
  public Task task() {
    return parts.decision().task();
  }

  /** Returns the labels, spelt as in the training data; none for regression. */
  public List<String> labels() {
    return parts.decision().labels();
  }

  /** Returns the number of outputs: 1 for binary and regression models, else one for each label. */
  public int outputs() {
    return parts.decision().outputs();
  }

  /** Tells whether predictions have probabilities, as logistic, softmax and calibrated ones do. */
  public boolean hasProbabilities() {
    return parts.decision().link() != Link.NONE;
  }

  /** Returns the kind of the training data, and the role and type of each of its columns. */
  public Schema schema() {
    return parts.schema();
  }

  /** Returns the vocabulary of a model trained on one column of text and nothing else. */
  public Optional<Vocabulary> vocabulary() {
    return Optional.ofNullable(vocabulary);
  }

  /** Returns one more than the highest feature index. */
  public int width() {
    return parts.features().width();
  }

  /**
   * Returns a feature's weight in an output, or 0 for an unseen feature. Output k is the sum of
   * weight times feature, plus {@link #intercept}; any standardisation is already folded into both.
   *
   * @param index as in the LIBSVM file or the {@link Vocabulary}; a table's count from 0, as in
   *     {@link FeatureWeight#index()}
   */
  public double weight(int output, int index) {
    Objects.checkIndex(output, outputs());
    int column = parts.features().column(index);
    return column < 0 ? 0 : parts.weights().get(output, column) / parts.features().scale(column);
  }

  /**
   * Returns all of an output's weights in a new array of length {@link #width()}, whose element i
   * is {@link #weight weight(output, i)} and belongs to {@link #featureName featureName(i)}. The
   * {@link #intercept} is not among them.
   *
   * @throws UnsupportedOperationException if hashed indices make the width over 250,000,000; {@code
   *     largestWeights(output, Integer.MAX_VALUE)} lists the nonzero weights of any model
   */
  public double[] weights(int output) {
    WeightVector stored = parts.weights().outputs().get(output);
    Features features = parts.features();
    if (width() > ModelFormat.MAX_COLUMNS) {
      throw new UnsupportedOperationException(
          ("feature indices reach " + (width() - 1) + ", which is too high for an array;")
              + " largestWeights(output, Integer.MAX_VALUE) lists the weights that are not zero");
    }
    double[] weights = new double[width()];
    double[] values = stored.values();
    int[] positions = stored.positions();
    for (int entry = 0; entry < values.length; entry++) {
      int column = positions[entry];
      if (column < features.columns() && features.column(features.index(column)) >= 0) {
        weights[features.index(column)] = values[entry] / features.scale(column);
      }
    }
    return weights;
  }

  /**
   * Returns the name of the feature with an index below {@link #width()}, as in {@link
   * FeatureWeight#name()}. Terms count from 1, so index 0 of a text model has the empty name.
   */
  public String featureName(int index) {
    return parts.features().name(Objects.checkIndex(index, width()));
  }

  /** Returns how many weights are not zero, over all outputs. Intercepts do not count. */
  public long nonzeroWeights() {
    return parts.weights().nonzeros();
  }

  /** Returns the score above which an output speaks for its label: 0, unless it was learnt. */
  public double threshold(int output) {
    return parts.decision().tuning().cut(Objects.checkIndex(output, outputs()));
  }

  /** Tells whether rows are scaled to unit length before the weights apply. */
  public boolean normalizesRows() {
    return parts.weights().unitRows();
  }

  /** Returns the constant term of an output. */
  public double intercept(int output) {
    return parts.intercept(output);
  }

  /**
   * Returns up to {@code count} features that speak most for a label, strongest first. A number
   * that is no label finds the first label of the same value, so "310" finds "0310".
   *
   * @throws IllegalArgumentException if the model has no such label
   */
  public List<FeatureWeight> strongestFeatures(String label, int count) {
    int position = parts.decision().names().positionByValue(label);
    return position < outputs()
        ? strongest(position, count, weight -> weight, 1)
        : strongest(0, count, weight -> -weight, -1);
  }

  /** Returns up to {@code count} features with the largest weights of either sign in an output. */
  public List<FeatureWeight> largestWeights(int output, int count) {
    return strongest(output, count, Math::abs, 1);
  }

  private List<FeatureWeight> strongest(
      int output, int count, DoubleUnaryOperator strength, int sign) {
    require(count >= 0, "the number of features", "at least 0", count);
    WeightVector vector = parts.weights().outputs().get(output);
    double[] all = vector.values();
    int[] positions = vector.positions();
    Comparator<Integer> weakestFirst =
        Comparator.<Integer>comparingDouble(entry -> strength.applyAsDouble(all[entry]))
            .thenComparing(Comparator.reverseOrder());
    PriorityQueue<Integer> best = new PriorityQueue<>(weakestFirst);
    double threshold = 0;
    for (int entry = 0; count > 0 && entry < all.length; entry++) {
      if (strength.applyAsDouble(all[entry]) > threshold
          && positions[entry] < parts.features().columns()) {
        best.add(entry);
        if (best.size() > count) {
          threshold = strength.applyAsDouble(all[best.remove()]);
        }
      }
    }
    return best.stream()
        .sorted(weakestFirst.reversed())
        .map(
            entry -> {
              int index = parts.features().index(positions[entry]);
              return new FeatureWeight(index, parts.features().name(index), sign * all[entry]);
            })
        .toList();
  }

  /** Returns how the model was made, in a fixed order. docs/model-format.md lists the keys. */
  public Map<String, String> provenance() {
    return parts.provenance();
  }

  /**
   * Returns how training ended; nothing for a model that came from LIBLINEAR, or that was
   * {@linkplain Trainer#withMaxSize made small} and then loaded.
   */
  public Optional<TrainingSummary> summary() {
    return Optional.ofNullable(summary);
  }

  /**
   * Not API: serves dpgd-spark.
   *
   * @hidden
   */
  public Model renumbered(Numbering numbering) {
    return new Model(numbering.apply(parts));
  }

  ModelParts parts() {
    return parts;
  }

  @Serial
  private Object writeReplace() {
    return new SerializedModel(this);
  }

  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw new InvalidObjectException("a serialized model must hold the bytes of a model file");
  }

  @Override
  public String toString() {
    return ("Model[" + Words.id(task()) + ", " + parts.decision().loss() + ", ")
        + (Words.count(outputs(), "output")
            + " over "
            + Scorer.describe(schema().kind(), parts.features())
            + "]");
  }
}
