package io.dpgd.models.internal.file;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dpgd.sparse.internal.Interrupts;
import io.dpgd.sparse.internal.NumberParser;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.io.InvalidDataException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.util.Arrays;

/** Splits text into blank-separated ASCII words, and knows the line of each. */
final class WordReader {
  private static final int MAX_WORD = 512;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final byte[] UTF_8_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  private final InputStream stream;
  private final String source;

  // A zero byte follows the limit, and ends every scan.
  private final byte[] buffer = new byte[BUFFER_BYTES + 1];
  private final NumberParser numbers = new NumberParser('.');
  private int start;
  private int position;
  private int limit;
  private boolean ended;
  private long line = 1;
  private long wordLine = 1;

  WordReader(InputStream stream, String source) throws IOException {
    PushbackInputStream peeked = new PushbackInputStream(stream, UTF_8_MARK.length);
    byte[] first = peeked.readNBytes(UTF_8_MARK.length);
    if (!Arrays.equals(first, UTF_8_MARK)) {
      peeked.unread(first);
    }
    // Only UTF-16's byte-order marks begin with these bytes.
    boolean wide = first.length > 0 && (first[0] & 0xFF) >= 0xFE;
    this.stream = wide ? narrowed(new InputStreamReader(peeked, UTF_16)) : peeked;
    this.source = source;
    numbers.use(buffer);
  }

  private static InputStream narrowed(Reader reader) {
    Reader buffered = new BufferedReader(reader);
    return new InputStream() {
      @Override
      public int read() throws IOException {
        int c = buffered.read();
        return c < 0x80 ? c : '?';
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int c = read();
        bytes[offset] = (byte) c;
        return c < 0 ? -1 : 1;
      }
    };
  }

  /** Moves to the next word, if there is one. A very long one is split. */
  boolean advance() throws IOException {
    skipBlanks();
    while (position < limit && !isBlank(buffer[position]) && position - start < MAX_WORD) {
      position++;
    }
    return position > start;
  }

  private static boolean isBlank(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  /** Goes to the start of a word, which is then whole in the buffer, or to the end. */
  private void skipBlanks() throws IOException {
    for (int previous = 0; ; previous = buffer[position++]) {
      if (limit - position <= MAX_WORD && !ended) {
        refill();
      }
      int c = buffer[position];
      if (!isBlank(c)) {
        break;
      }
      line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
    }
    start = position;
    wordLine = position < limit ? line : wordLine;
  }

  private void refill() throws IOException {
    Interrupts.checkIo("interrupted while reading " + source);
    int kept = limit - position;
    System.arraycopy(buffer, position, buffer, 0, kept);
    position = 0;
    limit = kept + stream.readNBytes(buffer, kept, BUFFER_BYTES - kept);
    ended = limit < BUFFER_BYTES;
    buffer[limit] = 0;
  }

  String word() {
    return new String(buffer, start, position - start, UTF_8);
  }

  long line() {
    return wordLine;
  }

  String nextWord(String what) throws IOException {
    require(what);
    return word();
  }

  double nextNumber(String what) throws IOException {
    skipBlanks();
    // Most weights of a wide model are zero.
    boolean zero = buffer[start] == '0' && buffer[start + 1] == ' ';
    int end = zero ? start + 1 : numbers.parse(start);
    double value = zero ? 0 : numbers.value();
    if (end < 0 || end - start > MAX_WORD || !isBlank(buffer[end]) || !Double.isFinite(value)) {
      require(what);
      throw error(what + " is " + Spelling.quote(word()) + ", not a finite number");
    }
    position = end;
    return value;
  }

  int nextInt(String what, int least, int most) throws IOException {
    double value = nextNumber(what);
    if (value != Math.rint(value) || value < least || value > most) {
      throw error(
          what
              + " is "
              + Spelling.quote(word())
              + ", not a whole number from "
              + least
              + " to "
              + most);
    }
    return (int) value;
  }

  /** A word that nothing follows may have been cut short, and is not trusted. */
  private void require(String what) throws IOException {
    if (!advance() || position == limit) {
      throw error("the model file is truncated: it ends at " + what);
    }
    if (!isBlank(buffer[position])) {
      throw error(what + " is too long");
    }
  }

  InvalidDataException error(String problem) {
    return new InvalidDataException(source, wordLine, problem);
  }
}
