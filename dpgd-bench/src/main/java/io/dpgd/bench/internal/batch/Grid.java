package io.dpgd.bench.internal.batch;

import static io.dpgd.commands.internal.options.MethodOptions.BACKEND;
import static io.dpgd.commands.internal.options.MethodOptions.PRECONDITIONER;
import static io.dpgd.commands.internal.options.MethodOptions.THREADS;

import io.dpgd.commands.internal.options.MethodOptions;
import io.dpgd.commands.internal.options.ObjectiveOptions;
import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.ParsedArguments;
import io.dpgd.commands.internal.options.TrainingOptions;
import io.dpgd.commands.internal.options.TuningOptions;
import io.dpgd.commands.internal.options.UsageException;
import io.dpgd.core.SolverOptions;
import io.dpgd.losses.Backend;
import io.dpgd.losses.Loss;
import io.dpgd.losses.internal.loss.LossKind;
import io.dpgd.models.Thresholds;
import io.dpgd.models.Trainer;
import io.dpgd.models.internal.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Every combination of the values given to the training options. */
final class Grid {
  /** A point of the grid, as options, in words and as a trainer. */
  record Cell(ParsedArguments arguments, Map<String, Object> settings, Trainer trainer) {
    Backend backend() {
      return arguments.has(BACKEND) ? arguments.choice(BACKEND, Backend.values()) : Backend.AUTO;
    }
  }

  private Grid() {}

  /** Builds all the cells, so that a bad value is refused before any work. */
  static List<Cell> cells(ParsedArguments given) throws IOException {
    List<ParsedArguments> points = List.of(given);
    for (Option axis : axes(given)) {
      // The commas of normal,A,B do not end a value.
      String comma = axis.choices().isEmpty() ? "," : ",(?![-+.\\d])";
      List<String> values =
          given.all(axis).stream()
              .flatMap(list -> Stream.of(list.replaceFirst(",+$", "").split(comma, -1)))
              .toList();
      points = points.stream().flatMap(at -> values.stream().map(v -> at.with(axis, v))).toList();
    }
    List<Cell> cells = new ArrayList<>();
    List<UsageException.NoEffect> dropped = new ArrayList<>();
    for (ParsedArguments point : points) {
      cells.add(cell(point, dropped));
    }
    for (UsageException.NoEffect refusal : dropped) {
      // A baseline may be run with the command line of the methods that it is compared with.
      if (!refusal.option.equals(PRECONDITIONER)
          && cells.stream().noneMatch(cell -> cell.arguments.has(refusal.option))) {
        throw refusal;
      }
    }
    return cells;
  }

  /**
   * Returns the cells, each classifier followed by its twin with per-label thresholds unless some
   * are given, and each cell by its twin with {@code --tune}.
   */
  static List<Cell> withTunedTwins(List<Cell> cells) throws IOException {
    List<Cell> all = new ArrayList<>();

    for (Cell cell : cells) {
      ParsedArguments plain = cell.arguments.without(TuningOptions.TUNE);
      Loss loss = ObjectiveOptions.loss(plain);
      all.add(cell(plain, new ArrayList<>()));
      if (!plain.has(TuningOptions.THRESHOLDS) && loss.isClassification()) {
        all.add(
            cell(
                plain.with(TuningOptions.THRESHOLDS, Words.id(Thresholds.PER_LABEL)),
                new ArrayList<>()));
      }
      all.add(cell(cell.arguments.with(TuningOptions.TUNE, ""), new ArrayList<>()));
    }
    return all;
  }

  /** Returns the options that take lists, the one that varies most slowly first. */
  private static Set<Option> axes(ParsedArguments given) {
    Set<Option> axes = new LinkedHashSet<>(List.of(ObjectiveOptions.LOSS));
    axes.addAll(ObjectiveOptions.LOSS_PARAMETERS);
    axes.addAll(MethodOptions.GROUP.options());
    axes.addAll(TrainingOptions.all());
    axes.removeIf(axis -> !given.has(axis) || axis.kind() != Option.Kind.VALUE || axis.namesFile());
    axes.remove(THREADS);
    return axes;
  }

  /** Leaves out the options that have no effect at this point. */
  private static Cell cell(ParsedArguments point, List<UsageException.NoEffect> dropped)
      throws IOException {
    try {
      point.require(
          TuningOptions.METRIC,
          TuningOptions.learnsCuts(point) || point.has(TuningOptions.TUNE),
          "--thresholds or --tune");
      Trainer trainer = TrainingOptions.trainer(point);
      return new Cell(point, settings(point), trainer);
    } catch (UsageException.NoEffect refusal) {
      dropped.add(refusal);
      return cell(point.without(refusal.option), dropped);
    }
  }

  /** Returns what an option is called in the results. */
  static String key(Option option) {
    return switch (option.name()) {
      case "--cost" -> "c";
      case "--tol" -> "tolerance";
      default ->
          Pattern.compile("-(.)")
              .matcher(option.name().substring(2))
              .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    };
  }

  /** A job's ID follows from these, so a new option appears only where it is given. */
  private static Map<String, Object> settings(ParsedArguments point) {
    Map<String, Object> settings = new HashMap<>();
    settings.put(
        "preconditioner",
        MethodOptions.takesPreconditioner(MethodOptions.solverName(point))
            ? "normal-1"
            : "euclidean");
    for (Option option : TrainingOptions.all()) {
      if (point.has(option)) {
        settings.put(key(option), value(option, point));
      }
    }
    Loss loss = ObjectiveOptions.loss(point);
    settings.put("loss", loss.name());
    if (ObjectiveOptions.parameterName(LossKind.of(loss)).equals("power")) {
      settings.put("power", loss.parameter());
    }
    if (ObjectiveOptions.penalty(point) == null) {
      settings.put("c", ObjectiveOptions.cost(point));
    }
    SolverOptions options = MethodOptions.solverOptions(point);
    settings.put("intercept", Words.id(ObjectiveOptions.intercept(point)));
    settings.putIfAbsent("backend", Words.id(Backend.AUTO));
    settings.put("solver", MethodOptions.solverName(point));
    settings.put("tolerance", options.tolerance());
    settings.put("maxIterations", options.maxIterations());
    settings.put("threads", point.integer(THREADS, 1, Runtime.getRuntime().availableProcessors()));
    return settings;
  }

  private static Object value(Option option, ParsedArguments point) {
    if (option.kind() != Option.Kind.VALUE) {
      return option.kind() == Option.Kind.FLAG ? "yes" : String.join(" ", point.all(option));
    }
    String text = point.text(option);
    try {
      return option.namesFile() ? text : (Object) point.number(option);
    } catch (UsageException notANumber) {
      return text.toLowerCase(Locale.ROOT);
    }
  }
}
