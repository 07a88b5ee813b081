package io.dpgd.spark.internal.driver;

import static io.dpgd.spark.internal.executor.Layout.refusal;

import io.dpgd.core.Result;
import io.dpgd.core.internal.driver.MethodKind;
import io.dpgd.models.Model;
import io.dpgd.models.ModelBuilder;
import io.dpgd.models.Task;
import io.dpgd.models.internal.Words;
import io.dpgd.spark.internal.executor.Census;
import io.dpgd.spark.internal.executor.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.jspecify.annotations.Nullable;

/** One distributed fit, from data frame to model. */
public final class Fit {
  /** Names the columns to train on. */
  public record InputColumns(String features, String label, @Nullable String weight) {}

  private final Plan plan;
  private final List<Lockstep.Solved> solved;
  private final int jobs;

  private Fit(Plan plan, List<Lockstep.Solved> solved, int jobs) {
    this.plan = plan;
    this.solved = solved;
    this.jobs = jobs;
  }

  /**
   * Trains, and releases whatever it cached or broadcast.
   *
   * @param declaredClasses the number of classes, or 0 to go by the highest label
   * @throws IllegalArgumentException naming the column and the cause, if the rows are unusable
   */
  public static Fit run(
      Dataset<?> data, InputColumns columns, int declaredClasses, FitSettings settings) {
    checkTypes(data, columns);
    Layout layout =
        new Layout(
            columns.features,
            columns.label,
            columns.weight,
            settings.loss().isClassification(),
            settings.formulation());
    boolean interrupted = false;
    try (CachedRows rows = new CachedRows(data, layout, settings.depth());
        Outbox outbox = new Outbox(rows.context())) {
      try {
        Census census = takeCensus(rows, layout);
        int classes = layout.classes() ? classes(census, layout.label(), declaredClasses) : 0;
        Plan plan = new Plan(settings, census, classes);
        Cluster cluster = new Cluster(rows, outbox, plan);
        List<Lockstep.Solved> solved = Lockstep.solve(cluster, plan);
        if (!Thread.currentThread().isInterrupted()) {
          return new Fit(plan, solved, rows.jobs());
        }
      } catch (Exception e) {
        // Any of Spark's waits can throw this undeclared, and clears the flag as it does.
        interrupted = e instanceof InterruptedException;
        if (!interrupted) {
          throw e;
        }
      } finally {
        // Releasing caches waits too, so the flag stays clear until that is done.
        interrupted |= Thread.interrupted();
      }
      throw new CancellationException("the fit was interrupted");
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Returns a column's type, or throws an exception that lists the columns there are. */
  public static DataType typeOf(Dataset<?> data, String column) {
    try {
      return data.select(column).schema().fields()[0].dataType();
    } catch (Exception e) {
      // Spark's AnalysisException is checked, but not declared.
      String others = "does not exist; the columns are " + Arrays.toString(data.columns());
      throw new IllegalArgumentException(Layout.fault(column, others), e);
    }
  }

  private static void checkTypes(Dataset<?> data, InputColumns columns) {
    DataType type = typeOf(data, columns.features);
    if (!type.equals(SQLDataTypes.VectorType())) {
      throw refusal(
          columns.features,
          "must hold org.apache.spark.ml.linalg vectors, but holds " + type.simpleString());
    }
    for (String column : Arrays.asList(columns.label, columns.weight)) {
      if (column != null && !(typeOf(data, column) instanceof NumericType)) {
        throw refusal(column, "must be numeric, but holds " + typeOf(data, column).simpleString());
      }
    }
  }

  private static Census takeCensus(CachedRows rows, Layout layout) {
    Census.Taker taker = new Census.Taker(layout);
    List<Census> parts = rows.tally(taker, Double.POSITIVE_INFINITY);
    if (parts.isEmpty()) {
      throw new IllegalArgumentException("there are no rows to train on");
    }
    Census census = taker.sum(parts);
    if (census.fault() != null) {
      throw new IllegalArgumentException(census.fault());
    }
    if (layout.weight() != null && !(census.weight() > 0 && Double.isFinite(census.weight()))) {
      throw refusal(
          layout.weight(), "sums to " + census.weight() + "; the sum must be positive and finite");
    }
    return census;
  }

  private static int classes(Census census, String column, int declared) {
    int highest = (int) census.highestLabel();
    if (census.lowestLabel() == highest) {
      throw refusal(column, "holds a single class, and a classifier needs at least two");
    }
    if (declared > 0 && highest >= declared) {
      throw refusal(
          column, "holds " + highest + ", but its metadata declares " + declared + " classes");
    }
    return Math.max(declared, highest + 1);
  }

  /** Returns the model, with class numbers as its labels. */
  public Model model() {
    return model(IntStream.range(0, plan.classes).mapToObj(Integer::toString).toList());
  }

  /** Returns the model, given the name of each class in the order of their numbers. */
  public Model model(List<String> labels) {
    FitSettings settings = plan.settings;
    List<Result> results = solved.stream().map(Lockstep.Solved::result).toList();
    ModelBuilder builder =
        Model.builder(plan.task, settings.loss())
            .labels(plan.task == Task.BINARY ? List.of(labels.get(1), labels.get(0)) : labels)
            .results(results, "spark");
    Census census = plan.census;
    int features = census.features();
    double bias = settings.formulation().bias();
    for (Result result : results) {
      double[] point = result.point();
      for (int start = 0; start < point.length; start += plan.width) {
        double intercept = plan.width > features ? bias * point[start + features] : 0;
        builder.addOutput(Arrays.copyOfRange(point, start, start + features), intercept);
      }
    }
    if (settings.penalty() == null) {
      builder.provenance("c", Double.toString(settings.c()));
    }
    if (plan.width > features) {
      builder.provenance("bias", Double.toString(bias));
    }
    return builder
        .provenance("penalty", plan.penalty.toString())
        .provenance("intercept", Words.id(settings.formulation().intercept()))
        .provenance("solver", MethodKind.resolve(settings.solver()).id())
        .provenance("tolerance", Double.toString(settings.options().tolerance()))
        .provenance("maxIterations", Integer.toString(settings.options().maxIterations()))
        .provenance("rows", Long.toString(census.rows()))
        .provenance("nonzeros", Long.toString(census.nonzeros()))
        .build();
  }

  /** Returns the sum of the problems' objectives, each held at its last value once it ends. */
  public double[] objectiveHistory() {
    double[] sums = new double[solved.stream().mapToInt(s -> s.history().size()).max().orElse(0)];
    for (Lockstep.Solved problem : solved) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += problem.history().getDouble(Math.min(i, problem.history().size() - 1));
      }
    }
    return sums;
  }

  public int jobs() {
    return jobs;
  }
}
