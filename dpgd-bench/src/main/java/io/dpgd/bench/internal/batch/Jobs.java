package io.dpgd.bench.internal.batch;

import io.dpgd.bench.internal.paper.BinaryProblem;
import io.dpgd.commands.internal.Text;
import io.dpgd.commands.internal.options.MethodOptions;
import io.dpgd.commands.internal.options.TuningOptions;
import io.dpgd.core.Solver;
import io.dpgd.losses.Backend;
import io.dpgd.models.Evaluation;
import io.dpgd.models.Model;
import io.dpgd.models.Task;
import io.dpgd.models.TfIdf;
import io.dpgd.models.TrainingSummary;
import io.dpgd.models.Tuner;
import io.dpgd.models.TuningResult;
import io.dpgd.models.internal.Words;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The two kinds of job. */
final class Jobs {
  static final String FULL = "full";

  private Jobs() {}

  /** Returns a job for each cell that trains a model and evaluates it on other rows. */
  static List<BatchJob> training(JobData data, List<Grid.Cell> cells, boolean saveModels) {
    List<BatchJob> jobs = new ArrayList<>();
    for (Grid.Cell cell : cells) {
      BatchJob.Work work = path -> train(cell, data.split(), saveModels ? path : null);
      Map<String, Object> former = formerBackend(cell);
      if (!cell.arguments().has(MethodOptions.SOLVER)) {
        former.put("solver", Solver.ACCELERATED.id());
      }
      jobs.add(new BatchJob(data, FULL, cell.settings(), former, work));
    }
    return jobs;
  }

  /** Returns a job for each method of the paper's main comparison. */
  static List<BatchJob> paperBinary(JobData data, Grid.Cell cell) {
    Backend backend = cell.backend();
    List<BatchJob> jobs = new ArrayList<>();
    BinaryProblem problem = new BinaryProblem();
    for (Map<String, Object> method : BinaryProblem.settings()) {
      Map<String, Object> settings = new HashMap<>(method);
      settings.put("backend", Words.id(backend));
      BatchJob.Work work = unused -> problem.solve(method, asMatrix(data.training()), backend);
      jobs.add(new BatchJob(data, "paper-binary", settings, formerBackend(cell), work));
    }
    return jobs;
  }

  /** The paper's sets are the default TF-IDF of their text. */
  private static Dataset asMatrix(Dataset data) {
    return data.kind() != Schema.Kind.DOCUMENTS
        ? data
        : data.withMatrix(TfIdf.defaults().fit(data.documents()).transform(data.documents()));
  }

  private static Map<String, Object> formerBackend(Grid.Cell cell) {
    return new HashMap<>(
        cell.arguments().has(MethodOptions.BACKEND)
            ? Map.of()
            : Map.of("backend", Words.id(Backend.ND4J)));
  }

  private static Map<String, Object> train(
      Grid.Cell cell, JobData.Split split, @Nullable Path modelPath) throws IOException {
    long began = System.nanoTime();
    TuningResult tuned =
        cell.arguments().has(TuningOptions.TUNE)
            ? TuningOptions.tuner(Tuner.of(cell.trainer()), cell.arguments()).tune(split.training())
            : null;
    Model model = tuned != null ? tuned.model() : cell.trainer().train(split.training());
    double seconds = (System.nanoTime() - began) / 1e9;
    TrainingSummary summary = model.summary().orElseThrow();
    Evaluation evaluation = model.evaluate(split.test());

    Map<String, Object> result = new LinkedHashMap<>();
    result.put("status", Text.status(summary));
    result.put("trainingRows", split.training().rows());
    result.put("testRows", split.test().rows());
    result.put("testedOn", split.testedOn());
    result.put("objective", summary.objective());
    result.put("iterations", summary.iterations());
    result.put("gradientEvaluations", summary.gradientEvaluations());
    result.put("seconds", seconds);
    result.put("backendUsed", summary.backend());
    if (model.task() == Task.REGRESSION) {
      result.put("rootMeanSquaredError", evaluation.rootMeanSquaredError());
      result.put("rSquared", evaluation.rSquared());
    } else {
      result.put("accuracy", evaluation.accuracy());
      result.put("microF1", evaluation.microF1());
      result.put("macroF1", evaluation.macroF1());
      evaluation.logLoss().ifPresent(loss -> result.put("logLoss", loss));
    }
    if (model.task() == Task.MULTILABEL) {
      result.put("precisionAt1", evaluation.precisionAt(1));
    }
    result.put("nonzeroWeights", model.nonzeroWeights());
    Set<String> warnings = new LinkedHashSet<>(split.training().warnings());
    warnings.addAll(tuned != null ? tuned.warnings() : summary.warnings());
    if (tuned != null) {
      result.put(
          "tunedFlags",
          String.join(" ", tuned.best().map(TuningResult.Trial::flags).orElse(List.of())));
      Optional.ofNullable(model.provenance().get("c"))
          .ifPresent(c -> result.put("c", Double.valueOf(c)));
    }
    warnings.addAll(evaluation.warnings());
    result.put("message", String.join("; ", warnings));
    if (modelPath != null) {
      model.save(modelPath);
    }
    return result;
  }
}
