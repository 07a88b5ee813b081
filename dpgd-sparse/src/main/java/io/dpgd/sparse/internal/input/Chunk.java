package io.dpgd.sparse.internal.input;

import java.util.Arrays;

/** Whole lines of input in a reusable buffer. The last byte is always a line end. */
public final class Chunk {
  /** How many bytes a scanner may read after the end of the text. */
  public static final int LOOKAHEAD = 24;

  /** Room to add a missing line end, and for the scanner to look past it. */
  private static final int PADDING = 1 + LOOKAHEAD;

  public byte[] bytes = new byte[PADDING];
  public int length;

  public static boolean isLineEnd(int b) {
    return b == '\n' || b == '\r';
  }

  /** Makes room for {@code capacity} bytes, keeping the content. */
  void reserve(int capacity) {
    if (bytes.length < capacity + PADDING) {
      bytes = Arrays.copyOf(bytes, capacity + PADDING);
    }
  }

  /** Returns the position of the first line end from {@code at} on. */
  public int lineEnd(int at) {
    byte[] text = bytes;
    int end = at;
    while (text[end] != '\n' && text[end] != '\r') {
      end++;
    }
    return end;
  }

  /** Returns the start of the line that follows a line end. */
  public int nextLine(int lineEnd) {
    boolean pair = bytes[lineEnd] == '\r' && lineEnd + 1 < length && bytes[lineEnd + 1] == '\n';
    return lineEnd + (pair ? 2 : 1);
  }

  /** Steps over a byte-order mark, which joining files leaves at the start of a line. */
  public int afterMark(int at) {
    boolean marked =
        bytes[at] == (byte) 0xEF && bytes[at + 1] == (byte) 0xBB && bytes[at + 2] == (byte) 0xBF;
    return marked ? at + 3 : at;
  }
}
