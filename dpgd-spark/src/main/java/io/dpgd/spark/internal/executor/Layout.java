package io.dpgd.spark.internal.executor;

import io.dpgd.losses.internal.Formulation;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How to read the rows of a data frame.
 *
 * @param features the name of the column, like {@code label} and {@code weight}
 * @param classes whether labels are class numbers rather than real targets
 */
public record Layout(
    String features,
    String label,
    @Nullable String weight,
    boolean classes,
    Formulation formulation)
    implements Serializable {
  /** Words a complaint about the contents of a column. */
  public static String fault(String column, String problem) {
    return "column '" + column + "' " + problem;
  }

  public static IllegalArgumentException refusal(String column, String problem) {
    return new IllegalArgumentException(fault(column, problem));
  }

  public static String notFinite(double value, int index) {
    return "holds " + value + " at index " + index + "; values must be finite";
  }

  String mixedSizes(int one, int another) {
    return fault(
        features,
        "holds vectors of size " + one + " and of size " + another + "; all must have one size");
  }
}
