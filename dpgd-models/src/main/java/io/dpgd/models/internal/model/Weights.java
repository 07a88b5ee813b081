package io.dpgd.models.internal.model;

import io.dpgd.models.internal.features.RowBuffer;

/**
 * The coefficients of a model.
 *
 * @param outputs for each output, a weight for each column and then, if there is a bias, for that
 * @param bias the value of the constant feature, or 0 without one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Weights(double[][] outputs, double bias) {
  /** Returns the length of an output's array. */
  public static int length(int columns, double bias) {
    return bias > 0 ? columns + 1 : columns;
  }

  public static boolean allFinite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  double intercept(int output) {
    return bias > 0 ? bias * outputs[output][outputs[output].length - 1] : 0;
  }

  /** Returns each row's outputs. Taking one output at a time keeps its weights in the cache. */
  double[][] score(RowBuffer rows) {
    double[][] scores = new double[rows.rows()][outputs.length];
    for (int output = 0; output < outputs.length; output++) {
      double intercept = intercept(output);
      for (int row = 0; row < scores.length; row++) {
        scores[row][output] = rows.dot(row, outputs[output]) + intercept;
      }
    }
    return scores;
  }
}
