package io.dpgd.sparse.internal.input;

import io.dpgd.sparse.internal.Limits;
import io.dpgd.sparse.io.Choice;
import io.dpgd.sparse.io.DataFormat;
import io.dpgd.sparse.io.ReadProgress;
import io.dpgd.sparse.io.Schema;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code ReadOptions} holds. Only its builder changes one; readers get a copy. */
public final class ReadSettings implements Cloneable {
  public DataFormat format = DataFormat.AUTO;
  public @Nullable Charset charset;
  public char delimiter;
  public char decimalMark;
  public Choice header = Choice.AUTO;
  public @Nullable String labelColumn;
  public @Nullable String textColumn;
  public @Nullable String weightColumn;
  public List<String> ignoredColumns = List.of();
  public boolean unlabelled;
  public Choice multilabel = Choice.AUTO;
  public @Nullable Schema expected;
  public int threads = Runtime.getRuntime().availableProcessors();
  public @Nullable ReadProgress progress;
  public int chunkBytes = 1 << 17;
  public int maxLineBytes = Limits.MAX_LINE_BYTES;
  public int maxValues = Limits.MAX_VALUES;

  public ReadSettings copy() {
    try {
      return (ReadSettings) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
