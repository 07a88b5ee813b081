package io.dpgd.sparse.internal.input;

import io.dpgd.sparse.io.InvalidDataException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Steps through the input a line at a time, each as valid UTF-8 without its line end. */
public final class Lines {
  public final Input input;

  // The current line is bytes[start, end). A line end follows it.
  public byte[] bytes = new byte[0];
  public int start;
  public int end;
  public long number;

  // The blank lines and empty records passed over so far.
  public long blanks;
  public long firstBlank;

  private final Chunk chunk;
  private final boolean sampleOnly;
  private final TextDecoder decoder;
  private int position;
  private long consumed;

  private Lines(Input input, boolean sampleOnly) {
    this.input = input;
    this.sampleOnly = sampleOnly;
    chunk = sampleOnly ? input.sample : new Chunk();
    decoder = new TextDecoder(input, !sampleOnly);
  }

  public static Lines of(Input input) {
    return new Lines(input, false);
  }

  /** Steps through the first lines only, and leaves the input where it is. */
  public static Lines ofSample(Input input) {
    return new Lines(input, true);
  }

  public boolean next() throws IOException {
    if (position >= chunk.length && !refill()) {
      return false;
    }
    number++;
    bytes = chunk.bytes;
    start = chunk.afterMark(position);
    boolean ascii = findEnd();
    int following = chunk.nextLine(end);
    consumed += following - position;
    position = following;
    String text = ascii ? "" : decoder.decode(bytes, start, end, number);
    if (!ascii && decoder.isLegacy()) {
      byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
      start = 0;
      end = utf8.length;
      bytes = Arrays.copyOf(utf8, end + 1);
      bytes[end] = '\n';
    }
    return true;
  }

  /** Moves to the next line that is not blank. */
  public boolean nextFilled() throws IOException {
    while (next()) {
      for (int at = start; at < end; at++) {
        if (bytes[at] != ' ' && bytes[at] != '\t') {
          return true;
        }
      }
      countBlank();
    }
    return false;
  }

  public void countBlank() {
    firstBlank = blanks++ == 0 ? number : firstBlank;
  }

  /** Moves on so that the next line is the given one. */
  public void skipTo(long line) throws IOException {
    boolean more = true;
    while (more && number + 1 < line) {
      more = next();
    }
  }

  /** Counts toward a batch what was read elsewhere. */
  public void countBytes(int count) {
    consumed += count;
  }

  /** Tells whether a chunk's worth of lines has passed since it last said so. */
  public boolean batchIsFull() {
    boolean full = consumed >= input.options.chunkBytes;
    consumed = full ? 0 : consumed;
    return full;
  }

  /** Tells whether a live input has yet to send the next line, or the next that is not blank. */
  public boolean wouldWait(boolean skipsBlanks) throws IOException {
    int at = position;
    while (skipsBlanks
        && input.options.live
        && at < chunk.length
        && (chunk.bytes[at] & 0xFF) <= ' ') {
      at++;
    }
    return at >= chunk.length && input.isPaused();
  }

  /** Tells whether the current line ends in LF or CRLF, and not in a lone CR. */
  public boolean endsWithFeed() {
    return chunk.bytes[position - 1] == '\n';
  }

  public String text() {
    return new String(bytes, start, end - start, StandardCharsets.UTF_8);
  }

  public InvalidDataException error(String problem) {
    return input.error(number, problem);
  }

  /** Finds the end of the line, and returns whether it is all ASCII. */
  private boolean findEnd() {
    byte[] text = bytes;
    int at = start;
    int bits = 0;
    for (int b = text[at]; b != '\n' && b != '\r'; b = text[++at]) {
      bits |= b;
    }
    end = at;
    return bits >= 0;
  }

  private boolean refill() throws IOException {
    if (sampleOnly) {
      return false;
    }
    try {
      position = 0;
      return input.next(chunk);
    } catch (UnreadableInput e) {
      throw input.error(number + 1, e.problem);
    }
  }
}
