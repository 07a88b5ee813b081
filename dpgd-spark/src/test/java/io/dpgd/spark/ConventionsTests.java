package io.dpgd.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dpgd.models.Model;
import io.dpgd.models.Prediction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.NoSuchElementException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The estimators as Spark ML's own tools use them. */
@NeedsSpark
class ConventionsTests {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"logistic, 2", "logistic, 3", "softmax, 3"})
  void columnsAgreeWithTheSavedDpgdModel(String loss, int classes) throws IOException {
    Dataset<Row> frame = Sample.synthetic(60, 10, classes).frame(2);
    DpgdClassificationModel fitted = new DpgdClassifier().setLoss(loss).fit(frame);
    fitted.toDpgdModel().save(folder.resolve("model.dpgd"));
    Model plain = Model.load(folder.resolve("model.dpgd"));

    assertThat(fitted.numClasses()).isEqualTo(classes);
    assertThat(fitted.transform(frame).collectAsList())
        .hasSize(60)
        .allSatisfy(
            row -> {
              Prediction expected = plain.predict(row.<Vector>getAs("features").toArray());
              double predicted = row.getAs("prediction");
              assertThat(predicted).isEqualTo(Double.parseDouble(expected.label()));
              assertThat(row.<Vector>getAs("rawPrediction").argmax()).isEqualTo((int) predicted);
              for (int k = 0; k < classes; k++) {
                double probability = expected.probabilities()[plain.labels().indexOf("" + k)];
                assertThat(row.<Vector>getAs("probability").apply(k))
                    .isCloseTo(probability, within(1e-14));
              }
            });
  }

  @Test
  void thresholdsShiftPredictions() {
    Dataset<Row> frame = Sample.synthetic(60, 10, 2).frame(1);
    var model = new DpgdClassifier().setThresholds(new double[] {0.001, 0.999}).fit(frame);

    assertThat(model.transform(frame).filter("prediction = 1").count()).isZero();
    model.setThresholds(new double[] {0.5, 0.5});
    assertThat(model.transform(frame).filter("prediction = 1").count()).isPositive();
  }

  @Test
  void aLossWithoutProbabilitiesHasNoSuchColumn() {
    Dataset<Row> frame = Sample.synthetic(60, 10, 2).frame(1);
    DpgdClassifier hinge = new DpgdClassifier().setLoss("squared-hinge");

    assertThat(hinge.fit(frame).transform(frame).columns())
        .containsExactly("features", "label", "weight", "rawPrediction", "prediction")
        .containsExactlyInAnyOrder(hinge.transformSchema(frame.schema()).fieldNames());
    assertThatThrownBy(() -> hinge.setProbabilityCol("p").fit(frame))
        .hasMessageContaining("squared-hinge loss are not probabilities");
  }

  @Test
  void pipelinesAreSavedAndLoaded() throws IOException {
    Dataset<Row> frame =
        Sample.synthetic(60, 10, 3).frame(2).withColumn("topic", concat(lit("t"), col("label")));
    DpgdClassifier classifier =
        new DpgdClassifier().setLoss("softmax").setC(5).setLabelCol("class").setPredictionCol("p");
    StringIndexer indexer = new StringIndexer().setInputCol("topic").setOutputCol("class");
    new Pipeline().setStages(new PipelineStage[] {indexer, classifier}).save(folder + "/recipe");

    PipelineModel fitted = Pipeline.load(folder + "/recipe").fit(frame);
    fitted.save(folder + "/fitted");
    PipelineModel loaded = PipelineModel.load(folder + "/fitted");

    DpgdClassificationModel stage = (DpgdClassificationModel) loaded.stages()[1];
    assertThat(stage.uid()).isEqualTo(classifier.uid());
    assertThat(stage.getC()).isEqualTo(5);
    assertThat(stage.getLoss()).isEqualTo("softmax");
    assertThat(stage.hasSummary()).isFalse();
    assertThatThrownBy(stage::summary).isInstanceOf(NoSuchElementException.class);
    assertThat(loaded.transform(frame).select("p", "probability").collectAsList())
        .isEqualTo(fitted.transform(frame).select("p", "probability").collectAsList());
  }

  @Test
  void crossValidatorChoosesAmongParams() throws IOException {
    Dataset<Row> frame = Sample.synthetic(200, 6, 0).frame(1);
    DpgdRegressor regressor = new DpgdRegressor();
    ParamMap[] grid = new ParamGridBuilder().addGrid(regressor.c(), new double[] {1e-5, 1}).build();

    new CrossValidator()
        .setEstimator(regressor)
        .setEstimatorParamMaps(grid)
        .setEvaluator(new RegressionEvaluator())
        .setNumFolds(2)
        .setParallelism(2)
        .fit(frame)
        .save(folder + "/search");

    var best = (DpgdRegressionModel) CrossValidatorModel.load(folder + "/search").bestModel();
    assertThat(best.getC()).isEqualTo(1);
    assertThat(best.coefficients()).isEqualTo(regressor.fit(frame).coefficients());
  }

  @Test
  void paramsAreCheckedCopiedAndExplained() {
    DpgdClassifier classifier = new DpgdClassifier("mine").setMaxIter(7);
    DpgdClassifier copy = classifier.copy(new ParamMap().put(classifier.tol().w(0.5)));

    assertThat(copy.uid()).isEqualTo("mine");
    assertThat(copy.getMaxIter()).isEqualTo(7);
    assertThat(copy.getTol()).isEqualTo(0.5);
    assertThat(classifier.getTol()).isEqualTo(1e-4);
    assertThat(classifier.explainParams()).contains("featuresCol", "softmax", "current: 7");
    assertThatThrownBy(() -> classifier.setC(0)).hasMessageContaining("parameter c");
    assertThatThrownBy(() -> classifier.setTol(Double.NaN)).hasMessageContaining("parameter tol");
    assertThatThrownBy(() -> classifier.setLoss("huber")).hasMessageContaining("huber");
    assertThatThrownBy(() -> copy.setC(1).setRegParam(1).transformSchema(Sample.SCHEMA))
        .hasMessageContaining("set only one");
    assertThatThrownBy(() -> classifier.setLoss("lp").transformSchema(Sample.SCHEMA))
        .hasMessageContaining("use DpgdRegressor");
  }

  @Test
  void aLossWithoutAGradientIsRefusedByName() {
    Dataset<Row> frame = Sample.synthetic(60, 10, 2).frame(1);
    assertThatThrownBy(() -> new DpgdClassifier().setLoss("hinge").fit(frame))
        .hasMessageContaining("Spark cannot fit the hinge loss");
  }
}
