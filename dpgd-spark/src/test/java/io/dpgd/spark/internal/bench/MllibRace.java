package io.dpgd.spark.internal.bench;

import io.dpgd.spark.DpgdClassificationModel;
import io.dpgd.spark.DpgdClassifier;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.internal.kernel.Kernels;
import io.dpgd.sparse.io.DataReader;
import io.dpgd.sparse.io.Labels;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Times dpgd against MLlib's LogisticRegression, to one relative gap on one objective. Arguments: a
 * LIBSVM file, then optionally "binary" or "multinomial" and the seconds that one MLlib fit may
 * take.
 *
 * <p>MLlib is stopped at the very first iteration that reaches the gap, which no tolerance could
 * better. If it runs out of time first, speed-ups are lower bounds. dpgd runs both that way and
 * with its default stopping rule.
 */
public final class MllibRace {
  private static final double GAP = 1e-4;

  @SuppressWarnings("ArrayRecordComponent")
  private record Fitted(Matrix weights, Vector intercepts, double[] history) {}

  private record Lap(double seconds, Fitted fitted, double gap, Traffic traffic) {
    int iterations() {
      return fitted.history.length - 1;
    }
  }

  private final SparkSession spark;
  private final Dataset<Row> frame;
  private final LogisticObjective objective;
  private final double lambda;
  private final boolean binary;

  private MllibRace(SparkSession spark, CsrMatrix rows, int[] classes, boolean binary) {
    this.spark = spark;
    this.binary = binary;
    lambda = 1.0 / rows.rows();
    objective = new LogisticObjective(rows, classes, lambda);
    List<Row> list = new ArrayList<>();
    for (int row = 0; row < rows.rows(); row++) {
      Vector features = Vectors.sparse(rows.columns(), rows.rowIndices(row), rows.rowValues(row));
      list.add(RowFactory.create(features, (double) classes[row]));
    }
    StructType schema =
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("label", DataTypes.DoubleType);
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    // Without the checkpoint, every task of either side would carry its rows along.
    frame = spark.createDataFrame(context.parallelize(list), schema).localCheckpoint();
  }

