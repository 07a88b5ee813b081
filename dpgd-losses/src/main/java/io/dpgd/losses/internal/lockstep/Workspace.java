package io.dpgd.losses.internal.lockstep;

import io.dpgd.core.internal.Vector;
import io.dpgd.losses.internal.lockstep.LinearProblem.Product;
import io.dpgd.sparse.internal.kernel.Batch;
import io.dpgd.sparse.internal.kernel.Batch.Pass;
import io.dpgd.sparse.internal.kernel.DenseProducts;
import io.dpgd.sparse.internal.kernel.LinearMap;
import io.dpgd.sparse.internal.kernel.Team;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** One worker's threads, products and vectors, which pass from each problem to the next. */
final class Workspace implements AutoCloseable, Supplier<DenseProducts> {
  /** A thread's share of a product must outweigh the cost of handing it over. */
  private static final long WORK_PER_THREAD = 50_000;

  final Design design;
  private final Team team;
  private final Batch batch = new Batch();
  private final List<Object> created = new ArrayList<>();
  private final ArrayDeque<Vector> spareColumnVectors = new ArrayDeque<>();
  private final ArrayDeque<Vector> spareRowVectors = new ArrayDeque<>();
  private final LinearMap map;

  Workspace(Design design, int threads) {
    this.design = design;
    team = new Team((int) Math.max(1, Math.min(threads, design.work() / WORK_PER_THREAD)));
    try {
      map = design.newMap(team, this);
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  @Override
  public DenseProducts get() {
    DenseProducts products = design.algebra.newProducts();
    created.add(products);
    return products;
  }

  Vector take(boolean rowSpace) {
    Vector vector = (rowSpace ? spareRowVectors : spareColumnVectors).pollLast();
    if (vector == null) {
      vector = design.newVector(rowSpace);
      created.add(vector);
    }
    return vector;
  }

  void give(Vector vector) {
    (vector instanceof RowSpaceVector ? spareRowVectors : spareColumnVectors).add(vector);
  }

  /** Computes a product for one problem that cannot wait for others. */
  void fetch(LinearProblem problem, Product product) {
    if (problem.needs(product)) {
      boolean fillsBlock = design.blocked && design.plan.outputs() > 1;
      Pass pass = fillsBlock ? problem.pass(product) : Pass.ALONE;
      batch.reset(pass);
      problem.request(product, batch);
      problem.multiply(product, map, batch);
      problem.receive(product, pass);
    }
  }

  /** Computes a product for all the problems that need it, in as few passes as possible. */
  void fetch(List<? extends Supplier<LinearProblem>> problems, Product product) {
    if (design.blocked) {
      for (int kind = 0; kind < 4; kind++) {
        fetch(problems, product, kind % 2 == 0 ? Pass.FAST : Pass.EXACT, kind < 2);
      }
    }
  }

  private void fetch(
      List<? extends Supplier<LinearProblem>> problems,
      Product product,
      Pass pass,
      boolean rowSpace) {
    batch.reset(pass);
    LinearProblem last = null;
    for (int i = 0; i < problems.size(); i++) {
      LinearProblem problem = problems.get(i).get();
      if (matches(problem, product, pass, rowSpace)) {
        problem.request(product, batch);
        last = problem;
      }
    }
    if (last == null) {
      return;
    }
    last.multiply(product, map, batch);
    for (int i = 0; i < problems.size(); i++) {
      LinearProblem problem = problems.get(i).get();
      if (matches(problem, product, pass, rowSpace)) {
        problem.receive(product, pass);
      }
    }
  }

  private static boolean matches(
      LinearProblem problem, Product product, Pass pass, boolean rowSpace) {
    return problem.needs(product)
        && problem.pass(product) == pass
        && (problem instanceof RowSpaceProblem) == rowSpace;
  }

  /** Returns A·w for each output, in a new array. */
  double[] times(double[] weights) {
    double[] scores = new double[design.plan.outputs() * design.plan.matrix().rows()];
    batch.reset(Pass.ALONE);
    batch.add(design.plan.outputs(), weights, scores, null);
    map.times(batch);
    return scores;
  }

  /** Returns Aᵀα for each output, in a new array. */
  double[] transposeTimes(double[] coefficients) {
    double[] weights = new double[design.plan.dimension()];
    batch.reset(Pass.ALONE);
    batch.add(design.plan.outputs(), coefficients, weights, null);
    map.transposeTimes(batch);
    return weights;
  }

  @Override
  public void close() {
    team.close();
    for (Object resource : created) {
      if (resource instanceof AutoCloseable closeable) {
        try {
          closeable.close();
        } catch (Exception e) {
          throw new IllegalStateException("could not release native memory", e);
        }
      }
    }
    created.clear();
  }
}
