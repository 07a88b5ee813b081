package io.dpgd.cli.internal.command;

import static io.dpgd.cli.internal.command.InputOptions.DATA;

import io.dpgd.cli.internal.console.Console;
import io.dpgd.cli.internal.console.Output;
import io.dpgd.cli.internal.console.StatusLine;
import io.dpgd.commands.internal.ExitCode;
import io.dpgd.commands.internal.options.MethodOptions;
import io.dpgd.commands.internal.options.ObjectiveOptions;
import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.ParsedArguments;
import io.dpgd.commands.internal.options.Syntax;
import io.dpgd.commands.internal.options.TrainingOptions;
import io.dpgd.commands.internal.options.TuningOptions;
import io.dpgd.commands.internal.options.UsageException;
import io.dpgd.core.SolverOptions;
import io.dpgd.core.Status;
import io.dpgd.models.CrossValidation;
import io.dpgd.models.Model;
import io.dpgd.models.ProblemSummary;
import io.dpgd.models.SearchResult;
import io.dpgd.models.Trainer;
import io.dpgd.models.TrainingSummary;
import io.dpgd.models.Tuner;
import io.dpgd.models.TuningResult;
import io.dpgd.models.Validation;
import io.dpgd.sparse.internal.rows.Table;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.LabelType;
import io.dpgd.sparse.io.ReadOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code dpgd train}. */
final class TrainCommand implements Command {
  static final Option OUTPUT =
      Option.value("--output", "MODEL", "Where to save the model.").or("-o");
  private static final Option JSON = Option.flag("--json", "Print the summary as one JSON object.");
  private static final Option QUIET =
      Option.flag("--quiet", "Print only warnings and errors.").or("-q");
  private static final Option STRICT =
      Option.flag("--strict", "Exit with 3 if training did not converge.");
  private static final Option TRACE =
      Option.value("--trace", "FILE", "Write a CSV row for every iteration.");
  private static final Option PLOT =
      Option.value("--plot", "FILE", "Write an SVG plot of the convergence.");

  @Override
  public Syntax syntax() {
    List<Syntax.Group> groups = new ArrayList<>(TrainingOptions.GROUPS);
    groups.add(0, Syntax.Group.of("Output", OUTPUT, JSON, QUIET, STRICT, TRACE, PLOT));
    groups.add(SelectionOptions.GROUP);
    groups.add(InputOptions.group(InputOptions.WEIGHT_COLUMN, InputOptions.MULTILABEL));
    return new Syntax(
        "Train a classifier or a regression, and save the model.",
        List.of(DATA),
        groups,
        """
        Examples:
          dpgd train train.svm -o model.dpgd
          dpgd train tickets.tsv -o tickets.dpgd --tune
          dpgd train reviews.csv -o reviews.dpgd --loss logistic --ngrams 2 --search-c
          dpgd train prices.csv -o prices.dpgd --loss squared --standardize
        """);
  }

  @Override
  public int run(ParsedArguments arguments, Console console) throws IOException {
    TrainingReport report = new TrainingReport(console.status());
    boolean folds = SelectionOptions.wanted(arguments);
    checkOutputs(arguments, folds);
    for (Option option : List.of(TuningOptions.CALIBRATE, TuningOptions.PRUNE)) {
      boolean scored =
          option.equals(TuningOptions.PRUNE)
              && (arguments.has(TuningOptions.APPROXIMATE)
                  || arguments.has(TuningOptions.MAX_SIZE));
      if (arguments.has(option) && !scored && !arguments.has(OUTPUT)) {
        console.warn(
            List.of(option.name() + " changes no held-out figure; -o MODEL saves a model with it"));
      }
    }
    arguments.exclude(ObjectiveOptions.ROW_WEIGHTS, InputOptions.WEIGHT_COLUMN);
    if (arguments.has(QUIET)) {
      console.status().disable();
    }
    Trace trace = arguments.has(TRACE) || arguments.has(PLOT) ? new Trace(console.status()) : null;
    Trainer trainer = trainer(arguments, console.status(), trace).withProgress(report);
    CrossValidation validation =
        folds ? SelectionOptions.crossValidation(trainer, arguments) : null;

    ReadOptions.Builder options = readOptions(arguments);
    BlasPreload.startIfUseful(arguments, options.build());
    report.startReading();
    DataSource source = InputOptions.source(arguments, DATA, console);
    Dataset data =
        TrainingOptions.prepare(InputOptions.read(source, options, console, trainer), arguments);
    report.startSolving(data);
    console.warn(trainer.checkLabels(data));
    Table.of(data).giveUpTexts();
    Model model =
        validation == null
            ? train(trainer, data, console)
            : select(
                trainer,
                SelectionOptions.holdingOut(validation, data, arguments, console),
                data,
                arguments,
                console,
                report);
    report.finishSolving(model);
    console.warn(report.warnings());

    boolean usable = model == null || isUsable(model, console);
    if (model != null && arguments.has(OUTPUT) && usable) {
      console.status().begin("Saving");
      try (Output output = Output.file(arguments.file(OUTPUT))) {
        model.write(output);
        output.commit();
      }
      report.saved(arguments.text(OUTPUT));
    }
    if (model != null && trace != null) {
      writeTrace(trace, model, arguments);
    }
    if (arguments.has(JSON)) {
      console.print(report.toJson().toLine());
    } else if (!arguments.has(QUIET)) {
      console.print(report.toText());
    }
    if (arguments.has(STRICT) && !report.converged()) {
      return ExitCode.NOT_CONVERGED;
    }
    return usable ? ExitCode.OK : ExitCode.FAILURE;
  }

