package io.dpgd.models.internal.text;

import io.dpgd.models.TfIdf;
import io.dpgd.models.internal.features.FeatureBlock;
import io.dpgd.models.internal.features.Features;
import io.dpgd.models.internal.features.RowBuffer;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.io.Dataset;
import java.util.List;

/** Documents as TF-IDF rows. Column 0 is empty, and the terms of one or two blocks follow. */
public record TextFeatures(TfIdf options, List<TermBlock> blocks) implements Features {
  /** Marks the terms of a second block. No run of word tokens begins so. */
  private static final String ADDED = "chars:";

  /** Returns the number of terms. */
  public int size() {
    return blocks.get(0).size() + (blocks.size() == 1 ? 0 : blocks.get(1).size());
  }

  @Override
  public int columns() {
    return size() + 1;
  }

  @Override
  public int column(int index) {
    return index == 0 ? -1 : Features.super.column(index);
  }

  @Override
  public String name(int index) {
    int added = index - 1 - blocks.get(0).size();
    return index == 0
        ? ""
        : added < 0
            ? blocks.get(0).terms().term(index - 1)
            : ADDED + blocks.get(1).terms().term(added);
  }

  public double idf(int index) {
    int added = index - 1 - blocks.get(0).size();
    return added < 0 ? blocks.get(0).idf(index - 1) : blocks.get(1).idf(added);
  }

  @Override
  public int counterpart(Features earlier, int column) {
    return indexOf(earlier.name(column));
  }

  @Override
  public Encoder encoder(Dataset data) {
    return encoder(data.documents());
  }

  private Encoder encoder(List<String> documents) {
    return (row, rows) -> encode(documents.get(row), rows);
  }

  /** Returns the column of a term, or -1. */
  public int indexOf(String term) {
    boolean added = blocks.size() > 1 && term.startsWith(ADDED);
    int position =
        blocks.get(added ? 1 : 0).terms().find(added ? term.substring(ADDED.length()) : term);
    return position < 0 ? -1 : position + 1 + (added ? blocks.get(0).size() : 0);
  }

  /** Returns a row for each document. */
  public CsrMatrix matrix(List<String> documents) {
    return encoder(documents).all(documents.size(), 1024).toMatrix(columns());
  }

  public void encode(String document, RowBuffer rows) {
    rows.addUnseen(append(document, 1, rows));
    rows.endRow();
  }

  /** Prepares to encode one of a table's columns. New words are normal, and are not counted. */
  public FeatureBlock block(List<String> documents) {
    return (row, offset, rows) -> append(documents.get(row), offset, rows);
  }

  private int append(String document, int offset, RowBuffer rows) {
    int unseen = 0;
    int first = offset;
    for (TermBlock block : blocks) {
      int start = rows.size();
      unseen += block.append(document, options.isSublinear(), first, rows);
      rows.normalize(start, blocks.size());
      first += block.size();
    }
    return unseen;
  }
}
