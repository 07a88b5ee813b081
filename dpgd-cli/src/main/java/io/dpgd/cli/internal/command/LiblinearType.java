package io.dpgd.cli.internal.command;

import io.dpgd.commands.internal.options.UsageException;
import io.dpgd.losses.Loss;

/** The values of LIBLINEAR's {@code -s} whose objectives are smooth. */
enum LiblinearType {
  L2R_LR(0, 0.01),
  L2R_L2LOSS_SVC_DUAL(1, 0.1),
  L2R_L2LOSS_SVC(2, 0.01),
  L2R_LR_DUAL(7, 0.1),
  L2R_L2LOSS_SVR(11, 0.0001),
  L2R_L2LOSS_SVR_DUAL(12, 0.1);

  private final int number;
  private final double defaultEpsilon;

  LiblinearType(int number, double defaultEpsilon) {
    this.number = number;
    this.defaultEpsilon = defaultEpsilon;
  }

  static LiblinearType numbered(int number) {
    for (LiblinearType type : values()) {
      if (type.number == number) {
        return type;
      }
    }
    throw switch (number) {
      case 3 -> notSmooth(3, "L1-loss support vector classification", "-s 1, its L2-loss form");
      case 4 -> notSmooth(4, "Crammer and Singer's SVM", "-s 1, or 'dpgd train --loss softmax'");
      case 5 -> notSmooth(5, "L1-regularized support vector classification", "-s 2, with L2");
      case 6 -> notSmooth(6, "L1-regularized logistic regression", "-s 0, with L2");
      case 13 -> notSmooth(13, "L1-loss support vector regression", "-s 12, its L2-loss form");
      case 21 -> notSmooth(21, "the one-class SVM", "-s 1, on rows labelled as outliers or not");
      default -> new UsageException("-s " + number + " is no solver of LIBLINEAR's");
    };
  }

  private static IllegalArgumentException notSmooth(int number, String name, String nearest) {
    return new IllegalArgumentException(
        ("-s " + number + " (" + name + ") is not smooth, so dpgd cannot train it; ")
            + ("the nearest alternative is " + nearest));
  }

  /** Returns the default of {@code -e}. */
  double defaultEpsilon() {
    return defaultEpsilon;
  }

  /** Returns where {@code -C} stops. */
  double largestC() {
    return isRegression() ? 0x1p20 : 0x1p10;
  }

  boolean isRegression() {
    return this == L2R_L2LOSS_SVR || this == L2R_L2LOSS_SVR_DUAL;
  }

  boolean isLogistic() {
    return this == L2R_LR || this == L2R_LR_DUAL;
  }

  /** Returns the loss, given the value of {@code -p}. */
  Loss loss(double p) {
    if (isRegression()) {
      return Loss.epsilonInsensitive(p);
    }
    return isLogistic() ? Loss.logistic() : Loss.squaredHinge();
  }
}
