package io.dpgd.models.internal.selection;

import io.dpgd.models.Metric;
import io.dpgd.models.Thresholds;
import io.dpgd.models.internal.model.Tuning;
import io.dpgd.models.internal.training.Workload;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What the folds so far say of the rows that they held out, at one penalty. */
public final class HeldOut {
  /** Where to cut, for each of the views that {@link CutCounts} has, and the answers that gives. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Cuts(double[][] byView, Answers answers) {}

  /** The share of the largest score that is rounding error. */
  private static final double ROUNDING = 1e-14;

  final HeldOutRows rows;

  /** By output and then by row, if cuts or probabilities are to be learnt. */
  final float[][] scores;

  int folds;
  private final Answers plain;
  private final Map<Thresholds, Cuts> cuts = new EnumMap<>(Thresholds.class);

  public HeldOut(HeldOutRows rows, boolean keepsScores) {
    this.rows = rows;
    plain = new Answers(rows);
    scores = new float[keepsScores ? rows.targets.decision().outputs() : 0][0];
  }

  /** Makes room for the folds before one. */
  public void extendTo(int endFold) {
    folds = endFold;
    cuts.clear();
    Arrays.setAll(scores, output -> Arrays.copyOf(scores[output], rows.start(endFold)));
  }

  /**
   * Takes one output's scores of a fold, in any order and from any thread.
   *
   * @param margins from the offset on, a score for each row of the data that the fold is from
   */
  public void add(int fold, int output, double[] margins, int offset) {
    // A row that shares nothing with the training rows scores 0, whichever way rounding leans.
    double noise = 0;
    for (int row = 0; row < rows.source.rows(); row++) {
      noise = Math.max(noise, ROUNDING * Math.abs(margins[offset + row]));
    }
    synchronized (this) {
      for (int row = rows.start(fold), end = rows.start(fold + 1); row < end; row++) {
        double score = margins[offset + rows.positions[row]];
        add(output, row, Math.abs(score) < noise ? 0 : score);
      }
    }
  }

  /** Takes all the scores of one held-out row. */
  void addRow(int row, double[] outputs) {
    for (int output = 0; output < outputs.length; output++) {
      add(output, row, outputs[output]);
    }
  }

  private void add(int output, int row, double score) {
    plain.offer(output, row, score, 0);
    if (scores.length > 0) {
      scores[output][row] = (float) score;
    }
  }

  int size() {
    return rows.start(folds);
  }

  /** Returns the rows that are positive for each output. */
  int[][] positives() {
    IntArrayList[] lists = new IntArrayList[scores.length];
    Arrays.setAll(lists, output -> new IntArrayList());
    for (int row = 0; row < size(); row++) {
      for (int label : rows.labels[row]) {
        if (label < lists.length) {
          lists[label].add(row);
        }
      }
    }
    return Arrays.stream(lists).map(IntArrayList::toIntArray).toArray(int[][]::new);
  }

  /** Returns the answers, each at the cuts that other rows would choose, so that none flatters. */
  public Answers answers(TuningRequest request) {
    return request.thresholds() == Thresholds.NONE ? plain : cuts(request).answers;
  }

  /** Returns what a model of all the rows should take from these, and notes any doubt. */
  public Tuning tuning(TuningRequest request, Workload workload) {
    Tuning tuning = Tuning.NONE;
    if (request.thresholds() != Thresholds.NONE) {
      tuning = tuning.withCuts(cuts(request).byView[HeldOutRows.parts(folds)]);
    }
    return request.calibrate() ? Calibration.learn(this, workload, tuning) : tuning;
  }

  private Cuts cuts(TuningRequest request) {
    return cuts.computeIfAbsent(request.thresholds(), kind -> learnCuts(request));
  }

  /** Labels get cuts of their own only if those beat the shared one on rows that chose neither. */
  private Cuts learnCuts(TuningRequest request) {
    CutSearch search = new CutSearch(this, request.metric());
    Cuts shared = apply(search.shared());
    if (request.thresholds() == Thresholds.SHARED || scores.length == 1) {
      return shared;
    }
    Cuts own = apply(search.own());
    Metric metric = request.metric();
    return metric.of(own.answers.evaluate(List.of()))
            > metric.of(shared.answers.evaluate(List.of()))
        ? own
        : shared;
  }

  private Cuts apply(double[][] byView) {
    Answers answers = new Answers(rows);
    int[] parts = rows.partOfRow(folds);
    for (int output = 0; output < scores.length; output++) {
      for (int row = 0; row < parts.length; row++) {
        answers.offer(output, row, scores[output][row], byView[parts[row]][output]);
      }
    }
    return new Cuts(byView, answers);
  }
}
