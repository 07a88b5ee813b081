package io.dpgd.models.internal.file;

import io.dpgd.core.Status;
import io.dpgd.losses.internal.loss.LossKind.Link;
import io.dpgd.models.Task;
import io.dpgd.models.TfIdf;
import io.dpgd.models.internal.features.Features;
import io.dpgd.models.internal.features.IndexFeatures;
import io.dpgd.models.internal.features.Standardization;
import io.dpgd.models.internal.features.TableFeatures;
import io.dpgd.models.internal.model.Decision;
import io.dpgd.models.internal.model.ModelParts;
import io.dpgd.models.internal.model.ProblemOutcome;
import io.dpgd.models.internal.model.TrainingOutcome;
import io.dpgd.models.internal.model.Tuning;
import io.dpgd.models.internal.model.WeightVector;
import io.dpgd.models.internal.model.Weights;
import io.dpgd.models.internal.text.TermTable;
import io.dpgd.models.internal.text.TextFeatures;
import io.dpgd.sparse.io.Labels;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the sections of a model file, and checks that they make a model that can be used. */
final class ModelReader {
  // Above ln(1 + n) + 1 for any number of documents.
  private static final double MAX_IDF = 100;

  private final SectionReader in;
  private final Map<String, String> provenance = new LinkedHashMap<>();
  private @Nullable TrainingOutcome summary;
  private boolean unitRows;
  private Tuning tuning = Tuning.NONE;

  ModelReader(SectionReader in) {
    this.in = in;
  }

  ModelParts read() throws IOException {
    in.expect(ModelFormat.HEAD);
    Task task = in.getName(Task.values());
    Link link = in.getName(Link.values());
    String loss = in.getString();
    double bias = in.getDouble();
    Decision decision = new Decision(task, in.getStrings(), link, loss);
    in.endSection();
    in.check(bias >= 0 && Double.isFinite(bias), "the bias is negative or not finite");
    checkLabels(decision);

    Schema schema = schema();
    Features features =
        switch (schema.kind()) {
          case SPARSE -> indices();
          case TABLE -> table(schema);
          case DOCUMENTS -> vocabulary();
        };
    in.endSection();
    in.check(features.columns() <= ModelFormat.MAX_COLUMNS, "it has too many features");

    List<WeightVector> outputs = new ArrayList<>();
    while (outputs.size() < decision.outputs()) {
      outputs.add(weights(Weights.length(features.columns(), bias)));
      in.endSection();
    }
    optionalSections(decision);
    return new ModelParts(
        schema,
        features,
        new Weights(outputs, bias, unitRows),
        decision.with(tuning),
        provenance,
        summary);
  }

  private void checkLabels(Decision decision) {
    in.check(
        decision.labelsSuitTask()
            && (decision.task() != Task.REGRESSION || decision.link() == Link.NONE),
        "the labels do not suit the task");
    Set<String> keys = new HashSet<>();
    for (String label : decision.labels()) {
      in.check(keys.add(Labels.key(label)), "a label occurs twice");
      in.check(label.indexOf('\n') < 0 && label.indexOf('\r') < 0, "a label holds a line break");
    }
  }

