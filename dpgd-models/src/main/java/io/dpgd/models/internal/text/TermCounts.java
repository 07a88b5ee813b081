package io.dpgd.models.internal.text;

import io.dpgd.models.TfIdf;
import io.dpgd.models.internal.features.RowBuffer;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.internal.Interrupts;
import io.dpgd.sparse.internal.Limits;
import io.dpgd.sparse.internal.kernel.Team;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How often each term occurs in each document. Text is scanned once; a vocabulary can then be
 * fitted on any subset of the documents, as cross-validation needs.
 */
public final class TermCounts {
  private static final int DOCUMENTS_PER_THREAD = 500;

  private final TfIdf options;
  private final TermTable terms = new TermTable();
  // The table's numbers, in the order of their terms. A term's position here is its rank.
  private final int[] sorted;
  // For each document, ascending: a term's rank above its count.
  private final long[][] entries;

  public TermCounts(TfIdf options, List<String> documents, int threads) {
    this.options = options;
    entries = new long[documents.size()][];
    int parts = Math.max(1, Math.min(threads, documents.size() / DOCUMENTS_PER_THREAD));
    TermTable[] tables = new TermTable[parts];
    try (Team team = new Team(parts)) {
      team.run(part -> tables[part] = count(documents, part, team));
    }

    int[][] merged = new int[parts][];
    for (int part = 0; part < parts; part++) {
      Interrupts.check();
      merged[part] = new int[tables[part].size()];
      for (int id = 0; id < merged[part].length; id++) {
        merged[part][id] = terms.add(tables[part], id);
      }
    }
    sorted = new int[terms.size()];
    Arrays.setAll(sorted, id -> id);
    IntArrays.mergeSort(sorted, 0, sorted.length, this::compareInterruptibly);
    int[] ranks = new int[sorted.length];
    for (int rank = 0; rank < sorted.length; rank++) {
      ranks[sorted[rank]] = rank;
    }
    try (Team team = new Team(parts)) {
      team.run(part -> renumber(merged[part], ranks, part, team));
    }
    Interrupts.check();
  }

  private int compareInterruptibly(int a, int b) {
    if ((a & 0xFFF) == 0) {
      Interrupts.check();
    }
    return terms.compare(a, b);
  }

  /** Counts one member's share of the documents, numbering terms in a table of their own. */
  private TermTable count(List<String> documents, int first, Team team) {
    TermTable table = new TermTable();
    Tokens tokens = new Tokens();
    int[] counts = new int[1024];
    int[] present = new int[1024];
    for (int row = first; row < entries.length && !team.shouldStop(); row += team.size()) {
      Interrupts.check();
      tokens.scan(documents.get(row));
      int distinct = 0;
      for (int n = options.minNgram(); n <= options.maxNgram(); n++) {
        for (int at = 0; at + n <= tokens.count(); at++) {
          int id = table.add(tokens.chars(), tokens.start(at), tokens.end(at + n - 1));
          if (id == counts.length) {
            counts = Arrays.copyOf(counts, 2 * id);
            present = Arrays.copyOf(present, 2 * id);
          }
          if (counts[id]++ == 0) {
            present[distinct++] = id;
          }
        }
      }
      entries[row] = new long[distinct];
      for (int k = 0; k < distinct; k++) {
        entries[row][k] = (long) present[k] << 32 | counts[present[k]];
        counts[present[k]] = 0;
      }
    }
    return table;
  }

  private void renumber(int[] merged, int[] ranks, int first, Team team) {
    for (int row = first; row < entries.length && !team.shouldStop(); row += team.size()) {
      Interrupts.check();
      long[] document = entries[row];
      for (int k = 0; k < document.length; k++) {
        document[k] = (long) ranks[merged[rank(document[k])]] << 32 | (int) document[k];
      }
      Arrays.sort(document);
    }
  }

  private static int rank(long entry) {
    return (int) (entry >>> 32);
  }

  /** Learns terms and weights from the documents that are not held out. */
  public Fitted fit(boolean @Nullable [] heldOut) {
    int[] frequencies = new int[sorted.length];
    int documents = 0;
    for (int row = 0; row < entries.length; row++) {
      if (heldOut == null || !heldOut[row]) {
        documents++;
        for (long entry : entries[row]) {
          frequencies[rank(entry)]++;
        }
      }
    }
    int[] indices = new int[sorted.length];
    double[] idf = new double[sorted.length];
    int size = 0;
    for (int rank = 0; rank < sorted.length; rank++) {
      if (frequencies[rank] >= options.minDocumentFrequency()) {
        idf[size] = StrictMath.log((1.0 + documents) / (1.0 + frequencies[rank])) + 1;
        indices[rank] = ++size;
      }
    }
    return new Fitted(indices, Arrays.copyOf(idf, size));
  }

  /** A choice of terms and their weights. */
  public final class Fitted {
    // The vocabulary's index for each rank, or 0 for a term left out.
    private final int[] indices;
    private final double[] idf;

    private Fitted(int[] indices, double[] idf) {
      this.indices = indices;
      this.idf = idf;
    }

    public TextFeatures features() {
      TermTable kept = new TermTable();
      for (int rank = 0; rank < indices.length; rank++) {
        if (indices[rank] > 0) {
          Interrupts.check();
          kept.add(terms, sorted[rank]);
        }
      }
      return new TextFeatures(options, kept, idf);
    }

    /** Returns what the vocabulary would make of all the documents, held out or not. */
    public CsrMatrix matrix() {
      long nonzeros = 0;
      for (long[] document : entries) {
        for (long entry : document) {
          nonzeros += indices[rank(entry)] > 0 ? 1 : 0;
        }
      }
      if (nonzeros > Limits.MAX_VALUES) {
        throw new IllegalArgumentException(
            "the documents give " + nonzeros + " nonzeros, past the limit of " + Limits.MAX_VALUES);
      }
      RowBuffer rows = new RowBuffer((int) nonzeros);
      for (long[] document : entries) {
        Interrupts.check();
        for (long entry : document) {
          int index = indices[rank(entry)];
          if (index > 0) {
            rows.add(index, TextFeatures.frequency(options, (int) entry) * idf[index - 1]);
          }
        }
        rows.normalize();
        rows.endRow();
      }
      return rows.toMatrix(idf.length + 1);
    }
  }
}
