package io.dpgd.models.internal.file;

import io.dpgd.models.TfIdf;
import io.dpgd.models.internal.features.IndexFeatures;
import io.dpgd.models.internal.features.Standardization;
import io.dpgd.models.internal.features.TableFeatures;
import io.dpgd.models.internal.model.Decision;
import io.dpgd.models.internal.model.ModelParts;
import io.dpgd.models.internal.model.ProblemOutcome;
import io.dpgd.models.internal.model.TrainingOutcome;
import io.dpgd.models.internal.model.Tuning;
import io.dpgd.models.internal.model.WeightVector;
import io.dpgd.models.internal.text.TextFeatures;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;

/** Writes the sections of a model file. {@link ModelReader} is its mirror. */
public final class ModelWriter {
  private final SectionWriter out;

  private ModelWriter(SectionWriter out) {
    this.out = out;
  }

  public static void write(ModelParts model, OutputStream stream) throws IOException {
    new ModelWriter(new SectionWriter(stream)).write(model);
    stream.flush();
  }

  private void write(ModelParts model) throws IOException {
    head(model.decision(), model.weights().bias());
    schema(model.schema());
    if (model.features() instanceof IndexFeatures indices) {
      indices(indices);
    } else if (model.features() instanceof TableFeatures table) {
      table(table);
    } else {
      vocabulary((TextFeatures) model.features());
    }
    for (WeightVector output : model.weights().outputs()) {
      weights(output);
    }
    if (model.weights().unitRows()) {
      out.endSection(ModelFormat.UNIT_ROWS);
    }
    tuning(model.decision().tuning());
    provenance(model.provenance());
    if (model.outcome() != null) {
      summary(model.outcome());
    }
    out.endSection(ModelFormat.END);
  }

  private void head(Decision decision, double bias) throws IOException {
    out.putName(decision.task());
    out.putName(decision.link());
    out.putString(decision.loss());
    out.putDouble(bias);
    out.putStrings(decision.labels());
    out.endSection(ModelFormat.HEAD);
  }

  private void schema(Schema schema) throws IOException {
    out.putName(schema.kind());
    out.putInt(schema.columns().size());
    for (Schema.Column column : schema.columns()) {
      out.putString(column.name());
      out.putName(column.role());
    }
    out.endSection(ModelFormat.SCHEMA);
  }

  private void indices(IndexFeatures features) throws IOException {
    out.putInt(features.width());
    out.putFlag(features.isCompact());
    out.putInts(features.listed());
    out.endSection(ModelFormat.INDICES);
  }

  private void table(TableFeatures features) throws IOException {
    Standardization standardization = features.standardization();
    out.putFlag(standardization != null);
    if (standardization != null) {
      out.putDoubles(standardization.means());
      out.putDoubles(standardization.scales());
    }
    out.endSection(ModelFormat.TABLE);
  }

  private void vocabulary(TextFeatures features) throws IOException {
    TfIdf options = features.options();
    out.putInt(options.minNgram());
    out.putInt(options.maxNgram());
    out.putInt(options.minDocumentFrequency());
    out.putFlag(options.isSublinear());
    out.putInt(features.terms().size());
    for (int id = 0; id < features.terms().size(); id++) {
      out.putString(features.terms().term(id));
      out.putDouble(features.idf()[id]);
    }
    out.endSection(ModelFormat.VOCABULARY);
  }

  private void weights(WeightVector output) throws IOException {
    String tag = ModelFormat.WEIGHTS;
    if (output instanceof WeightVector.Sparse sparse) {
      tag = ModelFormat.SPARSE_WEIGHTS;
      out.putInts(sparse.positions());
    }
    out.putDoubles(output.values());
    out.endSection(tag);
  }

  private void tuning(Tuning tuning) throws IOException {
    if (tuning.hasCuts()) {
      out.putDoubles(tuning.cuts());
      out.endSection(ModelFormat.CUTS);
    }
    if (tuning.isCalibrated()) {
      out.putDoubles(tuning.slopes());
      out.putDoubles(tuning.offsets());
      out.endSection(ModelFormat.CALIBRATION);
    }
  }

  private void provenance(Map<String, String> provenance) throws IOException {
    out.putInt(provenance.size());
    for (Map.Entry<String, String> entry : provenance.entrySet()) {
      out.putString(entry.getKey());
      out.putString(entry.getValue());
    }
    out.endSection(ModelFormat.PROVENANCE);
  }

  private void summary(TrainingOutcome summary) throws IOException {
    out.putString(summary.backend());
    out.putStrings(summary.notes());
    out.putInt(summary.problems().size());
    for (ProblemOutcome problem : summary.problems()) {
      out.putString(problem.label());
      out.putName(problem.status());
      out.putString(problem.message());
      out.putDouble(problem.objective());
      out.putDouble(problem.relativeGap());
      out.putDouble(problem.relativeGradientNorm());
      out.putInt(problem.iterations());
      out.putLong(problem.valueEvaluations());
      out.putLong(problem.gradientEvaluations());
    }
    out.endSection(ModelFormat.SUMMARY);
  }
}
