package io.dpgd.models.internal.selection;

import io.dpgd.models.Evaluation;
import io.dpgd.models.Task;
import io.dpgd.models.internal.LabelIndex;
import io.dpgd.models.internal.model.Decision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Counts right and wrong labels. Labels that the model lacks are numbered after its own. */
public final class ClassTally {
  private static final class Counts {
    long actual;
    long predicted;
    long correct;
  }

  private record Pair(int actual, int predicted) {}

  private final int known;
  private final List<String> labels = new ArrayList<>();
  private final List<Counts> counts = new ArrayList<>();
  private final LabelIndex positions = new LabelIndex(List.of());
  private final Map<Pair, Long> confusions = new HashMap<>();
  private final RankTally ranks = new RankTally();
  private final Counts noLabel = new Counts();
  private long rows;
  private long correctRows;

  public ClassTally(List<String> modelLabels) {
    known = modelLabels.size();
    modelLabels.forEach(this::append);
  }

  public int position(String label, boolean asText) {
    int position = asText ? positions.findText(label) : positions.find(label);
    return position >= 0 ? position : append(label);
  }

  private int append(String label) {
    positions.add(label);
    labels.add(label);
    counts.add(new Counts());
    return labels.size() - 1;
  }

  void add(int actual, int predicted) {
    rows++;
    counts.get(actual).actual++;
    counts.get(predicted).predicted++;
    if (actual == predicted) {
      correctRows++;
      counts.get(actual).correct++;
    } else {
      confusions.merge(new Pair(actual, predicted), 1L, Long::sum);
    }
  }

  /** Adds a row by its scores, and the positions of its true labels. */
  public void add(Decision decision, double[] scores, int[] truth) {
    if (decision.task() == Task.MULTILABEL) {
      addSet(
          truth,
          decision.rank(scores, RankTally.depthFor(truth)),
          label -> decision.isAboveCut(scores, label));
    } else {
      add(truth[0], decision.winner(scores));
    }
  }

  void addSet(int[] truth, int[] ranked, IntPredicate isPredicted) {
    ranks.add(ranked, truth);
    int predicted = 0;
    for (int label = 0; label < known; label++) {
      if (isPredicted.test(label)) {
        counts.get(label).predicted++;
        predicted++;
      }
    }
    int correct = 0;
    for (int label : truth) {
      counts.get(label).actual++;
      if (label < known && isPredicted.test(label)) {
        counts.get(label).correct++;
        correct++;
      }
    }
    rows++;
    correctRows += correct == truth.length && correct == predicted ? 1 : 0;
    noLabel.actual += truth.length == 0 ? 1 : 0;
    noLabel.predicted += predicted == 0 ? 1 : 0;
    noLabel.correct += truth.length + predicted == 0 ? 1 : 0;
  }

  public RankTally.Means ranking() {
    return ranks.means(rows);
  }

  /** Returns the counts of the empty set, as if it were a label. */
  public Evaluation.ClassMetrics noLabel() {
    return new Evaluation.ClassMetrics(
        "(no label)", noLabel.actual, noLabel.predicted, noLabel.correct);
  }

  public long rows() {
    return rows;
  }

  public long correctRows() {
    return correctRows;
  }

  public int known() {
    return known;
  }

  public List<Evaluation.ClassMetrics> classes() {
    Evaluation.ClassMetrics[] all = new Evaluation.ClassMetrics[labels.size()];
    for (int k = 0; k < all.length; k++) {
      Counts c = counts.get(k);
      all[k] = new Evaluation.ClassMetrics(labels.get(k), c.actual, c.predicted, c.correct);
    }
    return List.copyOf(Arrays.asList(all));
  }

  public List<Evaluation.Confusion> confusions() {
    Comparator<Pair> commonestFirst =
        Comparator.<Pair>comparingLong(pair -> -confusions.getOrDefault(pair, 0L))
            .thenComparingInt(Pair::actual)
            .thenComparingInt(Pair::predicted);
    return confusions.entrySet().stream()
        .sorted(Map.Entry.comparingByKey(commonestFirst))
        .map(
            e ->
                new Evaluation.Confusion(
                    labels.get(e.getKey().actual()),
                    labels.get(e.getKey().predicted()),
                    e.getValue()))
        .toList();
  }
}
