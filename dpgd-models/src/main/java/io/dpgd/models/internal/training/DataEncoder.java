package io.dpgd.models.internal.training;

import io.dpgd.models.internal.columns.ColumnLearner;
import io.dpgd.models.internal.columns.Standardization;
import io.dpgd.models.internal.columns.TableFeatures;
import io.dpgd.models.internal.features.Features;
import io.dpgd.models.internal.features.IndexFeatures;
import io.dpgd.models.internal.features.RowBuffer;
import io.dpgd.models.internal.features.UnitRows;
import io.dpgd.models.internal.model.Scorer;
import io.dpgd.models.internal.text.Corpus;
import io.dpgd.models.internal.text.FittedText;
import io.dpgd.models.internal.text.TextFeatures;
import io.dpgd.models.internal.text.TokenRule;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.DenseMatrix;
import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.rows.Table;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Schema;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a data set into the matrix to solve on, once for each fold and once for the model. */
public final class DataEncoder {
  /** The matrix to solve on, and the features that make later input match it. */
  public record Encoded(DesignMatrix matrix, Features features) {}

  /** About the share of the time that counting takes, before the rows are made. */
  private static final double COUNTING_SHARE = 0.8;

  private final TrainerSettings settings;
  private final Dataset data;

  private final List<Corpus> corpora;
  private final Set<String> notes;

  /** Takes the counts of the data's texts, and where to put what a user should be told. */
  DataEncoder(TrainerSettings settings, Dataset data, List<Corpus> corpora, Set<String> notes) {
    this.settings = settings;
    this.data = data;
    this.corpora = corpora;
    this.notes = notes;

    if (settings.standardize && data.kind() != Schema.Kind.TABLE) {
      throw refusal("holds " + Scorer.describe(data.kind()) + "; only tables can be standardised");
    }
    if (settings.standardize && settings.normalize) {
      throw new IllegalArgumentException(
          "choose standardised columns or rows of unit length, not both");
    }
  }

  /** Tells whether features are learnt from the rows, so that each fold needs its own. */
  public boolean learnsFeatures() {
    return data.kind() == Schema.Kind.DOCUMENTS
        || settings.standardize
        || ColumnLearner.isNeeded(data);
  }

  /** Encodes all rows, with nothing learnt from those held out. */
  public Encoded encode(boolean @Nullable [] heldOut) {
    report(0);
    Encoded encoded =
        data.kind() == Schema.Kind.DOCUMENTS ? encodeText(heldOut) : encodeTable(heldOut);

    report(1);
    return settings.normalize
        ? new Encoded(UnitRows.of(encoded.matrix()), encoded.features())
        : encoded;
  }

  /** Encodes other data as a model with these features would. */
  public DesignMatrix encodeOther(Dataset other, Encoded like) {
    Scorer.requireKind(other, data.kind(), like.features());
    RowBuffer rows = like.features().encoder(other).all(other.rows(), 1024);
    if (settings.normalize) {
      rows.scaleRowsToUnitLength();
    }
    return rows.toMatrix(like.matrix().columns());
  }

  /** Encodes all rows for the last time, and leaves the solver the memory that this took. */
  Encoded encodeForModel() {
    Encoded encoded = encode(null);
    release();
    Table.of(data).dropTexts();
    return encoded;
  }

  private void report(double share) {
    if (settings.progress != null && learnsFeatures()) {
      settings.progress.madeFeatures(share);
    }
  }

  private Encoded encodeTable(boolean @Nullable [] heldOut) {
    if (ColumnLearner.isNeeded(data)
        || (settings.standardize && data.matrix() instanceof CsrMatrix)) {
      return encodeColumns(heldOut);
    }
    if (data.matrix() instanceof CsrMatrix sparse) {
      if (data.kind() == Schema.Kind.TABLE) {
        return new Encoded(sparse, new TableFeatures(data.schema(), null));
      }
      IndexFeatures features = IndexFeatures.of(sparse);
      return new Encoded(features.apply(sparse), features);
    }
    DenseMatrix table = (DenseMatrix) data.matrix();
    if (table.columns() == 0) {
      throw refusal("the table has no feature columns");
    }
    Standardization standardization =
        settings.standardize ? Standardization.fit(table, heldOut) : null;
    return new Encoded(
        standardization == null ? table : standardization.apply(table),
        new TableFeatures(data.schema(), standardization));
  }

  private Encoded encodeColumns(boolean @Nullable [] heldOut) {
    ColumnLearner learner = new ColumnLearner(data, settings.tfIdf, settings.standardize, corpora);
    ColumnLearner.Learnt learnt = learner.fit(heldOut);
    notes.addAll(learner.warnings());
    if (learnt.features().columns() == 0 && heldOut == null) {
      throw noTerms();
    }
    return new Encoded(learnt.matrix(), learnt.features());
  }

  private InvalidDataException noTerms() {
    String remedy =
        TokenRule.of(settings.tfIdf) == TokenRule.WORDS
            ? "words need two or more letters or digits unless --short-tokens is given, "
            : "there are none ";
    return refusal("the documents give no terms: " + remedy + "with " + settings.tfIdf);
  }

  private Encoded encodeText(boolean @Nullable [] heldOut) {
    FittedText fitted =
        corpora.get(0).fit(settings.tfIdf, heldOut, share -> report(COUNTING_SHARE * share));
    notes.addAll(fitted.warnings());
    TextFeatures features = fitted.features();
    if (features.size() == 0 && heldOut == null) {
      throw noTerms();
    }
    return new Encoded(
        fitted.matrix(
            share -> report(Math.min(0.99, COUNTING_SHARE + (1 - COUNTING_SHARE) * share))),
        features);
  }

  private InvalidDataException refusal(String problem) {
    return new InvalidDataException(data.source(), 0, problem);
  }

  /** Returns the bytes of an encoded matrix, and of what stays beside it. */
  long heldBytes(DesignMatrix matrix) {
    Table table = Table.of(data);
    return HeapBudget.bytesOf(matrix)
        + (table.numbers() == matrix ? 0 : HeapBudget.bytesOf(table.numbers()))
        + HeapBudget.textBytes(table)
        + (table.texts().isEmpty() ? 0 : (long) HeapBudget.BYTES_PER_TERM * matrix.columns())
        + corpora.stream().mapToLong(Corpus::bytes).sum();
  }

  /** Lets go of what was kept for the next fold. */
  void release() {
    corpora.forEach(corpus -> corpus.keepOnly(List.of()));
  }
}
