package io.dpgd.spark.internal.executor;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What one problem asks of the rows.
 *
 * @param problem the positive class of a two-sided problem, and otherwise 0
 * @param step if present, its divergence from the path's end is wanted; a gradient is then taken at
 *     the end of this step, together with the divergence back
 * @param narrow whether the gradient may travel in reduced precision
 * @param bent if present, the Hessian's product with it is wanted in place of the gradient
 */
public record Query(
    int problem, Path path, Path.@Nullable Step step, boolean narrow, @Nullable Posted bent)
    implements Serializable {
  public Query(int problem, Path path, Path.@Nullable Step step, boolean narrow) {
    this(problem, path, step, narrow, null);
  }
}
