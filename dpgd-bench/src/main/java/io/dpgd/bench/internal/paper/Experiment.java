package io.dpgd.bench.internal.paper;

import io.dpgd.losses.Loss;
import io.dpgd.models.internal.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The paper's eight experiments, then the text sets that can stand in for two of them. */
enum Experiment {
  COVTYPE(Recipe.WHITENED_LP),
  KIN8NM(Recipe.STANDARDIZED_LP),
  A9A(Recipe.POWERED_HINGE),
  SVMGUIDE1(Recipe.POWERED_HINGE),
  LEDGAR(Recipe.POWERED_HINGE),
  SCOTUS(Recipe.POWERED_HINGE),
  SKIN(Recipe.EXPONENTIAL_CAUCHY),
  RICE(Recipe.EXPONENTIAL_CAUCHY),
  CLAUSES("LEDGAR"),
  SECTOR("LEDGAR"),
  SYNTHETIC_LEDGAR("LEDGAR"),
  OPINIONS("SCOTUS"),
  NEWS("SCOTUS"),
  SYNTHETIC_SCOTUS("SCOTUS");

  /** How data becomes a problem and a starting point. */
  enum Recipe {
    WHITENED_LP,
    STANDARDIZED_LP,
    POWERED_HINGE,
    EXPONENTIAL_CAUCHY;

    Loss loss() {
      return switch (this) {
        case WHITENED_LP -> Loss.lp(6);
        case STANDARDIZED_LP -> Loss.lp(4);
        case POWERED_HINGE -> Loss.poweredHinge(6);
        case EXPONENTIAL_CAUCHY -> Loss.exponential();
      };
    }

    boolean isConvex() {
      return this != EXPONENTIAL_CAUCHY;
    }

    String description() {
      return switch (this) {
        case WHITENED_LP -> "ℓ6 loss on whitened features";
        case STANDARDIZED_LP -> "ℓ4 loss on standardised features";
        case POWERED_HINGE -> "Powered hinge loss with p = 6";
        case EXPONENTIAL_CAUCHY -> "Exponential loss with a Cauchy penalty";
      };
    }
  }

  final Recipe recipe;

  /** The set that this one stands in for; empty for the paper's own. */
  final String standsInFor;

  Experiment(Recipe recipe) {
    this.recipe = recipe;
    standsInFor = "";
  }

  Experiment(String standsInFor) {
    recipe = Recipe.POWERED_HINGE;
    this.standsInFor = standsInFor;
  }

  static List<Experiment> ofThePaper() {
    return Arrays.stream(values()).filter(each -> each.standsInFor.isEmpty()).toList();
  }

  static Experiment named(String id) {
    List<String> ids = Arrays.stream(values()).map(Experiment::id).toList();
    int index = ids.indexOf(id.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new IllegalArgumentException("unknown experiment '" + id + "'; choose from " + ids);
    }
    return values()[index];
  }

  /** Returns the name of the experiment and of its data set. */
  String id() {
    return Words.id(this);
  }

  String title() {
    return standsInFor.isEmpty() ? id() : id() + " (stand-in for " + standsInFor + ")";
  }

  /** Returns what can stand in for this experiment, best first. */
  List<Experiment> standIns() {
    return Arrays.stream(values()).filter(each -> each.standsInFor.equals(name())).toList();
  }

  boolean hasAblation() {
    return this == SVMGUIDE1 || this == SKIN;
  }
}
