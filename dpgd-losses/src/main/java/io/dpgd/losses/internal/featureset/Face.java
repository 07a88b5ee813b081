package io.dpgd.losses.internal.featureset;

/** A convex quadratic in a few weights, which may reach zero but not cross it. */
final class Face {
  /** Keeps the factorisation clear of rounding error when columns are collinear. */
  private static final double JITTER = 1e-13;

  /** Each weight that reaches zero costs another factorisation. */
  private static final int MOST_DROPS = 20;

  private final double[][] hessian;
  private final double[] weights;
  private final double[] slopes;
  private final boolean[] keepsSign;
  private final boolean[] dropped;

  Face(int size) {
    hessian = new double[size][size];
    weights = new double[size];
    slopes = new double[size];
    keepsSign = new boolean[size];
    dropped = new boolean[size];
  }

  void describe(int a, double weight, double slope, double curvature, boolean signed) {
    weights[a] = weight;
    slopes[a] = slope;
    hessian[a][a] = curvature * (1 + JITTER);
    keepsSign[a] = signed;
  }

  void couple(int a, int b, double curvature) {
    hessian[a][b] = curvature;
    hessian[b][a] = curvature;
  }

  /**
   * Follows Newton's direction until a weight reaches zero, drops that, and goes on. Returns the
   * weights.
   */
  double[] solve() {
    for (int drops = 0; drops < MOST_DROPS; drops++) {
      double[] direction = newtonDirection();
      double t = 1;
      int blocking = -1;
      for (int a = 0; a < weights.length; a++) {
        if (!Double.isFinite(direction[a])) {
          return weights;
        }
        if (keepsSign[a] && (weights[a] + t * direction[a]) * weights[a] < 0) {
          t = -weights[a] / direction[a];
          blocking = a;
        }
      }
      for (int a = 0; a < weights.length; a++) {
        weights[a] = a == blocking ? 0 : weights[a] + t * direction[a];
        slopes[a] *= 1 - t;
      }
      if (blocking < 0) {
        break;
      }
      dropped[blocking] = true;
    }
    return weights;
  }

  /** Solves by Cholesky's factorisation, in which a dropped weight has a row of the identity. */
  private double[] newtonDirection() {
    int size = weights.length;
    double[][] factor = new double[size][];
    double[] direction = new double[size];
    for (int a = 0; a < size; a++) {
      double[] row = new double[a + 1];
      factor[a] = row;
      double rest = dropped[a] ? 0 : -slopes[a];
      for (int b = 0; b <= a; b++) {
        double entry = dropped[a] || dropped[b] ? (a == b ? 1 : 0) : hessian[a][b];
        for (int c = 0; c < b; c++) {
          entry -= row[c] * factor[b][c];
        }
        row[b] = a == b ? Math.sqrt(entry) : entry / factor[b][b];
        rest -= row[b] * direction[b];
      }
      direction[a] = rest / row[a];
    }
    for (int a = size - 1; a >= 0; a--) {
      direction[a] /= factor[a][a];
      for (int b = 0; b < a; b++) {
        direction[b] -= factor[a][b] * direction[a];
      }
    }
    return direction;
  }
}
