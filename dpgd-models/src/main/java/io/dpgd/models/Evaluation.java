package io.dpgd.models;

import static io.dpgd.core.internal.Arguments.require;

import io.dpgd.models.internal.LabelLikeness;
import io.dpgd.models.internal.Words;
import io.dpgd.models.internal.selection.ClassTally;
import io.dpgd.models.internal.selection.ErrorTally;
import io.dpgd.models.internal.selection.RankTally;
import io.dpgd.sparse.internal.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/**
 * How well predictions matched the truth. Immutable. Rates are fractions from 0 to 1. Asking for a
 * classification metric of a regression, or the reverse, throws {@link
 * UnsupportedOperationException}.
 *
 * <p>In cross-validation a row counts as often as its weight says, after weights that average less
 * than 1 are scaled up to that. Counts are then rounded, and the overall rates are not.
 */
public final class Evaluation {
  /**
   * The counts for one label. A rate whose denominator is 0 is 0.
   *
   * @param label the label
   * @param support the rows that have it
   * @param predicted the rows for which it was predicted
   * @param correct the rows with both
   */
  public record ClassMetrics(String label, long support, long predicted, long correct) {
    /** Returns correct / predicted. */
    public double precision() {
      return rate((double) correct, (double) predicted);
    }

    /** Returns correct / support. */
    public double recall() {
      return rate((double) correct, (double) support);
    }

    /** Returns the harmonic mean of precision and recall. */
    public double f1() {
      return rate(2.0 * correct, (double) support + predicted);
    }
  }

  /**
   * One kind of mistake.
   *
   * @param actual the true label
   * @param predicted the label predicted instead
   * @param count how often that happened
   */
  public record Confusion(String actual, String predicted, long count) {}

  /**
   * What comes of withholding the labels that are less probable than some cut.
   *
   * @param minProbability the cut
   * @param answered the share of rows that still get a label
   * @param accuracy the share of those whose label, or whole set, is right; 0 if there are none
   */
  public record Coverage(double minProbability, double answered, double accuracy) {}

  private static final int LABELS_SHOWN = 5;

  private final Task task;
  private final double rows;
  private final double correct;
  private final int knownLabels;
  private final List<ClassTally.Counts> classes;
  private final List<Confusion> confusions;
  private final ErrorTally.Errors errors;
  private final RankTally.Means ranking;
  private final ClassTally.Counts noLabel;
  private final double logLoss;
  private final List<Coverage> coverage;
  private final long unseenFeatures;
  private final List<String> notes;

  /**
   * Not API: takes the figures of tallies.
   *
   * @hidden
   */
  public Evaluation(
      Task task,
      ClassTally labels,
      ErrorTally numbers,
      double logLoss,
      List<Coverage> coverage,
      long unseenFeatures,
      List<String> notes) {
    this.coverage = List.copyOf(coverage);
    this.task = task;
    this.unseenFeatures = unseenFeatures;
    this.notes = List.copyOf(notes);
    rows = labels.rows() + numbers.rows();
    correct = labels.correctRows();
    knownLabels = labels.known();
    classes = labels.classes();
    confusions = labels.confusions();
    errors = numbers.errors();
    ranking = labels.ranking();
    noLabel = labels.noLabel();
    this.logLoss = logLoss;
  }

  private Evaluation(Evaluation plain, List<ClassTally.Counts> withNoLabel) {
    task = plain.task;
    rows = plain.rows;
    correct = plain.correct;
    knownLabels = plain.knownLabels + 1;
    classes = List.copyOf(withNoLabel);
    confusions = plain.confusions;
    errors = plain.errors;
    ranking = plain.ranking;
    noLabel = plain.noLabel;
    logLoss = plain.logLoss;
    coverage = plain.coverage;
    unseenFeatures = plain.unseenFeatures;
    notes = plain.notes;
  }

  private static double rate(double part, double whole) {
    return whole == 0 ? 0 : part / whole;
  }

  /** Returns the task of the model evaluated. */
  public Task task() {
    return task;
  }

  /** Returns the number of rows. */
  public long rows() {
    return Math.round(rows);
  }

  /** Returns the number of rows whose label, or whole set of labels, was right. */
  public long correct() {
    requireRegression(false);
    return Math.round(correct);
  }

  /** Returns {@link #correct()} / {@link #rows()}. */
  public double accuracy() {
    requireRegression(false);
    return rate(correct, rows);
  }

  /** Returns the F1 of all labels' counts pooled. With one label a row, it is the accuracy. */
  public double microF1() {
    requireRegression(false);
    double hits = classes.stream().mapToDouble(ClassTally.Counts::correct).sum();
    return rate(2 * hits, classes.stream().mapToDouble(c -> c.actual() + c.predicted()).sum());
  }

  /**
   * Returns the mean F1 of the labels. For label sets those are all that the model or the data has,
   * and for classes those that are true or predicted for some row, as in scikit-learn.
   */
  public double macroF1() {
    requireRegression(false);
    return classes.stream()
        .filter(c -> task == Task.MULTILABEL || c.actual() + c.predicted() > 0)
        .mapToDouble(c -> rate(2 * c.correct(), c.actual() + c.predicted()))
        .average()
        .orElse(0);
  }

  /**
   * Returns this evaluation of label sets with the empty set as one more label, "(no label)", in
   * the classes and the F1 scores. LexGLUE scores UNFAIR-ToS that way.
   */
  public Evaluation withNoLabelClass() {
    requireSets();
    if (noLabel.equals(classes.get(knownLabels - 1))) {
      return this;
    }
    List<ClassTally.Counts> all = new ArrayList<>(classes);
    all.add(knownLabels, noLabel);
    return new Evaluation(this, all);
  }

