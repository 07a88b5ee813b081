package io.dpgd.cli.internal.command;

import io.dpgd.commands.internal.Text;
import io.dpgd.models.TrainingSummary;

/** Says how far an objective may be from its minimum, and whether that is proved. */
final class GapWording {
  private GapWording() {}

  /** Returns a clause to follow the objective's value; empty if nothing is known. */
  static String of(TrainingSummary summary) {
    if (summary.relativeGapEstimate().isPresent()) {
      return ", relative gap about "
          + Text.significant(summary.relativeGapEstimate().getAsDouble(), 3)
          + " (an estimate, not a bound)";
    }
    double gap = summary.relativeGap().orElse(Double.NaN);
    return Double.isFinite(gap) ? ", relative gap at most " + Text.significant(gap, 3) : "";
  }
}
