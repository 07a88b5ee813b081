package io.dpgd.models.internal.columns;

import io.dpgd.models.TfIdf;
import io.dpgd.models.internal.features.Features;
import io.dpgd.models.internal.features.RowBuffer;
import io.dpgd.models.internal.text.Corpus;
import io.dpgd.models.internal.text.FittedText;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.internal.Limits;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.rows.Table;
import io.dpgd.sparse.internal.schema.TablePart;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.Schema;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Learns the encoders of a typed table, from any subset of its rows. */
public final class ColumnLearner {
  /** The encoders, and what they make of all the rows, held out or not. */
  public record Learnt(ColumnFeatures features, CsrMatrix matrix) {}

  private final Dataset data;
  private final Table table;
  private final boolean centreAll;
  private final TfIdf tfIdf;
  private final List<Corpus> corpora;
  private final List<String> warnings = new ArrayList<>();

  public ColumnLearner(Dataset data, TfIdf tfIdf, boolean centreAll, List<Corpus> corpora) {
    this.data = data;
    this.centreAll = centreAll;
    table = Table.of(data);
    this.tfIdf = tfIdf;
    this.corpora = corpora;
  }

  /** Tells whether data is a table that only encoders can turn into a matrix. */
  public static boolean isNeeded(Dataset data) {
    return data.kind() == Schema.Kind.TABLE
        && (TablePart.isTyped(data.schema()) || !Table.of(data).isMatrix());
  }

  public Learnt fit(boolean @Nullable [] heldOut) {
    List<FittedText> texts = fitTexts(heldOut);
    List<CategoryEncoder> categories = new ArrayList<>();
    List<String> names = ColumnSources.names(data.schema(), TablePart.CATEGORIES);
    for (int k = 0; k < names.size(); k++) {
      categories.add(CategoryEncoder.fit(table.categories().get(k), heldOut));
      if (heldOut == null && categories.get(k).isAllRare()) {
        warnings.add(
            Spelling.quote(names.get(k))
                + " has another category in every row; if it only names the rows, leave it out (--ignore-column)");
      }
    }

    ColumnFeatures features =
        new ColumnFeatures(
            data.schema(),
            NumberEncoder.fit(table, heldOut, centreAll),
            categories,
            texts.stream().map(FittedText::features).toList());
    Features.Encoder encoder = features.encoder(table, List.copyOf(texts));
    long likely =
        (long) data.rows() * categories.size()
            + table.numbers().nonzeros()
            + texts.stream().mapToLong(FittedText::nonzeros).sum();
    RowBuffer rows = encoder.all(data.rows(), (int) Math.min(likely, Limits.MAX_VALUES));
    // A solver needs at least one weight, even in a fold that has no terms.
    return new Learnt(features, rows.toMatrix(Math.max(1, features.columns())));
  }

  private List<FittedText> fitTexts(boolean @Nullable [] heldOut) {
    List<FittedText> texts = new ArrayList<>();
    List<String> names = ColumnSources.names(data.schema(), TablePart.TEXTS);
    for (int k = 0; k < names.size(); k++) {
      texts.add(corpora.get(k).fit(tfIdf, heldOut, share -> {}));
      for (String warning : texts.get(k).warnings()) {
        warnings.add("in " + Spelling.quote(names.get(k)) + ", " + warning);
      }
    }
    return texts;
  }

  /** Returns what a user should be told of the fits so far. */
  public List<String> warnings() {
    return warnings;
  }
}