  private Schema schema() throws IOException {
    in.expect(ModelFormat.SCHEMA);
    Schema.Kind kind = in.getName(Schema.Kind.values());
    List<Schema.Column> columns = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      columns.add(new Schema.Column(in.getString(), in.getName(Schema.Role.values())));
    }
    in.endSection();
    return new Schema(kind, columns);
  }

  private Features indices() throws IOException {
    in.expect(ModelFormat.INDICES);
    int width = in.getInt();
    boolean compact = in.getFlag();
    return new IndexFeatures(width, compact, ascending(width));
  }

  private int[] ascending(int end) {
    int[] listed = in.getInts();
    int previous = -1;
    for (int index : listed) {
      in.check(index > previous && index < end, "feature indices are out of order or range");
      previous = index;
    }
    return listed;
  }

  private WeightVector weights(int length) throws IOException {
    if (in.expect(ModelFormat.WEIGHTS, ModelFormat.SPARSE_WEIGHTS).equals(ModelFormat.WEIGHTS)) {
      return new WeightVector.Dense(in.getFiniteDoubles(length));
    }
    int[] positions = ascending(length);
    return new WeightVector.Sparse(length, positions, in.getFiniteDoubles(positions.length));
  }

  private Features table(Schema schema) throws IOException {
    in.expect(ModelFormat.TABLE);
    if (!in.getFlag()) {
      return new TableFeatures(schema, null);
    }
    int columns = schema.names(Schema.Role.FEATURE).size();
    double[] means = in.getFiniteDoubles(columns);
    double[] scales = in.getFiniteDoubles(columns);
    in.check(Arrays.stream(scales).allMatch(scale -> scale > 0), "a scale is not positive");
    return new TableFeatures(schema, new Standardization(means, scales));
  }

  private Features vocabulary() throws IOException {
    in.expect(ModelFormat.VOCABULARY);
    TfIdf options = options(in.getInt(), in.getInt(), in.getInt(), in.getFlag());
    double[] idf = new double[in.getCount(Integer.BYTES + Double.BYTES)];
    in.check(idf.length <= TermTable.MAX_TERMS, "it has too many terms");
    TermTable terms = new TermTable();
    for (int id = 0; id < idf.length; id++) {
      terms.add(in.getString());
      in.check(
          terms.size() == id + 1 && (id == 0 || terms.compare(id - 1, id) < 0),
          "the terms are out of order");
      idf[id] = in.getDouble();
      in.check(idf[id] >= 1 && idf[id] <= MAX_IDF, "a term's weight is out of range");
    }
    return new TextFeatures(options, terms, idf);
  }

  private TfIdf options(int minNgram, int maxNgram, int minDocuments, boolean sublinear) {
    try {
      return TfIdf.defaults()
          .withNgrams(minNgram, maxNgram)
          .withMinDocumentFrequency(minDocuments)
          .withSublinear(sublinear);
    } catch (IllegalArgumentException e) {
      throw in.damaged(String.valueOf(e.getMessage()));
    }
  }

  private void optionalSections(Decision decision) throws IOException {
    for (String tag = in.next(); !tag.equals(ModelFormat.END); tag = in.next()) {
      if (tag.equals(ModelFormat.PROVENANCE)) {
        for (int left = in.getInt(); left > 0; left--) {
          provenance.put(in.getString(), in.getString());
        }
      } else if (tag.equals(ModelFormat.SUMMARY)) {
        summary = summary();
      } else if (tag.equals(ModelFormat.UNIT_ROWS)) {
        unitRows = true;
        in.endSection();
      } else if (tag.equals(ModelFormat.CUTS)) {
        tuning = tuning.withCuts(forEachOutput(decision));
        in.endSection();
      } else if (tag.equals(ModelFormat.CALIBRATION)) {
        tuning = tuning.withCalibration(forEachOutput(decision), forEachOutput(decision));
        in.endSection();
      } else if (!in.isOptional()) {
        throw in.unexpectedSection();
      }
    }
    in.endSection();
  }

  private double[] forEachOutput(Decision decision) {
    in.check(decision.task() != Task.REGRESSION, "a regression has cuts or probabilities");
    return in.getFiniteDoubles(decision.outputs());
  }

  private TrainingOutcome summary() {
    String backend = in.getString();
    List<String> notes = in.getStrings();
    List<ProblemOutcome> problems = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      problems.add(
          new ProblemOutcome(
              in.getString(),
              in.getName(Status.values()),
              in.getString(),
              in.getDouble(),
              in.getDouble(),
              in.getDouble(),
              in.getInt(),
              in.getLong(),
              in.getLong()));
    }
    in.check(!problems.isEmpty(), "the summary has no problems");
    return new TrainingOutcome(problems, backend, notes, OptionalDouble.empty());
  }
}
