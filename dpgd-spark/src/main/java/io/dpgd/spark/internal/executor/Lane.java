package io.dpgd.spark.internal.executor;

import io.dpgd.losses.internal.gap.SlopeSums;
import io.dpgd.losses.internal.loss.LossKind;
import io.dpgd.losses.internal.loss.RowLoss;
import io.dpgd.losses.internal.metric.RowCurvatures;
import io.dpgd.sparse.internal.kernel.Batch;
import java.util.List;

/** One problem's margins on one block. All of it can be rebuilt from a {@link Query}. */
final class Lane {
  final double[] derivatives;

  private final MeanLoss mean;
  private final RowLoss loss;
  private final double[] targets;
  private final int outputs;
  private final double meanFactor;
  private final double[] margins;
  private final double[] rayMargins;

  // The margins belong to the first steps of the path with this anchor; at first, to the origin.
  private long anchorId;
  private int steps;
  private long rayId;
  private boolean evaluated;
  private double value;

  Lane(MeanLoss mean, RowLoss loss, double[] targets) {
    this.mean = mean;
    this.loss = loss;
    this.targets = targets;
    outputs = mean.outputs();
    meanFactor = mean.factor();
    margins = new double[Math.multiplyExact(targets.length, outputs)];
    rayMargins = new double[margins.length];
    derivatives = new double[margins.length];
  }

  /** Moves to the end of a path, adding a product to the batch unless the known ray leads there. */
  void reach(Path path, Projection projection, Batch products) {
    List<Path.Step> all = path.steps();
    if (anchorId == path.anchorId() && steps <= all.size()) {
      while (steps < all.size() && all.get(steps).direction().id == rayId) {
        move(all.get(steps).length());
      }
      if (steps == all.size()) {
        return;
      }
    }
    products.add(outputs, projection.of(path), margins, null);
    anchorId = path.anchorId();
    steps = all.size();
    evaluated = false;
  }

  /** Makes a direction the known ray, adding a product to the batch unless it already is. */
  void aim(Posted direction, Projection projection, Batch products) {
    if (rayId != direction.id) {
      products.add(outputs, projection.of(direction), rayMargins, null);
      rayId = direction.id;
    }
  }

  /** Takes the path's next step, which lies on the known ray. */
  void move(double length) {
    for (int i = 0; i < margins.length; i++) {
      margins[i] += length * rayMargins[i];
    }
    steps++;
    evaluated = false;
  }

  /** Returns this block's share of the mean loss, and fills in the derivatives. */
  double value() {
    if (!evaluated) {
      value = loss.evaluate(margins, meanFactor, derivatives);
      evaluated = true;
    }
    return value;
  }

  double divergence(double length) {
    value();
    return meanFactor * loss.divergence(margins, rayMargins, length);
  }

  SlopeSums slopeSums() {
    value();
    return SlopeSums.of(
        LossKind.named(mean.name()),
        loss,
        targets,
        meanFactor,
        margins,
        derivatives,
        mean.freeIntercept());
  }

  /** Returns how fast the derivatives change along the known ray. */
  double[] derivativeRates() {
    value();
    double[] rates = rayMargins.clone();
    new RowCurvatures(loss, targets, meanFactor, margins, derivatives).multiply(rates);
    return rates;
  }
}