  public static void main(String[] arguments) throws IOException, TimeoutException {
    var data = DataReader.read(Path.of(arguments[0]));
    List<String> tasks =
        arguments.length > 1 ? List.of(arguments[1]) : List.of("binary", "multinomial");
    double budget = arguments.length > 2 ? Double.parseDouble(arguments[2]) : 60;
    SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "ERROR")
            .getOrCreate();
    try {
      System.out.printf(
          "%s: Spark %s, %d cores and partitions, %s kernels, gap %s%n",
          arguments[0],
          spark.version(),
          spark.sparkContext().defaultParallelism(),
          Kernels.best().name(),
          GAP);
      for (String task : tasks) {
        boolean binary = task.equals("binary");
        new MllibRace(spark, data.matrix().toCsr(), classes(data.labels(), binary), binary)
            .race(binary ? 7 : 3, budget);
      }
    } finally {
      spark.stop();
    }
  }

  /** The binary problem is the most frequent class against the rest. */
  private static int[] classes(Labels labels, boolean binary) {
    int[] ids = IntStream.range(0, labels.rows()).map(labels::id).toArray();
    int[] counts = new int[labels.names().size()];
    Arrays.stream(ids).forEach(id -> counts[id]++);
    int top =
        IntStream.range(0, counts.length)
            .boxed()
            .max(Comparator.comparingInt(id -> counts[id]))
            .orElseThrow();
    return binary ? Arrays.stream(ids).map(id -> id == top ? 1 : 0).toArray() : ids;
  }

  private void race(int rounds, double budget) throws TimeoutException {
    // These fits also warm up both sides.
    Fitted best = fit(dpgd().setTol(1e-6));
    double optimum = objective.at(best.weights, best.intercepts);
    int ours = firstWithinGap(best, optimum);
    Lap search = searchMllib(optimum, budget);
    int theirs = firstWithinGap(search.fitted, optimum);

    List<Lap> rival = new ArrayList<>();
    List<Lap> stopped = new ArrayList<>();
    List<Lap> unaided = new ArrayList<>();
    double spent = 0;
    for (int round = 0; round < rounds; round++) {
      if (theirs >= 0 && spent < budget / 2) {
        rival.add(time(() -> fit(mllib().setMaxIter(theirs)), optimum));
        spent += rival.get(round).seconds;
      }
      stopped.add(time(() -> fit(dpgd().setTol(0).setMaxIter(ours)), optimum));
      unaided.add(time(() -> fit(dpgd()), optimum));
    }
    System.out.printf(
        Locale.ROOT, "%n%s, optimum %.10f%n", binary ? "binary" : "multinomial", optimum);
    System.out.println(
        "                          runs  median s (range)     speed-up  gap      iterations"
            + "  jobs  jobs/it  MB out/it  MB back/it");
    double rivalSeconds = median(theirs < 0 ? List.of(search) : rival).seconds;
    if (theirs < 0) {
      report("MLlib, out of time", List.of(search), rivalSeconds);
    } else {
      report("MLlib, stopped at the gap", rival, rivalSeconds);
    }
    report("dpgd, stopped at the gap", stopped, rivalSeconds);
    report("dpgd, default stopping", unaided, rivalSeconds);
  }

  /** Gives MLlib ever more iterations, until it reaches the gap or a fit fills the budget. */
  private Lap searchMllib(double optimum, double budget) throws TimeoutException {
    for (int limit = 6; ; ) {
      int iterations = limit;
      Lap lap = time(() -> fit(mllib().setMaxIter(iterations)), optimum);
      System.out.printf(
          Locale.ROOT,
          "MLlib: gap %.1e after %d iterations, %.1f s%n",
          lap.gap,
          limit,
          lap.seconds);
      if (lap.gap <= GAP || lap.seconds > budget / 2 || lap.iterations() < limit) {
        return lap;
      }
      limit = (int) (limit * Math.min(10, budget / lap.seconds));
    }
  }

  private static int firstWithinGap(Fitted fitted, double optimum) {
    return IntStream.range(0, fitted.history.length)
        .filter(iteration -> fitted.history[iteration] <= optimum * (1 + GAP))
        .findFirst()
        .orElse(-1);
  }

  private Lap time(Supplier<Fitted> side, double optimum) throws TimeoutException {
    System.gc();
    Traffic traffic = new Traffic(spark.sparkContext());
    long began = System.nanoTime();
    Fitted fitted = side.get();
    double seconds = (System.nanoTime() - began) / 1e9;
    traffic.stop();
    double gap = objective.at(fitted.weights, fitted.intercepts) / optimum - 1;
    return new Lap(seconds, fitted, gap, traffic);
  }

  private static Lap median(List<Lap> laps) {
    return laps.stream()
        .sorted(Comparator.comparingDouble(Lap::seconds))
        .toList()
        .get((laps.size() - 1) / 2);
  }

  private static void report(String side, List<Lap> laps, double rivalSeconds) {
    var range = laps.stream().mapToDouble(Lap::seconds).summaryStatistics();
    Lap lap = median(laps);
    System.out.printf(
        Locale.ROOT,
        "%-26s %3d  %6.2f (%5.2f-%5.2f)  %6.1f   %8.1e  %9d  %4d  %7.2f  %9.2f  %10.2f%s%n",
        side,
        laps.size(),
        lap.seconds,
        range.getMin(),
        range.getMax(),
        rivalSeconds / lap.seconds,
        lap.gap,
        lap.iterations(),
        lap.traffic.jobs(),
        (double) lap.traffic.jobs() / lap.iterations(),
        lap.traffic.broadcastBytes() / 1e6 / lap.iterations(),
        lap.traffic.resultBytes() / 1e6 / lap.iterations(),
        lap.gap <= GAP ? "" : "  short of the gap");
  }

  private DpgdClassifier dpgd() {
    return new DpgdClassifier()
        .setLoss(binary ? "logistic" : "softmax")
        .setInterceptMode("free")
        .setRegParam(lambda);
  }

  private LogisticRegression mllib() {
    return new LogisticRegression()
        .setFamily(binary ? "binomial" : "multinomial")
        .setStandardization(false)
        .setTol(0)
        .setRegParam(lambda);
  }

  private Fitted fit(DpgdClassifier classifier) {
    DpgdClassificationModel model = classifier.fit(frame);
    return new Fitted(
        model.coefficientMatrix(), model.interceptVector(), model.summary().objectiveHistory());
  }

  private Fitted fit(LogisticRegression regression) {
    LogisticRegressionModel model = regression.fit(frame);
    return new Fitted(
        model.coefficientMatrix(), model.interceptVector(), model.summary().objectiveHistory());
  }
}
