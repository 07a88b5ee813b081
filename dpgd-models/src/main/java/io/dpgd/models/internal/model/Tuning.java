package io.dpgd.models.internal.model;

import java.util.Arrays;

/**
 * What a classifier has learnt from held-out scores. Each array has an entry for each output, or is
 * empty.
 *
 * @param cuts subtracted from the scores before labels are chosen
 * @param slopes with the offsets, turn the scores into the link's arguments
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Tuning(double[] cuts, double[] slopes, double[] offsets) {
  public static final Tuning NONE = new Tuning(new double[0], new double[0], new double[0]);

  public Tuning withCuts(double[] learnt) {
    return new Tuning(learnt, slopes, offsets);
  }

  public Tuning withCalibration(double[] newSlopes, double[] newOffsets) {
    return new Tuning(cuts, newSlopes, newOffsets);
  }

  public boolean hasCuts() {
    return cuts.length > 0;
  }

  public boolean isCalibrated() {
    return slopes.length > 0;
  }

  public double cut(int output) {
    return hasCuts() ? cuts[output] : 0;
  }

  double[] calibrate(double[] scores) {
    if (!isCalibrated()) {
      return scores;
    }
    double[] calibrated = new double[scores.length];
    Arrays.setAll(calibrated, output -> slopes[output] * scores[output] + offsets[output]);
    return calibrated;
  }
}
