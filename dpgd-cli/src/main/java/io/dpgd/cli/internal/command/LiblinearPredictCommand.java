package io.dpgd.cli.internal.command;

import static io.dpgd.cli.internal.command.InputOptions.MODEL;
import static io.dpgd.cli.internal.command.LiblinearData.DATA;
import static io.dpgd.cli.internal.command.LiblinearTrainCommand.QUIET;

import io.dpgd.cli.internal.console.Console;
import io.dpgd.cli.internal.console.Output;
import io.dpgd.commands.internal.ExitCode;
import io.dpgd.commands.internal.Text;
import io.dpgd.commands.internal.options.MethodOptions;
import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.ParsedArguments;
import io.dpgd.commands.internal.options.Syntax;
import io.dpgd.models.Evaluation;
import io.dpgd.models.Evaluator;
import io.dpgd.models.Model;
import io.dpgd.models.Prediction;
import io.dpgd.models.Task;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** {@code dpgd liblinear-predict}. */
final class LiblinearPredictCommand implements Command {
  private static final int EXACT_DIGITS = 17;

  private static final Option OUTPUT = Option.operand("OUTPUT", "Gets one prediction a line.");
  private static final Option PROBABILITIES =
      Option.value("-b", "0|1", "1 adds probabilities; logistic regression only. Default: 0.");

  @Override
  public Syntax syntax() {
    return new Syntax(
        "Predict with LIBLINEAR's flags and output formats.",
        List.of(DATA, MODEL, OUTPUT),
        List.of(Syntax.Group.of("Options", PROBABILITIES, QUIET, MethodOptions.THREADS)),
        """
        Example:
          dpgd liblinear-predict -b 1 test.svm train.model labels.txt
        """);
  }

  @Override
  public int run(ParsedArguments arguments, Console console) throws IOException {
    boolean probabilities = arguments.has(PROBABILITIES) && arguments.integer(PROBABILITIES, 0) > 0;
    Output.check(arguments, List.of(OUTPUT), List.of(DATA, MODEL));
    Model model = InputOptions.loadModel(arguments);
    if (probabilities) {
      PredictionColumns.requireProbabilities(model);
    }
    if (arguments.has(QUIET)) {
      console.status().disable();
    }
    // Only a model of dpgd's can know feature 0.
    boolean countsFromOne =
        model.schema().kind() == Schema.Kind.SPARSE && !LiblinearData.usesFeatureZero(model);
    Evaluator evaluator = model.evaluator();
    AtomicBoolean anyRows = new AtomicBoolean();
    try (Output output = Output.of(arguments, OUTPUT, console)) {
      if (probabilities) {
        output.print(Text.oneLine("labels " + String.join(" ", model.labels())) + "\n");
      }
      InputOptions.stream(
          InputOptions.source(arguments, DATA, console),
          // LIBLINEAR accepts an empty file, and scripts that split their data rely on that.
          InputOptions.apply(arguments, model.readOptions()).allowNoRows(true),
          console,
          batch -> {
            anyRows.set(true);
            if (countsFromOne && batch.kind() == Schema.Kind.SPARSE) {
              LiblinearData.requireCountsFromOne(batch);
            }
            for (Prediction prediction : evaluator.addAndPredict(batch)) {
              output.print(line(prediction, model.task(), probabilities));
            }
          });
      output.commit();
    }
    if (!arguments.has(QUIET)) {
      if (anyRows.get()) {
        Evaluation evaluation = evaluator.result();
        console.warn(evaluation.warnings());
        console.print(score(evaluation));
      } else {
        console.print(
            model.task() == Task.REGRESSION ? errors(Double.NaN, Double.NaN) : accuracy(0, 0));
      }
    }
    return ExitCode.OK;
  }

  private static String line(Prediction prediction, Task task, boolean probabilities) {
    if (task == Task.REGRESSION) {
      return Text.significant(prediction.value(), EXACT_DIGITS) + "\n";
    }
    StringBuilder line = new StringBuilder(Text.oneLine(prediction.toString()));
    if (probabilities) {
      for (double probability : prediction.probabilities()) {
        line.append(' ').append(Text.brief(probability));
      }
    }
    return line.append('\n').toString();
  }

  private static String score(Evaluation evaluation) {
    return evaluation.task() == Task.REGRESSION
        ? errors(evaluation.meanSquaredError(), evaluation.squaredCorrelation())
        : accuracy(evaluation.correct(), evaluation.rows());
  }

  private static String errors(double squared, double correlation) {
    return ("Mean squared error = " + Text.brief(squared) + " (regression)\n")
        + ("Squared correlation coefficient = " + Text.brief(correlation) + " (regression)\n");
  }

  private static String accuracy(long correct, long rows) {
    return "Accuracy = "
        + Text.brief(100 * ((double) correct / rows))
        + "% ("
        + correct
        + "/"
        + rows
        + ")\n";
  }
}
