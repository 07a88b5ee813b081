package io.dpgd.spark.internal.executor;

import java.io.Serializable;
import java.util.List;

/** Something computed for each block and added up. */
public interface Tally<T> extends Serializable {
  T of(PackedRows block);

  /** Adds up one or more parts, in their order. */
  T sum(List<T> parts);
}
