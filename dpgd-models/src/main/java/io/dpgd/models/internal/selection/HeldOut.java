package io.dpgd.models.internal.selection;

import io.dpgd.models.Task;
import io.dpgd.models.internal.training.Targets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The prediction for each row by the fold that held it out, at one penalty. Outputs arrive in any
 * order and from any thread, and only what decides the prediction is kept.
 */
public final class HeldOut {
  private final Targets targets;
  private final Task task;
  private final double[] bestScores;
  private final int[] bestOutputs;
  // For multilabel data, the rows for which each label is predicted.
  private final BitSet[] positives;

  HeldOut(Targets targets) {
    this.targets = targets;
    task = targets.task();
    boolean sets = task == Task.MULTILABEL;
    bestScores = new double[sets ? 0 : targets.rows()];
    bestOutputs = new int[bestScores.length];
    positives = new BitSet[sets ? targets.labels().size() : 0];
    Arrays.fill(bestScores, Double.NEGATIVE_INFINITY);
    Arrays.setAll(positives, label -> new BitSet());
  }

  /** Takes in the scores of the given rows for consecutive outputs, stored one after another. */
  synchronized void add(int firstOutput, int outputs, int[] rows, double[] margins) {
    for (int k = 0; k < outputs; k++) {
      int output = firstOutput + k;
      for (int row : rows) {
        double score = margins[k * targets.rows() + row];
        if (task == Task.MULTILABEL) {
          positives[output].set(row, score > 0);
        } else if (score > bestScores[row]
            || (score == bestScores[row] && output < bestOutputs[row])) {
          bestScores[row] = score;
          bestOutputs[row] = output;
        }
      }
    }
  }

  /** Adds every row's prediction to the tally of its task. */
  public synchronized void tally(ClassTally classes, ErrorTally errors) {
    int[] identity = IntStream.range(0, positives.length).toArray();
    double[] numbers = task == Task.REGRESSION ? targets.of(0) : new double[0];
    for (int next = 0; next < targets.rows(); next++) {
      int row = next;
      switch (task) {
        case REGRESSION -> errors.add(numbers[row], bestScores[row]);
        case MULTILABEL ->
            classes.addSet(targets.classesOf(row), identity, label -> positives[label].get(row));
        case BINARY -> classes.add(targets.classOf(row), bestScores[row] > 0 ? 0 : 1);
        default -> classes.add(targets.classOf(row), bestOutputs[row]);
      }
    }
  }
}
