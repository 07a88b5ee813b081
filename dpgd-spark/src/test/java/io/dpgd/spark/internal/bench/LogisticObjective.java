package io.dpgd.spark.internal.bench;

import io.dpgd.sparse.CsrMatrix;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;

/**
 * Mean logistic or softmax loss plus (λ/2)‖w‖², with free intercepts. It is written straight from
 * the definition, and shares no arithmetic with either contestant.
 */
final class LogisticObjective {
  private final CsrMatrix rows;
  private final int[] classes;
  private final double lambda;

  LogisticObjective(CsrMatrix rows, int[] classes, double lambda) {
    this.rows = rows;
    this.classes = classes;
    this.lambda = lambda;
  }

  /** Scores a row of weights for each class, or a single row for class 1 against class 0. */
  double at(Matrix weights, Vector intercepts) {
    int pinned = weights.numRows() == 1 ? 1 : 0;
    double loss = 0;
    for (int row = 0; row < rows.rows(); row++) {
      int[] indices = rows.rowIndices(row);
      double[] values = rows.rowValues(row);
      double[] scores = new double[weights.numRows() + pinned];
      for (int k = 0; k < weights.numRows(); k++) {
        scores[k + pinned] = intercepts.apply(k);
        for (int j = 0; j < indices.length; j++) {
          scores[k + pinned] += weights.apply(k, indices[j]) * values[j];
        }
      }
      double odds = 0;
      for (double score : scores) {
        odds += Math.exp(score - scores[classes[row]]);
      }
      loss += Math.log(odds);
    }
    double squares = 0;
    for (double weight : weights.toArray()) {
      squares += weight * weight;
    }
    return loss / rows.rows() + lambda / 2 * squares;
  }
}
