package io.dpgd.sparse.internal.input;

import io.dpgd.sparse.internal.Limits;
import io.dpgd.sparse.io.Choice;
import io.dpgd.sparse.io.DataFormat;
import io.dpgd.sparse.io.LabelType;
import io.dpgd.sparse.io.ReadProgress;
import io.dpgd.sparse.io.Schema;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code ReadOptions} holds. Only its builder changes one; readers get a copy. */
public final class ReadSettings implements Cloneable {
  public DataFormat format = DataFormat.AUTO;
  public @Nullable Charset charset;
  public char delimiter;
  public char decimalMark;
  public Choice header = Choice.AUTO;
  public List<String> labelColumns = List.of();
  public List<String> textColumns = List.of();
  public List<String> categoricalColumns = List.of();
  public boolean allColumns;
  public @Nullable String idColumn;
  public @Nullable String labelSeparator;
  public LabelType labelType = LabelType.AUTO;
  public @Nullable String weightColumn;
  public List<String> ignoredColumns = List.of();
  public boolean unlabelled;
  public boolean live;
  public boolean noRowsAllowed;
  public boolean skipUnlabelled;
  public String dateFormat = "";
  public List<String> expectedLabels = List.of();
  public Choice multilabel = Choice.AUTO;
  public @Nullable Schema expected;
  public int threads = Runtime.getRuntime().availableProcessors();
  public @Nullable ReadProgress progress;
  public int chunkBytes = 1 << 17;
  public int maxLineBytes = Limits.MAX_LINE_BYTES;
  public int maxValues = Limits.MAX_VALUES;

  /** Returns the columns, by name or position, that the options give a use. */
  public List<String> usedColumns() {
    List<String> all = new ArrayList<>(labelColumns);
    all.addAll(textColumns);
    all.addAll(categoricalColumns);
    if (weightColumn != null) {
      all.add(weightColumn);
    }
    if (idColumn != null) {
      all.add(idColumn);
    }
    return all;
  }

  /** Tells whether input without rows is no fault. */
  public boolean mayBeEmpty() {
    return noRowsAllowed || format == DataFormat.LINES;
  }

  /** Tells whether the file is read for a model of documents. */
  public boolean expectsDocuments() {
    return expected != null && expected.kind() == Schema.Kind.DOCUMENTS;
  }

  /** Tells whether labels are sets, given what the file suggests. */
  public boolean labelSets(boolean suggested) {
    return multilabel == Choice.AUTO
        ? suggested || labelSeparator != null
        : multilabel == Choice.YES;
  }

  public ReadSettings copy() {
    try {
      return (ReadSettings) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
