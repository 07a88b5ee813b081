package io.dpgd.models.internal.text;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;

/**
 * The tokens of one document, joined by single spaces, so that every n-gram is a range of {@link
 * #chars} and none needs a String. Model files depend on these rules: see docs/model-format.md.
 */
final class Tokens {
  private static final int LATIN_1 = 0x100;
  private static final int THAI = 0xE00;
  // The lower case of each Latin-1 word character, and 0 for the others.
  private static final char[] FOLDED = new char[LATIN_1];

  static {
    for (char c = 0; c < LATIN_1; c++) {
      FOLDED[c] = isWordCharacter(c) ? Character.toLowerCase(c) : 0;
    }
  }

  private char[] chars = new char[0];
  private int[] starts = new int[32];
  private int count;

  /** Replaces the tokens with those of a text. */
  void scan(String text) {
    count = 0;
    if (!scanLatin1(text)) {
      count = 0;
      scanUnicode(fold(text));
    }
  }

  private static String fold(String text) {
    // Unicode would turn the Turkish capital into an i with a second dot, which matches no word.
    String composed = Normalizer.normalize(text, Normalizer.Form.NFC).replace('İ', 'i');
    // A few accented letters have a composed form only in lower case.
    return Normalizer.normalize(composed.toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
  }

  int count() {
    return count;
  }

  char[] chars() {
    return chars;
  }

  int start(int token) {
    return starts[token];
  }

  int end(int token) {
    return starts[token + 1] - 1;
  }

  /** The common case, which needs no normalising. Gives up at the first other character. */
  private boolean scanLatin1(String text) {
    int length = text.length();
    reserve(length + 1);
    char[] out = chars;
    int start = 0;
    int end = 0;
    for (int i = 0; i <= length; i++) {
      char c = i < length ? text.charAt(i) : ' ';
      if (c >= LATIN_1) {
        return false;
      }
      char folded = FOLDED[c];
      if (folded != 0) {
        out[end++] = folded;
      } else if (end - start >= 2) {
        start = endToken(end);
        end = start;
      } else {
        end = start;
      }
    }
    return true;
  }

  private void scanUnicode(String text) {
    int at = 0;
    while (at < text.length()) {
      int first = text.codePointAt(at);
      if (!isWordCharacter(first)) {
        at += Character.charCount(first);
        continue;
      }
      boolean unspaced = isUnspaced(first);
      int start = at;
      int previous = at;
      at = afterCharacter(text, at);
      int second = at;
      while (at < text.length() && continuesRun(text.codePointAt(at), unspaced)) {
        int next = afterCharacter(text, at);
        if (unspaced) {
          add(text, previous, next);
        }
        previous = at;
        at = next;
      }
      if (unspaced ? at == second : at - start > Character.charCount(first)) {
        add(text, start, at);
      }
    }
  }

  private static boolean continuesRun(int c, boolean unspaced) {
    return isWordCharacter(c) && isUnspaced(c) == unspaced;
  }

  /** Steps over a character and its combining marks, such as the vowel signs of Indic scripts. */
  private static int afterCharacter(String text, int at) {
    int end = text.offsetByCodePoints(at, 1);
    while (end < text.length() && isMark(text.codePointAt(end))) {
      end = text.offsetByCodePoints(end, 1);
    }
    return end;
  }

  private static boolean isWordCharacter(int c) {
    int type = Character.getType(c);
    return Character.isLetterOrDigit(c)
        || c == '_'
        || type == Character.LETTER_NUMBER
        || type == Character.OTHER_NUMBER;
  }

  private static boolean isMark(int c) {
    int type = Character.getType(c);
    return type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
  }

  /** Tells whether a character's script puts no spaces between words. */
  private static boolean isUnspaced(int c) {
    if (c < THAI) {
      return false;
    }
    return switch (Character.UnicodeScript.of(c)) {
      case HAN, HIRAGANA, KATAKANA, THAI, LAO, KHMER, MYANMAR -> true;
      // The prolonged sound mark belongs to both kana, and so to neither script.
      default -> c == 'ー';
    };
  }

  private void add(String text, int from, int to) {
    int end = starts[count] + to - from;
    reserve(end + 1);
    text.getChars(from, to, chars, starts[count]);
    endToken(end);
  }

  private int endToken(int end) {
    chars[end] = ' ';
    if (++count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
    }
    starts[count] = end + 1;
    return end + 1;
  }

  private void reserve(int length) {
    if (chars.length < length) {
      chars = Arrays.copyOf(chars, Math.max(length, 2 * chars.length));
    }
  }
}
