package io.dpgd.sparse.internal.table;

import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.input.Lines;
import io.dpgd.sparse.io.InvalidDataException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/**
 * Splits a line of ARFF as Weka does. Commas and blanks separate, braces stand alone, % begins a
 * comment, and either kind of quote encloses text with backslash escapes.
 */
final class ArffTokens {
  enum Token {
    WORD,
    QUOTED,
    OPEN,
    CLOSE,
    END
  }

  // The bytes of a word. Those of quoted text are decoded instead.
  int start;
  int end;

  private final Lines lines;
  private String quoted = "";
  private Token token = Token.END;

  ArffTokens(Lines lines) {
    this.lines = lines;
  }

  /** Moves to the next line that has a token, and returns that; or END at the end of the input. */
  Token nextLine() throws IOException {
    while (lines.next()) {
      end = lines.start;
      if (next() != Token.END) {
        return token;
      }
    }
    return Token.END;
  }

  Token next() {
    byte[] bytes = lines.bytes;
    int at = end;
    while (at < lines.end && separates(bytes[at])) {
      at++;
    }
    start = at;
    int first = at < lines.end ? bytes[at] : '%';
    if (first == '%') {
      token = Token.END;
    } else if (first == '{' || first == '}') {
      token = first == '{' ? Token.OPEN : Token.CLOSE;
      at++;
    } else if (first == '\'' || first == '"') {
      token = Token.QUOTED;
      at = readQuoted(bytes, at);
    } else {
      token = Token.WORD;
      while (at < lines.end
          && !separates(bytes[at])
          && bytes[at] != '%'
          && bytes[at] != '{'
          && bytes[at] != '}') {
        at++;
      }
    }
    end = at;
    return token;
  }

  Token token() {
    return token;
  }

  boolean isValue() {
    return token == Token.WORD || token == Token.QUOTED;
  }

  String text() {
    return token == Token.QUOTED
        ? quoted
        : new String(lines.bytes, start, end - start, StandardCharsets.UTF_8);
  }

  InvalidDataException expected(String what) {
    return lines.error(
        "expected "
            + what
            + ", but found "
            + (token == Token.END ? "the end of the line" : Spelling.quote(text())));
  }

  private static boolean separates(byte b) {
    return (b >= 0 && b <= ' ') || b == ',';
  }

  private int readQuoted(byte[] bytes, int open) {
    int at = open + 1;
    while (at < lines.end && bytes[at] != bytes[open]) {
      at += bytes[at] == '\\' ? 2 : 1;
    }
    if (at >= lines.end) {
      throw lines.error("a quote is never closed");
    }
    quoted =
        Spelling.strip(
            unescape(new String(bytes, open + 1, at - open - 1, StandardCharsets.UTF_8)));
    return at + 1;
  }

  private static String unescape(String text) {
    if (text.indexOf('\\') < 0) {
      return text;
    }
    StringBuilder plain = new StringBuilder();
    for (int at = 0; at < text.length(); ) {
      char c = text.charAt(at++);
      if (c != '\\') {
        plain.append(c);
        continue;
      }
      int octal = digits(text, at, 3, 8);
      if (octal > 0) {
        plain.append((char) Integer.parseInt(text, at, at + octal, 8));
        at += octal;
      } else if (text.charAt(at) == 'u' && digits(text, at + 1, 4, 16) == 4) {
        plain.append((char) Integer.parseInt(text, at + 1, at + 5, 16));
        at += 5;
      } else {
        int control = "ntrbf".indexOf(text.charAt(at));
        plain.append(control < 0 ? text.charAt(at) : "\n\t\r\b\f".charAt(control));
        at++;
      }
    }
    return plain.toString();
  }

  private static int digits(String text, int from, int most, int radix) {
    int count = 0;
    while (count < most
        && from + count < text.length()
        && Character.digit(text.charAt(from + count), radix) >= 0) {
      count++;
    }
    return count;
  }
}
