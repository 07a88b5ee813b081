package io.dpgd.spark.internal.submit;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import io.dpgd.spark.internal.driver.Fit;
import io.dpgd.spark.internal.executor.Layout;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** Parquet files with a column of vectors, and labels of any simple type. */
final class ParquetInput {
  private static final String SKIPPED =
      "Spark does not read a Parquet file whose name starts with _ or . or one that lies beside"
          + " partition directories; rename or move such a file.";

  private ParquetInput() {}

  /** Reads the paths; {@code partitions} is 0 to keep Spark's own number. */
  static TrainingData read(
      SparkSession spark,
      InputFiles input,
      Fit.InputColumns columns,
      boolean classification,
      int partitions) {
    Dataset<Row> rows = open(spark, input);
    Dataset<Row> spread = partitions > 0 ? rows.repartition(partitions) : rows;
    if (!classification) {
      return new TrainingData(spread, columns, List.of());
    }
    Classes classes = classes(rows, columns.label());
    Column number =
        udf((UDF1<String, Double>) classes::number, DataTypes.DoubleType)
            .apply(col(columns.label()).cast("string"));
    return new TrainingData(spread.withColumn(columns.label(), number), columns, classes.names());
  }

  private static Dataset<Row> open(SparkSession spark, InputFiles input) {
    // Spark takes every path for a pattern, and finds no partition columns if it recurses.
    String[] literal =
        input.roots().stream()
            .map(root -> root.toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0"))
            .toArray(String[]::new);
    Dataset<Row> rows;
    try {
      rows = spark.read().option("recursiveFileLookup", !input.isPartitioned()).parquet(literal);
    } catch (Exception e) {
      // Spark's AnalysisException is checked, but not declared.
      if (e instanceof AnalysisException
          && String.valueOf(e.getMessage()).contains("UNABLE_TO_INFER_SCHEMA")) {
        throw new IllegalArgumentException(
            input.files().get(0).getPath() + " cannot be read. " + SKIPPED, e);
      }
      throw e;
    }
    Set<String> read =
        Arrays.stream(rows.inputFiles())
            .map(file -> URI.create(file).getPath())
            .collect(Collectors.toSet());
    for (FileStatus file : input.files()) {
      if (file.getLen() > 0 && !read.contains(file.getPath().toUri().getPath())) {
        throw new IllegalArgumentException(file.getPath() + " would be left out. " + SKIPPED);
      }
    }
    return rows;
  }

  private static Classes classes(Dataset<Row> rows, String column) {
    DataType type = Fit.typeOf(rows, column);
    List<String> labels =
        rows.select(col(column).cast("string"))
            .distinct()
            .limit(Classes.MOST + 1)
            .as(Encoders.STRING())
            .collectAsList();
    boolean real = type.equals(DataTypes.DoubleType) || type.equals(DataTypes.FloatType);
    for (String label : labels) {
      if (label == null || label.isBlank() || (real && !Double.isFinite(Double.valueOf(label)))) {
        String what = label == null ? "a null" : label.isBlank() ? "a blank label" : label;
        throw new IllegalArgumentException(
            Layout.fault(column, "holds " + what + "; drop or fill such rows"));
      }
    }
    return new Classes(labels.stream().sorted().toList(), "column '" + column + "'");
  }
}
