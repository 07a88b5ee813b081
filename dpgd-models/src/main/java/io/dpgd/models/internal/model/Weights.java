package io.dpgd.models.internal.model;

import io.dpgd.models.internal.features.RowBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The coefficients of a model. Immutable. */
public final class Weights {
  private final List<WeightVector> outputs;
  private final double bias;
  private final double[] intercepts;
  private final boolean unitRows;
  private final boolean anySparse;

  /** Built at the first prediction, so that training and saving do not pay for it. */
  private volatile @Nullable ColumnIndex index;

  /**
   * Takes over the vectors.
   *
   * @param outputs for each output, a weight for each column and then, if there is a bias, for that
   * @param bias the value of the constant feature, or 0 without one
   * @param unitRows whether they apply to rows scaled to unit length
   */
  public Weights(List<WeightVector> outputs, double bias, boolean unitRows) {
    this.unitRows = unitRows;
    this.outputs = List.copyOf(outputs);
    this.bias = bias;
    intercepts = new double[outputs.size()];
    boolean sparse = false;
    for (int output = 0; output < intercepts.length; output++) {
      WeightVector vector = outputs.get(output);
      intercepts[output] = bias > 0 ? bias * vector.get(vector.length() - 1) : 0;
      sparse |= vector instanceof WeightVector.Sparse;
    }
    anySparse = sparse;
  }

  /** Takes over the arrays, and keeps each in its smaller form. */
  public Weights(double[][] outputs, double bias) {
    this(Arrays.stream(outputs).map(WeightVector::of).toList(), bias, false);
  }

  /** Returns the length of an output's vector. */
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

  public List<WeightVector> outputs() {
    return outputs;
  }

  public double bias() {
    return bias;
  }

  public boolean unitRows() {
    return unitRows;
  }

  double intercept(int output) {
    return intercepts[output];
  }

  /**
   * Returns each row's outputs. Taking one dense output at a time keeps its weights in the cache.
   */
  double[][] score(RowBuffer rows) {
    if (unitRows) {
      rows.scaleRowsToUnitLength();
    }
    double[][] scores = new double[rows.rows()][intercepts.length];
    for (int output = 0; output < intercepts.length; output++) {
      if (outputs.get(output) instanceof WeightVector.Dense dense) {
        for (int row = 0; row < scores.length; row++) {
          scores[row][output] = rows.dot(row, dense.values());
        }
      }
    }
    for (int row = 0; row < scores.length; row++) {
      if (anySparse) {
        index().addProducts(rows, row, scores[row]);
      }
      for (int output = 0; output < intercepts.length; output++) {
        scores[row][output] += intercepts[output];
      }
    }
    return scores;
  }

  private ColumnIndex index() {
    ColumnIndex ready = index;
    if (ready == null) {
      // Threads that race here build equal indices.
      ready = new ColumnIndex(outputs);
      index = ready;
    }
    return ready;
  }
}
