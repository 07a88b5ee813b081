package io.dpgd.cli.internal.command;

import static io.dpgd.cli.internal.command.InputOptions.DATA;
import static io.dpgd.cli.internal.command.InputOptions.MODEL;

import io.dpgd.cli.internal.console.Console;
import io.dpgd.cli.internal.console.Json;
import io.dpgd.cli.internal.console.Output;
import io.dpgd.commands.internal.ExitCode;
import io.dpgd.commands.internal.Text;
import io.dpgd.commands.internal.options.MethodOptions;
import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.ParsedArguments;
import io.dpgd.commands.internal.options.Syntax;
import io.dpgd.models.Model;
import io.dpgd.models.Prediction;
import io.dpgd.models.PredictionHandler;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.ReadOptions;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code dpgd predict}. */
final class PredictCommand implements Command {
  private static final Option DECISION_VALUES =
      Option.flag("--decision-values", "Add each of the model's outputs.");
  private static final Option PROBABILITIES =
      Option.flag(
          "--probabilities",
          "Add each label's probability, if the model is logistic, softmax or calibrated.");
  private static final Option TOP =
      Option.value(
          "--top", "K", "Give the K best labels, each with its decision value or probability.");
  private static final Option WITH_HEADER =
      Option.flag("--with-header", "Start with a line that names the columns.");

  private static final Option JSON =
      Option.flag("--json", "Write JSON Lines: one object for each row.");

  private static final Option EXPLAIN =
      Option.value(
          "--explain",
          "K",
          "Add the K features that moved the answer most, with their contributions.");

  /** A CSV line has two cells for each. */
  private static final int MOST_EXPLAINED_IN_CSV = 10_000;

  @Override
  public Syntax syntax() {
    return new Syntax(
        "Write one prediction for each row, labelled or not.",
        List.of(MODEL, DATA),
        List.of(
            Syntax.Group.of(
                "Output",
                Output.OPTION,
                DECISION_VALUES,
                PROBABILITIES,
                TOP,
                EXPLAIN,
                WITH_HEADER,
                JSON),
            AnswerOptions.GROUP,
            InputOptions.group(InputOptions.ID_COLUMN, MethodOptions.THREADS)),
        """
        A line is a label, spelt as in the training data. With more columns, a header
        or an output named *.csv, lines are CSV.

        Examples:
          dpgd predict model.dpgd test.svm -o labels.txt
          echo "Loved it" | dpgd predict reviews.dpgd - --top 2 --probabilities
          tail -f log | dpgd predict alerts.dpgd - --format lines --min-probability 0.9
        """);
  }

  @Override
  public int run(ParsedArguments arguments, Console console) throws IOException {
    Output.check(arguments, List.of(Output.OPTION), List.of(MODEL, DATA));
    arguments.exclude(JSON, WITH_HEADER);
    Model model = AnswerOptions.model(arguments);
    boolean ruled =
        arguments.has(AnswerOptions.MIN_PROBABILITY) || arguments.has(AnswerOptions.MIN_LABELS);
    PredictionColumns columns =
        new PredictionColumns(
            model,
            arguments.integer(TOP, 1, 0),
            arguments.has(DECISION_VALUES),
            arguments.has(PROBABILITIES),
            ruled);
    ExplanationColumns explained =
        arguments.has(EXPLAIN) ? new ExplanationColumns(arguments.integer(EXPLAIN, 1)) : null;
    boolean json = arguments.has(JSON);
    if (explained != null && !json && explained.count() > MOST_EXPLAINED_IN_CSV) {
      throw ParsedArguments.invalid(
          EXPLAIN, arguments.text(EXPLAIN), "at most " + MOST_EXPLAINED_IN_CSV + " without --json");
    }
    boolean csv = isCsv(arguments);
    boolean terminal = Output.isTerminal(arguments, Output.OPTION, console);
    try (Output output = Output.of(arguments, Output.OPTION, console)) {
      if (arguments.has(WITH_HEADER)) {
        output.print(
            oneLine(
                (arguments.has(InputOptions.ID_COLUMN) ? "id," : "")
                    + columns.header()
                    + (explained == null ? "" : explained.header()),
                terminal));
      }
      DataSource source = InputOptions.source(arguments, DATA, console);
      ReadOptions.Builder options = InputOptions.apply(arguments, model.readOptions()).live(true);
      model.predict(
          source,
          InputOptions.showingProgress(options, console),
          new PredictionHandler() {
            @Override
            public void accept(Dataset batch, List<Prediction> predictions) throws IOException {
              console.warn(batch.warnings());
              List<String> ids = batch.ids().orElse(null);
              for (int row = 0; row < predictions.size(); row++) {
                output.print(
                    oneLine(
                        line(ids == null ? null : ids.get(row), predictions.get(row)), terminal));
              }
              output.flush();
            }

            private String line(@Nullable String id, Prediction prediction) throws IOException {
              if (json) {
                Json object = columns.json(id, prediction);
                return (explained == null
                        ? object
                        : object.put("explanations", explained.json(prediction, model.task())))
                    .toLine()
                    .strip();
              }
              return csv
                  ? columns.row(id, prediction)
                      + (explained == null ? "" : explained.row(prediction))
                  : prediction.toString();
            }

            @Override
            public void finished(List<String> warnings) {
              console.warn(warnings);
            }
          });
      output.commit();
    }
    return ExitCode.OK;
  }

  private static String oneLine(String text, boolean terminal) {
    return (terminal ? Text.printable(text) : Text.oneLine(text)) + "\n";
  }

  private static boolean isCsv(ParsedArguments arguments) {
    return Stream.of(
                InputOptions.ID_COLUMN, DECISION_VALUES, PROBABILITIES, TOP, EXPLAIN, WITH_HEADER)
            .anyMatch(arguments::has)
        || (arguments.has(Output.OPTION)
            && arguments.text(Output.OPTION).toLowerCase(Locale.ROOT).endsWith(".csv"));
  }
}
