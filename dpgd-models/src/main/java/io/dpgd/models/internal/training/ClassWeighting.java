package io.dpgd.models.internal.training;

import io.dpgd.models.internal.LabelIndex;
import io.dpgd.sparse.internal.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What {@code ClassWeights} holds. The labels are sorted, since provenance lists them. */
public record ClassWeighting(
    boolean balanced, Map<String, Double> byLabel, boolean positiveSideOnly) {
  public static final ClassWeighting UNIFORM = new ClassWeighting(false, Map.of(), false);

  public boolean isUniform() {
    return !balanced && byLabel.isEmpty();
  }

  /** Returns the given weight of each label. */
  double[] resolve(List<String> labels) {
    double[] weights = new double[labels.size()];
    Arrays.fill(weights, 1);
    if (byLabel.isEmpty()) {
      return weights;
    }
    LabelIndex index = new LabelIndex(labels);
    for (Map.Entry<String, Double> entry : byLabel.entrySet()) {
      int position = index.find(entry.getKey());
      if (position < 0) {
        throw new IllegalArgumentException(
            "label " + Spelling.quote(entry.getKey()) + " has a class weight, but no row has it");
      }
      weights[position] = entry.getValue();
    }
    return weights;
  }

  @Override
  public String toString() {
    String weights = balanced ? "balanced" : byLabel.isEmpty() ? "uniform" : byLabel.toString();
    return positiveSideOnly ? weights + ", positive side only" : weights;
  }
}
