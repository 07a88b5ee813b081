package io.dpgd.spark.internal.ml;

import io.dpgd.core.Solver;
import io.dpgd.core.SolverOptions;
import io.dpgd.losses.Intercept;
import io.dpgd.losses.Loss;
import io.dpgd.losses.Penalty;
import io.dpgd.losses.internal.Formulation;
import io.dpgd.models.Model;
import io.dpgd.models.internal.Words;
import io.dpgd.spark.DpgdParams;
import io.dpgd.spark.internal.driver.Fit;
import io.dpgd.spark.internal.driver.FitSettings;
import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.slf4j.LoggerFactory;

/** Between a stage's Params and a fit. */
public final class Stages {
  private Stages() {}

  public static Param<String> choice(DpgdParams stage, String name, String doc, List<String> all) {
    return new Param<>(
        stage.uid(),
        name,
        doc + " (one of " + String.join(", ", all) + ")",
        ParamValidators.inArray(all));
  }

  public static void setDefaults(DpgdParams stage, Loss loss) {
    SolverOptions options = SolverOptions.defaults();
    stage.setDefault(stage.loss(), loss.name());
    stage.setDefault(stage.c(), 1.0);
    stage.setDefault(stage.interceptMode(), Words.id(Intercept.PENALIZED));
    stage.setDefault(stage.solver(), Solver.ACCELERATED.id());
    stage.setDefault(stage.tol(), options.tolerance());
    stage.setDefault(stage.maxIter(), options.maxIterations());
    stage.setDefault(stage.aggregationDepth(), 2);
  }

  /** Reads a stage's settings, and refuses those that contradict each other. */
  public static FitSettings settings(DpgdParams stage, boolean classifier) {
    boolean parameter = stage.isDefined(stage.lossParameter());
    Loss loss = Loss.named(stage.getLoss(), parameter ? stage.getLossParameter() : Double.NaN);
    if (loss.isClassification() != classifier) {
      throw new IllegalArgumentException(
          ("the " + loss.name() + " loss is for ")
              + (classifier ? "regression; use DpgdRegressor" : "classes; use DpgdClassifier"));
    }
    boolean lambda = stage.isDefined(stage.regParam());
    if (lambda && stage.isSet(stage.c())) {
      throw new IllegalArgumentException("c and regParam both set the penalty; set only one");
    }
    return new FitSettings(
        loss,
        stage.getC(),
        lambda ? Penalty.l2(stage.getRegParam()) : null,
        Formulation.overWeights(
            Intercept.valueOf(stage.getInterceptMode().toUpperCase(Locale.ROOT)), 1),
        Solver.named(stage.getSolver()),
        SolverOptions.defaults()
            .withTolerance(stage.getTol())
            .withMaxIterations(stage.getMaxIter()),
        stage.getAggregationDepth());
  }

  public static Fit.InputColumns columns(DpgdParams stage, String features, String label) {
    boolean weighted = stage.isDefined(stage.weightCol()) && !stage.getWeightCol().isEmpty();
    return new Fit.InputColumns(features, label, weighted ? stage.getWeightCol() : null);
  }

  /** Logs what a model's summary warns of, such as a fit that has not converged. */
  public static void logWarnings(DpgdParams stage, Model model) {
    for (String warning : model.summary().orElseThrow().warnings()) {
      LoggerFactory.getLogger(stage.getClass()).warn("{}: {}", stage.uid(), warning);
    }
  }
}