  private static void checkOutputs(ParsedArguments arguments, boolean folds) throws IOException {
    if (!folds && !arguments.has(OUTPUT)) {
      throw new UsageException("say where to save the model, with -o MODEL");
    }
    for (Option option :
        List.of(
            SelectionOptions.FOLDS,
            SelectionOptions.SEARCH,
            SelectionOptions.VALIDATION,
            TuningOptions.TUNE,
            TuningOptions.APPROXIMATE,
            TuningOptions.CALIBRATE)) {
      arguments.exclude(option, TRACE, PLOT);
    }
    if (TuningOptions.learnsCuts(arguments)) {
      arguments.exclude(TuningOptions.THRESHOLDS, TRACE, PLOT);
    }

    List<Option> outputs = List.of(OUTPUT, TRACE, PLOT);
    for (Option output : outputs) {
      boolean standard = arguments.has(output) && arguments.text(output).equals("-");
      arguments.require(output, !standard, "a file, since standard output takes the summary");
    }
    List<Option> inputs = TrainingOptions.files();
    inputs.add(DATA);
    inputs.add(SelectionOptions.VALIDATION);
    Output.check(arguments, outputs, inputs);
  }

  private static Trainer trainer(
      ParsedArguments arguments, StatusLine status, @Nullable Trace trace) throws IOException {
    SolverOptions options = MethodOptions.solverOptions(arguments);
    if (trace != null || status.isEnabled()) {
      options = options.withMonitor(trace != null ? trace : status);
    }
    return TrainingOptions.trainer(arguments).withOptions(options);
  }

  private static ReadOptions.Builder readOptions(ParsedArguments arguments) {
    LabelType labels =
        ObjectiveOptions.loss(arguments).isClassification() ? LabelType.AUTO : LabelType.NUMBER;
    ReadOptions.Builder options =
        InputOptions.apply(arguments, ReadOptions.builder().labelType(labels).build());
    return arguments.has(SelectionOptions.GROUP_COLUMN)
        ? options.idColumn(arguments.text(SelectionOptions.GROUP_COLUMN))
        : options;
  }

  private static Model train(Trainer trainer, Dataset data, Console console) {
    console.status().begin("Training");
    return trainer.train(data);
  }

  /** Cross-validates, and returns a model if one is wanted or the folds shape it. */
  private @Nullable Model select(
      Trainer trainer,
      CrossValidation validation,
      Dataset data,
      ParsedArguments arguments,
      Console console,
      TrainingReport report) {
    if (arguments.has(TuningOptions.TUNE)) {
      console.status().begin("Tuning");
      TuningResult tuned = TuningOptions.tuner(Tuner.of(validation), arguments).tune(data);
      report.tuned(new TuningReport(tuned, syntax(), arguments));
      return tuned.model();
    }
    if (arguments.has(SelectionOptions.SEARCH)) {
      console.status().begin("Searching");
      SearchResult search = validation.search(data);
      report.searched(search);
      return search.model();
    }
    if (SelectionOptions.learnsFromFolds(arguments) && arguments.has(OUTPUT)) {
      console.status().begin("Tuning");
      SearchResult tuned = validation.train(data);
      report.validated(tuned.best());
      return tuned.model();
    }
    console.status().begin("Validating");
    Validation result = validation.evaluate(data);
    report.validated(result);
    return arguments.has(OUTPUT) ? train(trainer, data, console) : null;
  }

  /** A model on which the solver could not even begin must not replace an earlier one. */
  static boolean isUsable(Model model, Console console) {
    for (ProblemSummary problem : model.summary().orElseThrow().problems()) {
      if (problem.status() == Status.NUMERICAL_FAILURE
          && (problem.iterations() == 0 || !Double.isFinite(problem.objective()))) {
        console.error("training failed at its start, so no model was saved");
        return false;
      }
    }
    return true;
  }

  private static void writeTrace(Trace trace, Model model, ParsedArguments arguments)
      throws IOException {
    TrainingSummary summary = model.summary().orElseThrow();
    if (arguments.has(TRACE)) {
      try (Output output = Output.file(arguments.file(TRACE))) {
        trace.writeCsv(summary, output);
        output.commit();
      }
    }
    if (arguments.has(PLOT)) {
      String title = model.provenance().get("data") + ": " + TrainingReport.method(model);
      try (Output output = Output.file(arguments.file(PLOT))) {
        output.print(trace.plot(summary, title));
        output.commit();
      }
    }
  }
}
