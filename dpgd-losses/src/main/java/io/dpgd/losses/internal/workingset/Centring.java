package io.dpgd.losses.internal.workingset;

import io.dpgd.losses.Intercept;

/**
 * Takes the mean row and the intercept out of coordinate steps.
 *
 * <p>All rows share that direction, so a plain step on one row disturbs every other, and must be
 * short. Here the mean score is tied by a spring to an anchor, which follows it after each sweep.
 * That is the proximal point method on one variable: the solution is the same, a step sees only the
 * row's distance from the mean, and a free intercept needs no constraint on α. While the spring is
 * stretched the weights are Σ αᵢ·xᵢ − tension · mean row.
 */
final class Centring {
  private final double meanSquare;
  private final double rowSquare;

  /** The intercept's penalty, as a ratio of these two so that it can be 0 or infinite. */
  private final double stiffness;

  private final double freedom;
  private double compliance;
  private double scale;

  double tension;

  /** What the steps have added to the intercept since the scores were computed. */
  double offset;

  Centring(Intercept intercept, double bias, PreparedRows rows) {
    meanSquare = rows.meanSquare;
    rowSquare = rows.meanSquare + rows.spread;
    stiffness = intercept == Intercept.FREE && bias != 0 ? 0 : 1;
    freedom = bias * bias;
  }

  /** Sets how far the mean score moves under a unit of tension. */
  void loosen(double compliance) {
    this.compliance = compliance;
    scale = 1 / (freedom + stiffness * (compliance + meanSquare));
  }

  /** Returns the tension that a unit step on a row adds. */
  double pull(double alongMean) {
    return (freedom + stiffness * alongMean) * scale;
  }

  /** Returns how far a unit step on a row moves its own score. */
  double curvature(double square, double alongMean) {
    double centred = square - alongMean + pull(alongMean) * (compliance + meanSquare - alongMean);
    return Math.max(0, centred);
  }

  double correction(double alongMean) {
    return offset - tension * alongMean;
  }

  void step(double change, double alongMean) {
    double added = change * pull(alongMean);
    tension += added;
    offset += added * (compliance + meanSquare) - change * alongMean;
  }

  /** Moves the anchor to the mean score. */
  void follow() {
    double stretch = tension * compliance;
    double released = stiffness * stretch * scale;
    tension -= released;
    offset += stretch - released * (compliance + meanSquare);
  }

  /** Returns about what the tension adds to the gap, if the scores have this total curvature. */
  double gap(double scoreCurvature) {
    // An intercept can take up the mean of the shift in the scores, which is most of it.
    double shift = freedom == 0 ? meanSquare : meanSquare / 3;
    return 0.5 * tension * tension * ((isFree() ? 0 : freedom) + scoreCurvature * shift * shift)
        + imbalance(tension);
  }

  /** Returns about what it costs to bring Σα to zero, as a free intercept's bound needs. */
  double imbalance(double alphaSum) {
    return isFree() ? 0.5 * alphaSum * alphaSum * rowSquare : 0;
  }

  /** Starts again, at weights of Σ αᵢ·xᵢ. A free intercept leaves the spring to bear all of Σα. */
  void reset(double alphaSum) {
    tension = isFree() ? alphaSum : 0;
    offset = tension * meanSquare;
  }

  /** Returns the change of intercept that best stands in for the spring, and starts from there. */
  double settle() {
    double change = freedom == 0 ? 0 : offset - tension * meanSquare;
    offset -= change;
    return change;
  }

  /** Returns the intercept's penalty, which is 0 if it is free or absent. */
  double penalty(double intercept) {
    return isPenalized() ? 0.5 * intercept * intercept / freedom : 0;
  }

  boolean isPenalized() {
    return stiffness > 0 && freedom > 0;
  }

  boolean isFree() {
    return stiffness == 0;
  }

  /** Returns the intercept that Σα calls for; for a free one, any is as good as the one given. */
  double intercept(double alphaSum, double current) {
    return isFree() ? current : freedom * alphaSum;
  }
}
