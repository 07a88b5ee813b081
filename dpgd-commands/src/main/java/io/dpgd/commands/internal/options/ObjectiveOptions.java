package io.dpgd.commands.internal.options;

import io.dpgd.commands.internal.Text;
import io.dpgd.commands.internal.options.Option.Kind;
import io.dpgd.losses.Intercept;
import io.dpgd.losses.Loss;
import io.dpgd.losses.Penalty;
import io.dpgd.models.ClassWeights;
import io.dpgd.models.Trainer;
import io.dpgd.sparse.io.DataFormat;
import io.dpgd.sparse.io.DataReader;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.ReadOptions;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The options of {@code train} that say what is minimised. */
public final class ObjectiveOptions {
  private static final Option LOSS =
      Option.choice("--loss", Loss.names(), "Default: squared-hinge. The last three regress.");
  private static final Option POWER =
      Option.value("--power", "P", "The power of powered-hinge (default 6) or lp (default 4).");
  private static final Option EPSILON =
      Option.value("--epsilon", "E", "The error that epsilon-insensitive forgives. Default: 0.1.");
  public static final Option COST =
      Option.value("--cost", "C", "Sets lambda to 1/(C n); larger fits closer. Default: 1.")
          .or("-c");
  public static final Option LAMBDA =
      Option.value("--lambda", "L", "The penalty is (L/2) |w|^2, whatever the number of rows.");
  private static final Option PENALTY =
      Option.choice("--penalty", List.of("l2", "cauchy"), "Default: l2.");
  private static final Option CAUCHY_WEIGHT =
      Option.value("--cauchy-weight", "W", "As in W sum log(1 + (w/S)^2). Default: 0.1.");
  private static final Option CAUCHY_SCALE = Option.value("--cauchy-scale", "S", "Default: 1.");
  private static final Option INTERCEPT =
      Option.choice("--intercept", Arguments.ids(Intercept.values()), "Default: penalized.");
  private static final Option BIAS =
      Option.value("--bias", "B", "The value of the intercept's feature. Default: 1.");
  private static final Option CLASS_WEIGHT =
      Option.value("--class-weight", "W", "balanced, or LABEL=WEIGHT; repeat it for more labels.")
          .as(Kind.REPEATED);
  public static final Option ROW_WEIGHTS =
      Option.value("--row-weights", "FILE", "A weight for each row of DATA, one a line.");
  private static final Option STANDARDIZE =
      Option.flag("--standardize", "Give a table's columns mean 0 and variance 1.");

  public static final Syntax.Group GROUP =
      Syntax.Group.of(
          "Objective (mean loss + penalty)",
          LOSS,
          POWER,
          EPSILON,
          COST,
          LAMBDA,
          PENALTY,
          CAUCHY_WEIGHT,
          CAUCHY_SCALE,
          INTERCEPT,
          BIAS,
          CLASS_WEIGHT,
          ROW_WEIGHTS,
          STANDARDIZE);

  private ObjectiveOptions() {}

  public static Loss loss(Arguments arguments) {
    String name = arguments.has(LOSS) ? arguments.choice(LOSS) : "squared-hinge";
    boolean powered = name.equals("powered-hinge") || name.equals("lp");
    arguments.require(POWER, powered, "--loss powered-hinge or lp");
    arguments.require(EPSILON, name.equals("epsilon-insensitive"), "--loss epsilon-insensitive");
    return Loss.named(name, arguments.number(powered ? POWER : EPSILON, Double.NaN));
  }

  public static Trainer trainer(Arguments arguments) {
    Intercept intercept =
        arguments.has(INTERCEPT)
            ? arguments.choice(INTERCEPT, Intercept.values())
            : Intercept.PENALIZED;
    arguments.require(BIAS, intercept != Intercept.NONE, "an intercept");
    Trainer trainer =
        Trainer.of(loss(arguments))
            .withIntercept(intercept)
            .withBias(arguments.number(BIAS, 1))
            .withStandardization(arguments.has(STANDARDIZE));
    if (arguments.all(CLASS_WEIGHT).equals(List.of("balanced"))) {
      trainer = trainer.withClassWeights(ClassWeights.balanced());
    } else if (arguments.has(CLASS_WEIGHT)) {
      trainer = trainer.withClassWeights(ClassWeights.of(byLabel(arguments, CLASS_WEIGHT)));
    }
    return withPenalty(trainer, arguments);
  }

  private static Trainer withPenalty(Trainer trainer, Arguments arguments) {
    boolean cauchy = arguments.has(PENALTY) && arguments.choice(PENALTY).equals("cauchy");
    arguments.exclude(COST, LAMBDA);
    arguments.require(COST, !cauchy, "--penalty l2");
    arguments.require(LAMBDA, !cauchy, "--penalty l2");
    arguments.require(CAUCHY_WEIGHT, cauchy, "--penalty cauchy");
    arguments.require(CAUCHY_SCALE, cauchy, "--penalty cauchy");
    if (cauchy) {
      return trainer.withPenalty(
          Penalty.cauchy(arguments.number(CAUCHY_WEIGHT, 0.1), arguments.number(CAUCHY_SCALE, 1)));
    }
    return arguments.has(LAMBDA)
        ? trainer.withLambda(arguments.number(LAMBDA))
        : trainer.withC(arguments.number(COST, 1));
  }

  /** Reads values of the form LABEL=WEIGHT. */
  public static Map<String, Double> byLabel(Arguments arguments, Option option) {
    Map<String, Double> weights = new LinkedHashMap<>();
    for (String entry : arguments.all(option)) {
      int equals = entry.lastIndexOf('=');
      if (equals <= 0) {
        throw Arguments.invalid(option, entry, "one label with its weight");
      }
      weights.put(
          entry.substring(0, equals), Arguments.number(option, entry.substring(equals + 1)));
    }
    return weights;
  }

  public static Dataset withRowWeights(Dataset data, Arguments arguments) throws IOException {
    if (!arguments.has(ROW_WEIGHTS)) {
      return data;
    }
    // A number on each line is a LIBSVM file of labels alone.
    ReadOptions numbers = ReadOptions.builder().format(DataFormat.LIBSVM).build();
    Dataset file = DataReader.read(DataSource.of(arguments.file(ROW_WEIGHTS)), numbers);
    if (file.rows() != data.rows() || file.matrix().nonzeros() > 0) {
      throw new InvalidDataException(
          file.source(),
          0,
          ("expected one number for each of the " + Text.count(data.rows(), "row") + " of ")
              + (data.source() + " and nothing else, but found " + Text.count(file.rows(), "row")));
    }
    double[] weights = file.targets();
    for (int row = 0; row < weights.length; row++) {
      if (weights[row] < 0) {
        throw file.errorAt(row, "a weight cannot be negative");
      }
    }
    return data.withWeights(weights);
  }
}
