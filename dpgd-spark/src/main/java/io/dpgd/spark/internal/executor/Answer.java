package io.dpgd.spark.internal.executor;

import io.dpgd.losses.internal.gap.SlopeSums;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Some rows' share of the answers to a list of queries. */
public final class Answer implements Serializable {
  private static final long serialVersionUID = 1;

  /** The scalars of one query. */
  public enum Scalar {
    LOSS,
    FORWARD_DIVERGENCE,
    BACKWARD_DIVERGENCE,
    /** The sum of the norms of the blocks' gradients, which bounds their rounding error. */
    MAGNITUDE
  }

  private static final int SCALARS = Scalar.values().length;

  private final double[] scalars;
  private final @Nullable SlopeSums[] slopes;
  private long fingerprint;
  private @Nullable ColumnSums gradients;

  Answer(int queries, long fingerprint) {
    scalars = new double[queries * SCALARS];
    slopes = new SlopeSums[queries];
    this.fingerprint = fingerprint;
  }

  /** Adds up the scalars of some parts, leaving out their gradients. */
  public static Answer scalarSum(List<Answer> parts) {
    Answer total = new Answer(parts.get(0).scalars.length / SCALARS, 0);
    for (Answer part : parts) {
      total.fingerprint += part.fingerprint;
      for (int i = 0; i < total.scalars.length; i++) {
        total.scalars[i] += part.scalars[i];
      }
      for (int q = 0; q < total.slopes.length; q++) {
        SlopeSums sum = total.slopes[q];
        SlopeSums more = part.slopes[q];
        total.slopes[q] = sum == null ? more : more == null ? sum : sum.plus(more);
      }
    }
    return total;
  }

  static Answer sum(List<Answer> parts) {
    Answer total = scalarSum(parts);
    if (parts.stream().allMatch(part -> part.gradients != null)) {
      total.gradients = ColumnSums.sum(parts.stream().map(part -> part.gradients).toList());
    }
    return total;
  }

  public double get(int query, Scalar scalar) {
    return scalars[place(query, scalar)];
  }

  void set(int query, Scalar scalar, double value) {
    scalars[place(query, scalar)] = value;
  }

  @SuppressWarnings("EnumOrdinal") // Both ends of the wire run the same class.
  private static int place(int query, Scalar scalar) {
    return query * SCALARS + scalar.ordinal();
  }

  void setSlopes(int query, SlopeSums sums) {
    slopes[query] = sums;
  }

  /** Returns the sums that come with a gradient. */
  public SlopeSums slopes(int query) {
    return Objects.requireNonNull(slopes[query]);
  }

  void setGradients(ColumnSums sums) {
    gradients = sums;
  }

  /** Adds the gradient of each query, if gradients were asked for. */
  public void addGradientsTo(double[][] totals) {
    if (gradients != null) {
      gradients.addTo(totals);
    }
  }

  public long fingerprint() {
    return fingerprint;
  }
}
