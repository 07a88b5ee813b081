package io.dpgd.spark.internal.executor;

import io.dpgd.losses.internal.Formulation;
import io.dpgd.sparse.internal.CsrArrays;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows of one partition in CSR form: the unit that Spark caches. Columns are renumbered
 * to those in use, so that work and traffic follow the block's own width, not the data's.
 */
public final class PackedRows implements Serializable {
  private static final long serialVersionUID = 1;

  /** Why the partition was refused, in which case the block has no rows. */
  final @Nullable String fault;

  final int features;
  final double bias;
  final ColumnSet columns;
  final double[] labels;
  final double @Nullable [] weights;

  /** A sum of hashes of the rows, which their order and partitioning do not change. */
  final long fingerprint;

  private final int[] rowStarts;
  private final int[] indices;
  private final double[] values;
  private final int usedFeatures;

  /** Spark does not account for this memory, so the collector may take it back. */
  private transient @Nullable SoftReference<Map<Integer, Lane>> lanes;

  /** Adopts arrays of exactly the right lengths. */
  PackedRows(
      CsrArrays rows, double[] labels, double @Nullable [] weights, Formulation formulation) {
    this(rows, labels, weights, formulation, null);
  }

  private PackedRows(
      CsrArrays rows,
      double[] labels,
      double @Nullable [] weights,
      Formulation formulation,
      @Nullable String fault) {
    this.fault = fault;
    this.labels = labels;
    this.weights = weights;
    features = rows.columns();
    bias = formulation.bias();
    rowStarts = rows.rowStarts();
    indices = rows.indices();
    values = rows.values();
    fingerprint = fingerprint(rows, labels, weights);
    BitSet used = new BitSet();
    for (int index : indices) {
      used.set(index);
    }
    usedFeatures = used.cardinality();
    int width = formulation.width(features);
    used.set(features, width);
    columns = new ColumnSet(used, width);
    columns.renumber(indices);
  }

  static PackedRows refused(String fault, Formulation formulation) {
    CsrArrays none = new CsrArrays(0, 0, new int[1], new int[0], new double[0]);
    return new PackedRows(none, new double[0], null, formulation, fault);
  }

  private static long fingerprint(CsrArrays rows, double[] labels, double @Nullable [] weights) {
    long sum = 0;
    for (int row = 0; row < labels.length; row++) {
      long hash = mix(mix(1, labels[row]), weights == null ? 1 : weights[row]);
      for (int k = rows.rowStarts()[row]; k < rows.rowStarts()[row + 1]; k++) {
        hash = mix(hash + rows.indices()[k], rows.values()[k]);
      }
      sum += hash;
    }
    return sum;
  }

  private static long mix(long hash, double value) {
    long product = (hash ^ Double.doubleToRawLongBits(value)) * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 32);
  }

  CsrArrays matrix() {
    return new CsrArrays(labels.length, usedFeatures, rowStarts, indices, values);
  }

  /**
   * Takes what earlier tasks left for each problem, if anything. A task that fails never gives it
   * back, and a speculative twin starts afresh, so nobody sees a half-updated lane.
   */
  synchronized Map<Integer, Lane> takeLanes() {
    Map<Integer, Lane> kept = lanes == null ? null : lanes.get();
    lanes = null;
    return kept == null ? new HashMap<>() : kept;
  }

  synchronized void keepLanes(Map<Integer, Lane> kept) {
    lanes = new SoftReference<>(kept);
  }
}
