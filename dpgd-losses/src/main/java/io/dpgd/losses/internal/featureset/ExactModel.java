package io.dpgd.losses.internal.featureset;

import io.dpgd.core.internal.driver.Driver;
import io.dpgd.losses.internal.loss.ElasticNet;
import io.dpgd.losses.internal.metric.Triangle;
import io.dpgd.sparse.internal.CsrArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Minimises the quadratic model exactly, for sets whose columns are too correlated for coordinate
 * descent. It finds a triangular root of the Hessian, and leaves the rest to an {@link ActiveSet}.
 */
final class ExactModel {
  /** The most coordinates: the root and its copy then take 64 MB. */
  private static final int LARGEST = 2048;

  /** How the root is found, the more accurate way first. */
  enum Route {
    /** Givens rotations of the rows, which can tell two timestamp columns apart. */
    ROTATIONS(1e-27),
    /** Cholesky's factorisation, which suits sparse rows but squares the condition number. */
    NORMAL_EQUATIONS(1e-13);

    /** The share of its diagonal that keeps the Hessian regular, just above its rounding. */
    final double jitter;

    Route(double jitter) {
      this.jitter = jitter;
    }

    /** Returns the work of a step on a set. */
    double cost(SparsePoint point, FeatureSet set) {
      double size = set.coordinates.size();
      double length = this == ROTATIONS ? size : set.entries / point.rows;
      double perRow = length * (this == ROTATIONS ? 30 + length / 2 : 5 + length);
      double reading = 3.0 * point.matrix.rowStarts()[point.rows] * point.outputs * point.outputs;
      return size > LARGEST
          ? Double.POSITIVE_INFINITY
          : reading + perRow * point.scores.length + 2 * size * size * size;
    }
  }

  private final SparsePoint point;
  private final IntArrayList coordinates;
  private final Route route;
  private final int size;
  private final double[][] upper;

  /** One row of the Hessian's root: the positions that it has, and its entries there. */
  private final int[] places;

  private final double[] entries;

  ExactModel(SparsePoint point, IntArrayList coordinates, Route route) {
    this.point = point;
    this.coordinates = coordinates;
    this.route = route;
    size = coordinates.size();
    upper = new double[size][size];
    places = new int[size];
    entries = new double[size];
  }

  /** Returns the weights at the model's minimum, in the order of the coordinates. */
  double[] minimize(Driver run) {
    double[] diagonal = sumRows();
    double[] slopes = new double[size];
    double[] lambdas = new double[size];
    double[] weights = new double[size];
    for (int k = 0; k < size; k++) {
      int coordinate = coordinates.getInt(k);
      ElasticNet penalty = point.penalty(coordinate);
      weights[k] = point.weights[coordinate];
      slopes[k] = point.slopes[coordinate] + penalty.l2() * weights[k];
      lambdas[k] = penalty.l1();
      double ridge =
          penalty.l2() + route.jitter * (diagonal[k] > 0 ? diagonal[k] : point.squares(coordinate));
      // Softmax does not see what its free intercepts have in common, so the first one stays put.
      ridge +=
          point.loss.couplings() != null && point.isFree(coordinate) && coordinate < point.width
              ? diagonal[k]
              : 0;
      places[0] = k;
      entries[0] = Math.sqrt(ridge > 0 ? ridge : 1);
      add(1);
    }
    double[][] root =
        route == Route.ROTATIONS ? upper : Triangle.factorise(upper, route.jitter).rows;
    new ActiveSet(root, slopes, lambdas, weights).minimize(run);
    return weights;
  }

  /** Adds each score's row of the root, and returns the Hessian's diagonal. */
  private double[] sumRows() {
    int[] positions = new int[point.weights.length];
    Arrays.fill(positions, -1);
    for (int k = 0; k < size; k++) {
      positions[coordinates.getInt(k)] = k;
    }
    double[] curvatures = new double[point.scores.length];
    point.loss.curvatures(point.scores, 1.0 / point.rows, curvatures);
    double[] probabilities = point.loss.couplings();
    double[] diagonal = new double[size];
    for (int at = 0; at < curvatures.length; at++) {
      int row = at % point.rows;
      // A softmax row's diag(p) − ppᵀ is the sum over classes of pₖ(eₖ − p)(eₖ − p)ᵀ.
      double root =
          Math.sqrt(probabilities == null ? curvatures[at] : point.share(at) * probabilities[at]);
      int length = 0;
      for (int score = row, first = 0;
          root > 0 && score < curvatures.length;
          score += point.rows, first += point.width) {
        double factor = (score == at ? 1 : 0) - (probabilities == null ? 0 : probabilities[score]);
        length = append(row, root * factor, positions, first, length);
      }
      for (int a = 0; a < length; a++) {
        diagonal[places[a]] += entries[a] * entries[a];
      }
      add(length);
    }
    return diagonal;
  }

  /** Appends a multiple of a row's values for one output, and returns the new length. */
  private int append(int row, double factor, int[] positions, int first, int from) {
    CsrArrays matrix = point.matrix;
    int length = from;
    for (int k = matrix.rowStarts()[row], end = matrix.rowStarts()[row + 1]; k <= end; k++) {
      int column = k < end ? matrix.indices()[k] : matrix.columns();
      if (column < point.width && positions[first + column] >= 0) {
        places[length] = positions[first + column];
        entries[length++] = factor * (k < end ? matrix.values()[k] : point.bias);
      }
    }
    return length;
  }

  private void add(int length) {
    if (route == Route.NORMAL_EQUATIONS) {
      Triangle.addOuterProduct(upper, 1, places, entries, length);
    } else if (length > 0) {
      double[] dense = new double[size];
      for (int a = 0; a < length; a++) {
        dense[places[a]] = entries[a];
      }
      new Triangle(upper).add(dense);
    }
  }
}
