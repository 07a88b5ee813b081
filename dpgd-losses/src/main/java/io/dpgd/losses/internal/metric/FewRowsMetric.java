package io.dpgd.losses.internal.metric;

import io.dpgd.core.internal.HessianMetric;
import io.dpgd.core.internal.Vector;
import io.dpgd.sparse.internal.CsrArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One output's Hessian Λ + AᵀDA, inverted by Woodbury's identity through a matrix with an entry for
 * each pair of rows that have curvature.
 */
final class FewRowsMetric implements HessianMetric {
  /** Λ is raised to keep the entries of that matrix below this, or the identity would cancel. */
  private static final double LARGEST_ENTRY = 1e13;

  private final CsrArrays matrix;
  private final double bias;
  private final int[] active;
  private final double[] roots;
  private final double[] diagonal;
  private final double[] byRow;
  private final double[] byColumn;
  private final Triangle factor;

  FewRowsMetric(CsrArrays matrix, double bias, double[] curvatures, double[] penalties) {
    this.matrix = matrix;
    this.bias = bias;
    active = IntStream.range(0, curvatures.length).filter(i -> curvatures[i] > 0).toArray();
    roots = Arrays.stream(active).mapToDouble(i -> Math.sqrt(curvatures[i])).toArray();
    byRow = new double[active.length];
    byColumn = new double[penalties.length];
    diagonal = penalties.clone();
    double damping =
        Math.max(1, (double) diagonal.length / Math.max(1, active.length)) / LARGEST_ENTRY;
    for (int row : active) {
      for (int k = matrix.rowStarts()[row]; k < matrix.rowStarts()[row + 1]; k++) {
        diagonal[matrix.indices()[k]] +=
            damping * curvatures[row] * matrix.values()[k] * matrix.values()[k];
      }
      diagonal[diagonal.length - 1] += damping * curvatures[row] * bias * bias;
    }
    Arrays.setAll(diagonal, j -> diagonal[j] >= Double.MIN_NORMAL ? diagonal[j] : 1);
    double[][] upper = new double[active.length][active.length];
    for (int a = 0; a < active.length; a++) {
      Arrays.fill(byColumn, 0);
      addSolvedRow(a, 1, byColumn);
      for (int b = a; b < active.length; b++) {
        upper[a][b] = score(b, byColumn);
      }
      upper[a][a]++;
    }
    factor = Triangle.factorise(upper, Math.ulp(1.0));
  }

  boolean isFinite() {
    return factor.isFinite();
  }

  /** Adds a multiple of Λ⁻¹ times a row of √D·A. */
  private void addSolvedRow(int a, double multiple, double[] sums) {
    double scale = multiple * roots[a];
    for (int k = matrix.rowStarts()[active[a]]; k < matrix.rowStarts()[active[a] + 1]; k++) {
      sums[matrix.indices()[k]] += scale * matrix.values()[k] / diagonal[matrix.indices()[k]];
    }
    sums[sums.length - 1] += scale * bias / diagonal[sums.length - 1];
  }

  private double score(int a, double[] weights) {
    double sum = bias * weights[weights.length - 1];
    for (int k = matrix.rowStarts()[active[a]]; k < matrix.rowStarts()[active[a] + 1]; k++) {
      sum += matrix.values()[k] * weights[matrix.indices()[k]];
    }
    return roots[a] * sum;
  }

  @Override
  public void solve(Vector v) {
    double[] values = v.read();
    for (int j = 0; j < values.length; j++) {
      values[j] /= diagonal[j];
    }
    for (int a = 0; a < active.length; a++) {
      byRow[a] = score(a, values);
    }
    factor.solve(byRow, 0);
    for (int a = 0; a < active.length; a++) {
      addSolvedRow(a, -byRow[a], values);
    }
    v.commit();
  }

  @Override
  public double squaredNorm(Vector v) {
    double[] values = v.read();
    double sum = 0;
    for (int j = 0; j < values.length; j++) {
      sum += diagonal[j] * values[j] * values[j];
    }
    for (int a = 0; a < active.length; a++) {
      double score = score(a, values);
      sum += score * score;
    }
    return sum;
  }
}
