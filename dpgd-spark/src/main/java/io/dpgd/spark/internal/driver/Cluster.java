package io.dpgd.spark.internal.driver;

import io.dpgd.spark.internal.executor.Answer;
import io.dpgd.spark.internal.executor.Query;
import io.dpgd.spark.internal.executor.Request;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.broadcast.Broadcast;

/** Answers what several problems are waiting for with one job. */
final class Cluster {
  final Outbox outbox;

  private final CachedRows rows;
  private final Plan plan;
  private final List<RemoteProblem> open = new ArrayList<>();

  Cluster(CachedRows rows, Outbox outbox, Plan plan) {
    this.rows = rows;
    this.outbox = outbox;
    this.plan = plan;
  }

  void opened(RemoteProblem problem) {
    open.add(problem);
  }

  void closed(RemoteProblem problem) {
    open.remove(problem);
  }

  /** Fetches every planned probe that is still missing. */
  void fetchProbes() {
    List<RemoteProblem> asking = open.stream().filter(RemoteProblem::needsProbe).toList();
    if (!asking.isEmpty()) {
      Answer total = total(run(asking, RemoteProblem::probeQuery, false, 0));
      for (int q = 0; q < asking.size(); q++) {
        asking.get(q).receiveProbe(total, q);
      }
    }
  }

  /** Fetches every value and gradient that is still missing. */
  void fetchGradients() {
    List<RemoteProblem> asking = open.stream().filter(RemoteProblem::needsGradient).toList();
    if (asking.isEmpty()) {
      return;
    }
    double[][] sums = asking.stream().map(RemoteProblem::gradientStore).toArray(double[][]::new);
    double bytes = (double) Double.BYTES * sums.length * sums[0].length;
    List<Answer> parts = run(asking, RemoteProblem::gradientQuery, true, bytes);
    Answer total = total(parts);
    for (double[] sum : sums) {
      Arrays.fill(sum, 0);
    }
    parts.forEach(part -> part.addGradientsTo(sums));
    for (int q = 0; q < asking.size(); q++) {
      asking.get(q).receiveGradient(total, q);
    }
  }

  /** Returns the product that one problem asks of its Hessian, with a job of its own. */
  double[] fetchProduct(RemoteProblem problem, Query query) {
    double[][] product = new double[1][plan.dimension()];
    List<Answer> parts =
        run(List.of(problem), asking -> query, true, (double) Double.BYTES * plan.dimension());
    total(parts);
    parts.forEach(part -> part.addGradientsTo(product));
    return product[0];
  }

  private List<Answer> run(
      List<RemoteProblem> asking,
      Function<RemoteProblem, Query> query,
      boolean gradients,
      double bytes) {
    outbox.send();
    Set<Broadcast<?>> needed = new HashSet<>();
    Set<Integer> ids = new HashSet<>();
    for (RemoteProblem problem : open) {
      problem.vectorsInUse().forEach(vector -> needed.add(vector.parcel()));
      ids.add(problem.id());
    }
    outbox.keepOnly(needed);
    List<Query> queries = new ArrayList<>(asking.stream().map(query).toList());
    return rows.tally(new Request(plan.meanLoss, queries, gradients, ids), bytes);
  }

  private Answer total(List<Answer> parts) {
    Answer total = parts.isEmpty() ? null : Answer.scalarSum(parts);
    if (total == null || total.fingerprint() != plan.census.fingerprint()) {
      throw new IllegalStateException(
          "the training rows changed when Spark recomputed a lost partition; checkpoint or save a"
              + " DataFrame that is not deterministic before fitting");
    }
    return total;
  }
}
