package io.dpgd.models.internal.selection;

import io.dpgd.models.Task;
import io.dpgd.models.internal.model.TopLabels;
import io.dpgd.models.internal.training.Targets;
import java.util.Arrays;
import java.util.BitSet;

/** Keeps only what decides each held-out row's prediction. */
final class HeldOutPredictions implements HeldOut {
  private final Targets targets;
  private final Task task;
  private final double[] bestScores;
  private final int[] bestOutputs;
  // For multilabel data, the rows for which each label is predicted.
  private final BitSet[] positives;
  private final TopLabels[] best;

  HeldOutPredictions(Targets targets) {
    this.targets = targets;
    task = targets.task();
    boolean sets = task == Task.MULTILABEL;
    bestScores = new double[sets ? 0 : targets.rows()];
    bestOutputs = new int[bestScores.length];
    positives = new BitSet[sets ? targets.labels().size() : 0];
    Arrays.fill(bestScores, Double.NEGATIVE_INFINITY);
    Arrays.setAll(positives, label -> new BitSet());
    best = new TopLabels[sets ? targets.rows() : 0];
    Arrays.setAll(best, row -> new TopLabels(RankTally.depthFor(targets.classesOf(row))));
  }

  @Override
  public synchronized void add(int firstOutput, int outputs, int[] rows, double[] margins) {
    for (int k = 0; k < outputs; k++) {
      int output = firstOutput + k;
      for (int row : rows) {
        double score = margins[k * targets.rows() + row];
        if (task == Task.MULTILABEL) {
          positives[output].set(row, score > 0);
          best[row].offer(output, score);
        } else if (score > bestScores[row]
            || (score == bestScores[row] && output < bestOutputs[row])) {
          bestScores[row] = score;
          bestOutputs[row] = output;
        }
      }
    }
  }

  @Override
  public synchronized void tally(ClassTally classes, ErrorTally errors) {

    double[] numbers = task == Task.REGRESSION ? targets.of(0) : new double[0];
    for (int next = 0; next < targets.rows(); next++) {
      int row = next;
      switch (task) {
        case REGRESSION -> errors.add(numbers[row], bestScores[row]);
        case MULTILABEL ->
            classes.addSet(
                targets.classesOf(row), best[row].labels(), label -> positives[label].get(row));
        case BINARY -> classes.add(targets.classOf(row), bestScores[row] > 0 ? 0 : 1);
        default -> classes.add(targets.classOf(row), bestOutputs[row]);
      }
    }
  }
}
