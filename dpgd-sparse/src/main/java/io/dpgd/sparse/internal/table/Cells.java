package io.dpgd.sparse.internal.table;

import io.dpgd.sparse.internal.input.Lines;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Steps through records, skipping empty ones. A cell is a range of UTF-8 bytes without padding. A
 * line without quotes is split where it lies, so that a numeric table costs no object per cell.
 */
final class Cells {
  byte[] bytes = new byte[0];
  int[] starts = new int[16];
  int[] ends = new int[16];
  int count;

  /** The line on which the record starts. */
  long line;

  private final Lines lines;
  private final byte delimiter;
  private final Dialect dialect;
  private @Nullable QuotedRecords quoted;

  Cells(Lines lines, Dialect dialect) {
    this.lines = lines;
    this.dialect = dialect;
    delimiter = (byte) dialect.delimiter();
  }

  boolean next() throws IOException {
    while (lines.nextFilled()) {
      line = lines.number;
      if (dialect.quoting() == Dialect.Quoting.ARFF && skipsArffLine()) {
        continue;
      }
      int quote = split();
      if (quote != 0) {
        if (quoted == null) {
          quoted = new QuotedRecords(lines, dialect);
        }
        adopt(quoted.parse((char) quote));
      }
      if (filledCount() > 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns the number of cells up to the last that is not empty. */
  int filledCount() {
    int filled = count;
    while (filled > 0 && starts[filled - 1] == ends[filled - 1]) {
      filled--;
    }
    return filled;
  }

  String text(int cell) {
    return new String(bytes, starts[cell], ends[cell] - starts[cell], StandardCharsets.UTF_8);
  }

  private boolean skipsArffLine() {
    int at = lines.start;
    while (lines.bytes[at] == ' ' || lines.bytes[at] == '\t') {
      at++;
    }
    if (lines.bytes[at] == '{') {
      throw lines.error("sparse ARFF rows cannot be read; save the data as LIBSVM or dense ARFF");
    }
    return lines.bytes[at] == '%';
  }

  /** Splits the line, unless a cell opens with a quote, which it then returns. */
  private int split() {
    byte[] text = lines.bytes;
    int lineEnd = lines.end;
    bytes = text;
    count = 0;
    for (int at = lines.start; at <= lineEnd; at++) {
      while (isPadding(text[at])) {
        at++;
      }
      if (opensQuote(text[at])) {
        return text[at];
      }
      int start = at;
      while (at < lineEnd && text[at] != delimiter && !(text[at] == '\t' && delimiter == ' ')) {
        at++;
      }
      int end = at;
      while (end > start && isPadding(text[end - 1])) {
        end--;
      }
      if (end > start || delimiter != ' ') {
        add(start, end);
      }
    }
    return 0;
  }

  private boolean isPadding(byte b) {
    return b == ' ' || (b == '\t' && delimiter != '\t');
  }

  private boolean opensQuote(byte b) {
    return b == '"'
        ? dialect.quoting() != Dialect.Quoting.NONE
        : b == '\'' && dialect.quoting() == Dialect.Quoting.ARFF;
  }

  private void add(int start, int end) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
    }
    starts[count] = start;
    ends[count++] = end;
  }

  private void adopt(List<String> record) {
    count = 0;
    bytes = new byte[0];
    int size = 0;
    for (String cell : record) {
      byte[] utf8 = cell.strip().getBytes(StandardCharsets.UTF_8);
      if (utf8.length == 0 && delimiter == ' ') {
        continue;
      }
      int needed = size + utf8.length + 1;
      if (needed > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(needed, size + size / 2 + 64));
      }
      System.arraycopy(utf8, 0, bytes, size, utf8.length);
      add(size, size + utf8.length);
      size += utf8.length + 1; // A zero byte ends a number.
    }
  }
}