  /**
   * Returns the share of a row's k best-scored labels that it has, for label sets and k from 1 to
   * 5. Like the other ranking metrics it is a mean over all rows, and a row without labels scores
   * 0.
   */
  public double precisionAt(int k) {
    return ranking.precisions().get(rank(k));
  }

  /**
   * Returns the normalised discounted cumulative gain of the k best-scored labels, k from 1 to 5.
   */
  public double ndcgAt(int k) {
    return ranking.gains().get(rank(k));
  }

  /** Returns the precision at R, where R is the number of labels that the row has. */
  public double rPrecision() {
    requireSets();
    return ranking.rPrecision();
  }

  private int rank(int k) {
    requireSets();
    require(k >= 1 && k <= RankTally.DEPTH, "the rank", "from 1 to " + RankTally.DEPTH, k);
    return k - 1;
  }

  private void requireSets() {
    if (task != Task.MULTILABEL) {
      throw new UnsupportedOperationException(
          "this needs a multilabel model, not a " + task.id() + " one");
    }
  }

  /**
   * Returns the mean of −ln of the true label's probability, taken as at least 1e-15; for label
   * sets, the mean over labels too. Empty for a model without probabilities, and in
   * cross-validation.
   */
  public OptionalDouble logLoss() {
    return Double.isNaN(logLoss) ? OptionalDouble.empty() : OptionalDouble.of(logLoss);
  }

  /**
   * Returns the coverage at several cuts, {@linkplain Model#withMinProbability the model's own}
   * among them, in ascending order. It is empty where {@link #logLoss} is. With one label a row,
   * the other metrics are those of answering every row.
   */
  public List<Coverage> coverage() {
    return coverage;
  }

  /** Returns the counts for each of the model's labels, and then for each unseen one. */
  public List<ClassMetrics> classes() {
    requireRegression(false);
    return classes.stream()
        .map(
            c ->
                new ClassMetrics(
                    c.label(),
                    Math.round(c.actual()),
                    Math.round(c.predicted()),
                    Math.round(c.correct())))
        .toList();
  }

  /** Returns every kind of mistake, commonest first; none for a multilabel model. */
  public List<Confusion> confusions() {
    requireRegression(false);
    return confusions;
  }

  /** Returns the mean of the squared errors. */
  public double meanSquaredError() {
    requireRegression(true);
    return errors.squared();
  }

  /** Returns the square root of {@link #meanSquaredError()}. */
  public double rootMeanSquaredError() {
    return Math.sqrt(meanSquaredError());
  }

  /** Returns the mean of the absolute errors. */
  public double meanAbsoluteError() {
    requireRegression(true);
    return errors.absolute();
  }

  /** Returns the share of the targets' variance that is explained; NaN if they are constant. */
  public double rSquared() {
    requireRegression(true);
    return errors.rSquared();
  }

  /** Returns the squared correlation of targets and predictions; NaN if either is constant. */
  public double squaredCorrelation() {
    requireRegression(true);
    return errors.squaredCorrelation();
  }

  /** Returns the labels in the data that the model lacks. Their rows count as errors. */
  public List<String> unseenLabels() {
    return classes.stream().skip(knownLabels).map(ClassTally.Counts::label).toList();
  }

  /** Returns how many values or terms were ignored because training had not seen their feature. */
  public long unseenFeatures() {
    return unseenFeatures;
  }

  /** Returns what a user should be told, the warnings of the data included. */
  public List<String> warnings() {
    List<String> unseen = unseenLabels();
    if (unseen.isEmpty()) {
      return notes;
    }
    long uses = classes().stream().skip(knownLabels).mapToLong(ClassMetrics::support).sum();
    String shown =
        unseen.stream().limit(LABELS_SHOWN).map(Spelling::quote).collect(Collectors.joining(", "));
    List<String> warnings = new ArrayList<>(notes);
    warnings.add(
        (Words.count(unseen.size(), "label") + " unseen in training counted as ")
            + (Words.count(uses, "error") + ": " + shown)
            + (unseen.size() > LABELS_SHOWN ? ", ..." : "")
            + likelyCause(unseen));
    return List.copyOf(warnings);
  }

  private String likelyCause(List<String> unseen) {
    Map<String, String> known = new HashMap<>();
    for (ClassTally.Counts metrics : classes.subList(0, knownLabels)) {
      known.putIfAbsent(LabelLikeness.skeleton(metrics.label()), metrics.label());
    }
    for (String label : unseen) {
      String like = known.get(LabelLikeness.skeleton(label));
      if (like != null) {
        return "; "
            + Spelling.quote(label)
            + " differs from the model's "
            + Spelling.quote(like)
            + " only by "
            + LabelLikeness.difference(label, like);
      }
    }
    return "";
  }

  private void requireRegression(boolean wanted) {
    if ((task == Task.REGRESSION) != wanted) {
      throw new UnsupportedOperationException(
          wanted
              ? "a classifier has no regression errors; use accuracy() or macroF1()"
              : "a regression has no classification metrics; use meanSquaredError()");
    }
  }

  @Override
  public String toString() {
    return task == Task.REGRESSION
        ? String.format(
            Locale.ROOT,
            "RMSE %.6g, MAE %.6g, R2 %.4f on %d rows",
            rootMeanSquaredError(),
            meanAbsoluteError(),
            rSquared(),
            rows())
        : String.format(
            Locale.ROOT,
            "accuracy %.4f, micro F1 %.4f, macro F1 %.4f on %d rows",
            accuracy(),
            microF1(),
            macroF1(),
            rows());
  }
}
