package io.dpgd.spark.internal.executor;

import io.dpgd.losses.Loss;
import io.dpgd.losses.internal.loss.LossKind;
import io.dpgd.losses.internal.loss.RowLoss;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The data term of a fit's objectives, in a form that can travel.
 *
 * @param outputs the number of classes for softmax, and otherwise 1
 * @param factor one over the formulation's divisor
 * @param freeIntercept whether the intercept has no penalty
 */
public record MeanLoss(
    String name, double parameter, int outputs, double factor, boolean freeIntercept)
    implements Serializable {
  Lane newLane(PackedRows block, int problem) {
    Loss loss = Loss.named(name, parameter);
    double[] targets =
        LossKind.of(loss).targets() == LossKind.TargetType.SIGN
            ? Arrays.stream(block.labels).map(label -> label == problem ? 1 : -1).toArray()
            : block.labels;
    RowLoss bound = RowLoss.of(loss, outputs, targets, block.weights);
    return new Lane(this, bound, targets);
  }
}
