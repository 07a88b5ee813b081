package io.dpgd.spark.internal.submit;

import io.dpgd.commands.internal.ExitCode;
import io.dpgd.commands.internal.options.Arguments;
import io.dpgd.commands.internal.options.MethodOptions;
import io.dpgd.commands.internal.options.ObjectiveOptions;
import io.dpgd.commands.internal.options.Syntax;
import io.dpgd.commands.internal.options.TrainingFlags;
import io.dpgd.commands.internal.options.TrainingOptions;
import io.dpgd.commands.internal.options.UsageException;
import io.dpgd.losses.internal.Formulation;
import io.dpgd.models.Model;
import io.dpgd.models.TrainingSummary;
import io.dpgd.spark.internal.driver.Fit;
import io.dpgd.spark.internal.driver.FitSettings;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The main class of the submit jar. Its options and defaults are those of {@code dpgd train}. */
@Command(
    name = "spark-submit dpgd-spark-submit.jar",
    description = "Trains a linear model on Spark, and writes an ordinary dpgd model file.",
    sortOptions = false,
    abbreviateSynopsis = true)
@SuppressWarnings("NullAway.Init") // Picocli fills in the fields.
public final class TrainCommand implements Callable<Integer> {
  /** The training options that a distributed fit honours. Any other is refused. */
  private static final Syntax.Group SUPPORTED =
      Syntax.Group.of(
          "Training, as in dpgd train",
          ObjectiveOptions.LOSS,
          ObjectiveOptions.COST,
          ObjectiveOptions.LAMBDA,
          ObjectiveOptions.PENALTY,
          ObjectiveOptions.CAUCHY_WEIGHT,
          ObjectiveOptions.CAUCHY_SCALE,
          ObjectiveOptions.INTERCEPT,
          ObjectiveOptions.BIAS,
          MethodOptions.SOLVER,
          MethodOptions.PRECONDITIONER,
          MethodOptions.TOLERANCE,
          MethodOptions.MAX_ITERATIONS,
          MethodOptions.TIME_LIMIT,
          MethodOptions.FIRST_STEP);

  static {
    SUPPORTED.options().addAll(1, ObjectiveOptions.LOSS_PARAMETERS);
  }

  private final TrainingFlags flags = new TrainingFlags();

  @Spec CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "DATA",
      description = "LIBSVM or Parquet files, directories or patterns.")
  List<String> data;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write.")
  String output;

  @Option(names = "--strict", description = "Exit with 3 if training does not converge.")
  boolean strict;

  @Option(names = "--features-column", paramLabel = "NAME", description = "Default: features.")
  @Nullable String features;

  @Option(names = "--label-column", paramLabel = "NAME", description = "Default: label.")
  @Nullable String label;

  @Option(names = "--weight-column", paramLabel = "NAME", description = "Default: none.")
  @Nullable String weight;

  @Option(names = "--partitions", paramLabel = "N", description = "Best is one for each core.")
  int partitions;

  @Option(names = "--aggregation-depth", paramLabel = "N", description = "Default: 2.")
  int depth = 2;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public static void main(String[] arguments) {
    int status = commandLine().execute(arguments);
    SparkSession.getDefaultSession().foreach(TrainCommand::stop);
    // On YARN, even an exit with 0 would mark the application as failed.
    if (status != 0) {
      System.exit(status);
    }
  }

  private static SparkSession stop(SparkSession session) {
    session.stop();
    return session;
  }

  static CommandLine commandLine() {
    TrainCommand train = new TrainCommand();
    CommandSpec spec = CommandSpec.forAnnotatedObject(train);
    train.flags.addTo(spec, List.of(SUPPORTED));
    return new CommandLine(spec)
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (!(failure instanceof IllegalArgumentException
                  || failure instanceof IOException)) {
                throw failure;
              }
              command.getErr().println("dpgd: " + failure.getMessage());
              return failure instanceof IOException ? ExitCode.FAILURE : ExitCode.BAD_INPUT;
            });
  }

  @Override
  public Integer call() throws IOException {
    FitSettings settings = settings();
    SparkSession spark =
        SparkSession.builder()
            .config(new SparkConf().setIfMissing("spark.app.name", "dpgd"))
            .getOrCreate();
    Storage storage = new Storage(spark.sparkContext().hadoopConfiguration());
    List<FileStatus> files = storage.list(data);
    storage.checkWritable(new Path(output), files);
    TrainingData training = read(spark, storage, files, settings.loss().isClassification());
    Fit fit = Fit.run(training.rows(), training.columns(), training.labels().size(), settings);
    Model model = fit.model(training.labels());
    storage.save(model, new Path(output));

    TrainingSummary summary = model.summary().orElseThrow();
    summary.warnings().forEach(text -> spec.commandLine().getErr().println("warning: " + text));
    spec.commandLine().getOut().println(summary + "; " + fit.jobs() + " jobs; wrote " + output);
    return strict && !summary.converged() ? ExitCode.NOT_CONVERGED : ExitCode.OK;
  }

  private FitSettings settings() {
    Arguments given = flags.arguments();
    for (var option : TrainingOptions.all()) {
      if (given.has(option) && !SUPPORTED.options().contains(option)) {
        throw new UsageException(option.name() + " is not supported on Spark; use dpgd train");
      }
    }
    if (partitions < 0) {
      throw new IllegalArgumentException("--partitions must be positive, but is " + partitions);
    }
    FitSettings.requireSupported(ObjectiveOptions.loss(given), ObjectiveOptions.penaltyKind(given));
    return new FitSettings(
        ObjectiveOptions.loss(given),
        ObjectiveOptions.cost(given),
        ObjectiveOptions.penalty(given),
        Formulation.overRows(ObjectiveOptions.intercept(given), ObjectiveOptions.bias(given)),
        MethodOptions.solver(given),
        MethodOptions.solverOptions(given),
        depth);
  }

  private TrainingData read(
      SparkSession spark, Storage storage, List<FileStatus> files, boolean classification)
      throws IOException {
    if (storage.isParquet(files.get(0))) {
      Fit.Columns columns =
          new Fit.Columns(
              features == null ? "features" : features, label == null ? "label" : label, weight);
      return ParquetInput.read(spark, data, columns, classification, partitions);
    }
    if (features != null || label != null || weight != null) {
      throw new IllegalArgumentException("a column is named, but LIBSVM files have no columns");
    }
    return LibsvmInput.read(spark, files, classification, partitions);
  }
}
