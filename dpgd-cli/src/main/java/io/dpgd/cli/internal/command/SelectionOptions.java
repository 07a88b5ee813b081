package io.dpgd.cli.internal.command;

import io.dpgd.cli.internal.console.Console;
import io.dpgd.commands.internal.options.ObjectiveOptions;
import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.ParsedArguments;
import io.dpgd.commands.internal.options.Syntax;
import io.dpgd.commands.internal.options.TuningOptions;
import io.dpgd.models.CrossValidation;
import io.dpgd.models.Trainer;
import io.dpgd.models.internal.selection.TuningRequest;
import io.dpgd.models.internal.training.TrainingInput;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Dataset;
import java.io.IOException;
import java.util.List;

/** The options of {@code train} for cross-validation and the search over C. */
final class SelectionOptions {
  static final Option FOLDS =
      Option.value("--cv", "K", "Cross-validate over K stratified folds. -o is then optional.");
  static final Option SEARCH =
      Option.flag("--search-c", "Choose C by cross-validation (5 folds), and train with the best.");
  private static final Option GRID =
      Option.value(
          "--grid",
          "C,C,...",
          "The values to try. Default: powers of 4, 4^-5 to 4^5 or as far as the data needs; for l1 and elastic-net, doubling from the first C that gives a weight.");

  static final Option SEED = Option.value("--seed", "N", "Seeds the folds. Default: 1.");
  static final Option VALIDATION =
      Option.value(
          "--validation",
          "FILE",
          "Hold out this file's rows in place of folds. -o is then optional.");
  static final Option GROUP_COLUMN =
      Option.value(
          "--group-column", "COL", "Rows with the same cell here share a fold. It is no feature.");

  static final Syntax.Group GROUP =
      Syntax.Group.of("Model selection", FOLDS, SEARCH, GRID, SEED, VALIDATION, GROUP_COLUMN);

  private SelectionOptions() {}

  /** Tells whether folds are wanted, and refuses options that make no sense either way. */
  static boolean wanted(ParsedArguments arguments) {
    boolean searches = arguments.has(SEARCH) || arguments.has(TuningOptions.TUNE);
    boolean wanted =
        searches || arguments.has(FOLDS) || arguments.has(VALIDATION) || learnsFromFolds(arguments);
    arguments.require(GRID, arguments.has(SEARCH), SEARCH.name());
    arguments.require(
        TuningOptions.METRIC,
        searches || TuningOptions.learnsCuts(arguments),
        "--search-c or --thresholds, or --tune");
    for (Option option : List.of(SEED, GROUP_COLUMN)) {
      arguments.require(option, wanted, "--cv or --search-c, --tune, --thresholds or --calibrate");
    }
    arguments.exclude(SEARCH, ObjectiveOptions.COST, ObjectiveOptions.LAMBDA, TuningOptions.TUNE);
    arguments.exclude(VALIDATION, FOLDS, SEED, GROUP_COLUMN);
    return wanted;
  }

  static boolean learnsFromFolds(ParsedArguments arguments) {
    return TuningOptions.learnsCuts(arguments) || arguments.has(TuningOptions.CALIBRATE);
  }

  static CrossValidation crossValidation(Trainer trainer, ParsedArguments arguments) {
    CrossValidation validation = CrossValidation.of(trainer);
    if (arguments.has(FOLDS)) {
      validation = validation.withFolds(arguments.integer(FOLDS, 2));
    } else if (!arguments.has(SEARCH)) {
      validation = validation.withFolds(TuningRequest.FOLDS);
    }
    if (arguments.has(SEED)) {
      validation = validation.withSeed(arguments.integer(SEED, 0));
    }

    if (arguments.has(GRID)) {
      String[] values = arguments.text(GRID).split(",", -1);
      double[] grid = new double[values.length];
      for (int i = 0; i < grid.length; i++) {
        grid[i] = ParsedArguments.number(GRID, values[i]);
      }
      validation = validation.withGrid(grid);
    }
    return validation;
  }

  /** Adds the groups or the rows that the flags name, once the training data is read. */
  static CrossValidation holdingOut(
      CrossValidation validation, Dataset data, ParsedArguments arguments, Console console)
      throws IOException {
    if (!arguments.has(VALIDATION)) {
      return arguments.has(GROUP_COLUMN)
          ? validation.withGroups(data.ids().orElseThrow())
          : validation;
    }
    return validation.withValidation(
        InputOptions.read(
            DataSource.of(arguments.file(VALIDATION)),
            InputOptions.apply(arguments, TrainingInput.optionsLike(data)),
            console));
  }
}
