package io.dpgd.models;

import static io.dpgd.core.internal.Arguments.requireNonNegative;

import io.dpgd.models.internal.training.ClassWeighting;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.io.Labels;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * How much each class counts in training. A row's loss is multiplied by its class's weight and by
 * its own. In a multilabel problem a label's weight applies to the rows that have it. Weights
 * affect only the loss: TF-IDF, standardisation and the metrics count each row once. Immutable.
 */
public final class ClassWeights {
  private static final ClassWeights UNIFORM = new ClassWeights(ClassWeighting.UNIFORM);

  private final ClassWeighting weighting;

  private ClassWeights(ClassWeighting weighting) {
    this.weighting = weighting;
  }

  /** Gives every class the weight 1. */
  public static ClassWeights uniform() {
    return UNIFORM;
  }

  /**
   * Gives all classes the same total weight: n / (classes × n<sub>k</sub>) each, where rows are
   * counted by their own weights. Each label of a multilabel problem is balanced against its
   * absence.
   */
  public static ClassWeights balanced() {
    return new ClassWeights(new ClassWeighting(true, Map.of(), false));
  }

  /**
   * Gives the named labels these weights, and the others 1. Training refuses a label that the data
   * lacks.
   *
   * @throws IllegalArgumentException if a weight is negative or not finite, or two keys spell one
   *     label
   */
  public static ClassWeights of(Map<String, Double> weights) {
    Map<String, Double> copy = new TreeMap<>(weights);
    Map<String, String> spellings = new HashMap<>();
    for (Map.Entry<String, Double> entry : copy.entrySet()) {
      String label = Spelling.quote(entry.getKey());
      requireNonNegative("the weight of label " + label, entry.getValue());
      String earlier = spellings.put(Labels.key(entry.getKey()), label);
      if (earlier != null) {
        throw new IllegalArgumentException(earlier + " and " + label + " are one label");
      }
    }
    return new ClassWeights(new ClassWeighting(false, copy, false));
  }

  /**
   * Follows LIBLINEAR's {@code -wi}: with three or more classes, each one-vs-rest problem weights
   * only the rows of its own class. Other tasks are not affected.
   */
  public ClassWeights positiveSideOnly() {
    return new ClassWeights(new ClassWeighting(weighting.balanced(), weighting.byLabel(), true));
  }

  ClassWeighting weighting() {
    return weighting;
  }

  @Override
  public String toString() {
    return weighting.toString();
  }
}
