package io.dpgd.cli.internal.command;

import io.dpgd.cli.internal.console.Json;
import io.dpgd.commands.internal.Text;
import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.ParsedArguments;
import io.dpgd.commands.internal.options.Syntax;
import io.dpgd.commands.internal.options.TuningOptions;
import io.dpgd.models.TuningResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What {@code train --tune} tried, and the plain command that trains its winner. */
final class TuningReport {
  final TuningResult result;
  private final List<String> command = new ArrayList<>(List.of("dpgd", "train"));

  TuningReport(TuningResult result, Syntax syntax, ParsedArguments given) {
    this.result = result;
    List<String> flags = result.best().map(TuningResult.Trial::flags).orElse(List.of());
    boolean cuts =
        TuningOptions.learnsCuts(given) || flags.contains(TuningOptions.THRESHOLDS.name());
    ParsedArguments plain = given.without(TuningOptions.TUNE).without(TuningOptions.TUNE_SECONDS);
    plain = cuts ? plain : plain.without(TuningOptions.METRIC);
    if (!cuts && !given.has(TuningOptions.CALIBRATE)) {
      plain = withoutFolds(plain);
    }
    String data = given.text(InputOptions.DATA);
    command.add(data.length() > 1 && data.startsWith("-") ? "./" + data : data);
    for (Option option : Syntax.options(syntax.groups())) {
      for (String value : plain.all(option)) {
        command.add(option.names().get(0));
        command.addAll(option.kind() == Option.Kind.FLAG ? List.of() : List.of(value));
      }
    }
    command.addAll(flags);
    if (given.has(SelectionOptions.GROUP_COLUMN) && !plain.has(SelectionOptions.GROUP_COLUMN)) {
      command.addAll(
          List.of(InputOptions.IGNORE_COLUMN.name(), given.text(SelectionOptions.GROUP_COLUMN)));
    }
    if (!given.has(TrainCommand.OUTPUT)) {
      command.addAll(List.of("-o", "model.dpgd"));
    }
  }

  private static ParsedArguments withoutFolds(ParsedArguments arguments) {
    ParsedArguments fewer = arguments;
    for (Option option : SelectionOptions.GROUP.options()) {
      fewer = fewer.without(option);
    }
    return fewer;
  }

  String command() {
    return Text.commandLine(command);
  }

  String table() {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("Tried", "Folds", result.metric().id())));
    for (TuningResult.Trial trial : result.trials()) {
      rows.add(
          List.of(
              trial.flags().isEmpty() ? "(as given)" : String.join(" ", trial.flags()),
              Integer.toString(trial.folds()),
              Text.significant(result.metric().of(trial.evaluation()), 4),
              result.best().equals(Optional.of(trial)) ? "chosen" : ""));
    }
    return Text.table(rows, 1);
  }

  Json toJson() {
    Json json = new Json().put("metric", result.metric().id()).put("command", command());
    result.best().ifPresent(best -> json.put("best", describe(best)));
    return json.put("trials", result.trials().stream().map(this::describe).toList());
  }

  private Json describe(TuningResult.Trial trial) {
    return new Json()
        .put("flags", trial.flags())
        .put("folds", trial.folds())
        .put("score", result.metric().of(trial.evaluation()))
        .putAll(EvaluationReport.headlineJson(trial.evaluation()));
  }
}
