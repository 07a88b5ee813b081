package io.dpgd.spark.internal.executor;

import io.dpgd.core.internal.ArrayVector;
import io.dpgd.losses.internal.Backends;
import io.dpgd.spark.internal.executor.Answer.Scalar;
import io.dpgd.sparse.internal.kernel.Batch;
import io.dpgd.sparse.internal.kernel.Kernels;
import io.dpgd.sparse.internal.kernel.LinearMap;
import io.dpgd.sparse.internal.kernel.SparseMap;
import io.dpgd.sparse.internal.kernel.Team;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The queries of one job. They share each pass over a block.
 *
 * @param gradients whether values and gradients are wanted; otherwise the answer is only scalars
 * @param open the problems that may ask again, whose margins are worth keeping
 */
public record Request(MeanLoss loss, List<Query> queries, boolean gradients, Set<Integer> open)
    implements Tally<Answer> {
  @Override
  public Answer of(PackedRows block) {
    if (block.fault != null) {
      throw new IllegalStateException("rows changed on being recomputed: " + block.fault);
    }
    Map<Integer, Lane> kept = block.takeLanes();
    kept.keySet().retainAll(open);
    List<Lane> lanes =
        queries.stream()
            .map(query -> kept.computeIfAbsent(query.problem(), p -> loss.newLane(block, p)))
            .toList();
    Answer answer = new Answer(queries.size(), block.fingerprint);
    Projection projection = new Projection(block.columns, loss.outputs());
    // Spark gives a task one core.
    try (Team team = new Team(1)) {
      Kernels kernels = interleaved() ? Kernels.best() : Kernels.scalar();
      LinearMap map = new SparseMap(block.matrix(), block.bias, kernels, team);
      catchUp(lanes, projection, map);
      for (int q = 0; q < lanes.size(); q++) {
        measure(lanes.get(q), q, answer);
      }
      if (gradients) {
        Coordinates[] sums = differentiate(lanes, projection, map, answer);
        answer.setGradients(new ColumnSums(block.columns, loss.outputs(), sums));
      }
    }
    block.keepLanes(kept);
    return answer;
  }

  private void catchUp(List<Lane> lanes, Projection projection, LinearMap map) {
    Batch products = newBatch();
    for (int q = 0; q < lanes.size(); q++) {
      lanes.get(q).reach(queries.get(q).path(), projection, products);
      Path.Step step = queries.get(q).step();
      Posted ray = step != null ? step.direction() : queries.get(q).bent();
      if (ray != null) {
        lanes.get(q).aim(ray, projection, products);
      }
    }
    if (products.size() > 0) {
      map.times(products);
    }
  }

  private void measure(Lane lane, int q, Answer answer) {
    Path.Step step = queries.get(q).step();
    if (step != null) {
      answer.set(q, Scalar.FORWARD_DIVERGENCE, lane.divergence(step.length()));
      if (gradients) {
        lane.move(step.length());
        answer.set(q, Scalar.BACKWARD_DIVERGENCE, lane.divergence(-step.length()));
      }
    }
    answer.set(q, Scalar.LOSS, lane.value());
  }

  private Coordinates[] differentiate(
      List<Lane> lanes, Projection projection, LinearMap map, Answer answer) {
    Batch products = newBatch();
    double[][] sums = new double[lanes.size()][];
    for (int q = 0; q < sums.length; q++) {
      sums[q] = projection.zeros();
      Lane lane = lanes.get(q);
      double[] byRow = queries.get(q).bent() == null ? lane.derivatives : lane.derivativeRates();
      products.add(loss.outputs(), byRow, sums[q], null);
      answer.setSlopes(q, lane.slopeSums());
    }
    map.transposeTimes(products);
    Coordinates[] packed = new Coordinates[sums.length];
    for (int q = 0; q < sums.length; q++) {
      boolean narrow = queries.get(q).narrow();
      packed[q] = new Coordinates(sums[q], narrow);
      answer.set(q, Scalar.MAGNITUDE, narrow ? new ArrayVector(sums[q]).norm() : 0);
    }
    return packed;
  }

  private boolean interleaved() {
    return queries.size() * loss.outputs() >= Backends.SMALLEST_BLOCK;
  }

  private Batch newBatch() {
    Batch batch = new Batch();
    batch.reset(interleaved() ? Batch.Pass.EXACT : Batch.Pass.ALONE);
    return batch;
  }

  @Override
  public Answer sum(List<Answer> parts) {
    return Answer.sum(parts);
  }
}
