package io.dpgd.sparse.internal.input;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the first bytes of a file give away. They are passed as a string, a character a byte. */
final class Signatures {
  /** How many bytes are looked at: enough to reach the mark of a tar archive. */
  static final int LENGTH = 264;

  static final String UTF8_BOM = "\357\273\277";

  private Signatures() {}

  static @Nullable String compression(String start) {
    if (start.startsWith("\037\213")) {
      return "gzip";
    }
    if (start.startsWith("\3757zXZ")) {
      return "xz";
    }
    boolean block = start.startsWith("1AY&SY", 4) || start.startsWith("\027rE8P\220", 4);
    return start.startsWith("BZh") && (block || start.length() < 10) ? "bzip2" : null;
  }

  /** Returns the encoding that a byte-order mark declares. */
  static @Nullable Charset markedCharset(String start) {
    if (start.startsWith(UTF8_BOM)) {
      return StandardCharsets.UTF_8;
    }
    if (start.startsWith("\377\376\0\0") || start.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    }
    boolean utf16 = start.startsWith("\377\376") || start.startsWith("\376\377");
    return utf16 ? StandardCharsets.UTF_16 : null;
  }

  /** Tells UTF-16 without a mark by the zeros that fill every other byte of its ASCII. */
  static @Nullable Charset unmarkedUtf16(String start) {
    int[] zeros = new int[2];
    for (int i = start.indexOf(0); i >= 0; i = start.indexOf(0, i + 1)) {
      zeros[i & 1]++;
    }
    if (Math.max(zeros[0], zeros[1]) <= start.length() / 8 + 8 * Math.min(zeros[0], zeros[1])) {
      return null;
    }
    return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  /** Says why decoded content is no text, if it plainly is not. */
  static @Nullable String binary(String start) {
    if (start.startsWith("PK\3\4")) {
      return "this is a zip archive or a spreadsheet; unpack it, or save it as CSV";
    }
    if (start.startsWith("(\265/\375")) {
      return "this is a Zstandard archive; unpack it, or use gzip, bzip2 or xz";
    }
    if (start.startsWith("ustar", 257) && start.indexOf(0) >= 0) {
      return "this is a tar archive; unpack it first";
    }
    // One zero byte may be a stray in a document.
    if (start.indexOf(0) != start.lastIndexOf(0) || start.startsWith("%PDF-")) {
      return "this is a binary file, not text data";
    }
    return null;
  }

  /** Says why decoded content is no data file, if it plainly is not. */
  static @Nullable String refusal(String start) {
    String binary = binary(start);
    if (binary != null) {
      return binary;
    }
    if (start.startsWith("version https://git-lfs")) {
      return "this is a Git LFS pointer, not the data; fetch that with git lfs pull";
    }
    String text = start.stripLeading().toLowerCase(Locale.ROOT);
    for (String tag : new String[] {"<!doctype", "<html", "<head>", "<body", "<?xml", "<!--"}) {
      if (text.startsWith(tag)) {
        return "this is an HTML or XML page, not data; a download may have failed";
      }
    }
    return text.startsWith("```") ? "the data is inside a code fence; remove the ``` lines" : null;
  }
}
