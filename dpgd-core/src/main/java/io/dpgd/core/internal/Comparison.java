package io.dpgd.core.internal;

import java.util.Locale;

/** A measure beside its tolerance. It formats on demand: the formatter is slow to load. */
public record Comparison(String measure, double achieved, double tolerance) {
  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%s %.2e, tolerance %.2e", measure, achieved, tolerance);
  }
}
