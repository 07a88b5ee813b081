package io.dpgd.models.internal.file;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dpgd.models.internal.Words;
import io.dpgd.sparse.internal.Interrupts;
import io.dpgd.sparse.internal.NumberParser;
import io.dpgd.sparse.io.InvalidDataException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;

/** Splits text into blank-separated ASCII words, and knows the line of each. */
final class WordReader {
  private static final int MAX_WORD = 512;
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private final Reader reader;
  private final String source;
  private final char[] buffer = new char[1 << 14];
  private final byte[] word = new byte[MAX_WORD + 1];
  private final NumberParser numbers = new NumberParser('.');
  private int position;
  private int limit;
  private int length;
  private int previous;
  private long line = 1;
  private long wordLine = 1;
  private boolean terminated;

  WordReader(InputStream stream, String source) throws IOException {
    PushbackInputStream peeked = new PushbackInputStream(stream);
    int first = peeked.read();
    peeked.unread(first);
    // Only UTF-16's byte-order marks begin with these bytes.
    this.reader = new InputStreamReader(peeked, first >= 0xFE ? UTF_16 : UTF_8);
    this.source = source;
    numbers.use(word);
  }

  /** Moves to the next word, if there is one. A very long one is split. */
  boolean advance() throws IOException {
    int c = read();
    while (isBlank(c)) {
      c = read();
    }
    wordLine = c < 0 ? wordLine : line;
    length = 0;
    while (c >= 0 && !isBlank(c) && length < MAX_WORD) {
      word[length++] = (byte) (c < 0x80 ? c : '?');
      c = read();
    }
    word[length] = ' ';
    terminated = isBlank(c);
    return length > 0;
  }

  private static boolean isBlank(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == BYTE_ORDER_MARK;
  }

  private int read() throws IOException {
    if (position == limit) {
      Interrupts.checkIo("interrupted while reading " + source);
      position = 0;
      limit = Math.max(0, reader.read(buffer));
      if (limit == 0) {
        return -1;
      }
    }
    char c = buffer[position++];
    line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
    previous = c;
    return c;
  }

  String word() {
    return new String(word, 0, length, UTF_8);
  }

  long line() {
    return wordLine;
  }

  String nextWord(String what) throws IOException {
    require(what);
    return word();
  }

  double nextNumber(String what) throws IOException {
    require(what);
    if (numbers.parse(0) != length || !Double.isFinite(numbers.value())) {
      throw error(what + " is " + Words.quote(word()) + ", not a finite number");
    }
    return numbers.value();
  }

  int nextInt(String what, int least, int most) throws IOException {
    double value = nextNumber(what);
    if (value != Math.rint(value) || value < least || value > most) {
      throw error(
          what
              + " is "
              + Words.quote(word())
              + ", not a whole number from "
              + least
              + " to "
              + most);
    }
    return (int) value;
  }

  /** A word that nothing follows may have been cut short, and is not trusted. */
  private void require(String what) throws IOException {
    if (!advance() || (!terminated && length < MAX_WORD)) {
      throw error("the model file is truncated: it ends at " + what);
    }
    if (!terminated) {
      throw error(what + " is too long");
    }
  }

  InvalidDataException error(String problem) {
    return new InvalidDataException(source, wordLine, problem);
  }
}
