package io.dpgd.models.internal;

import io.dpgd.sparse.internal.Spelling;
import java.text.Normalizer;

/** Tells when two different labels were probably meant to be one. */
public final class LabelLikeness {
  private static final String TRIMMED = ".,;:!'\"[]";

  private LabelLikeness() {}

  /** Returns a label without its case, accents, spacing and outer punctuation. Signs stay. */
  public static String skeleton(String label) {
    int from = 0;
    int to = label.length();
    while (from < to && "'\"[".indexOf(label.charAt(from)) >= 0) {
      from++;
    }
    while (from < to && TRIMMED.indexOf(label.charAt(to - 1)) >= 0) {
      to--;
    }
    String text = Spelling.nameKey(label.substring(from, to));
    if (Spelling.isNumber(text)) {
      return text;
    }
    text = Normalizer.normalize(text, Normalizer.Form.NFD);
    StringBuilder skeleton = new StringBuilder();
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      boolean joins =
          (c == ' ' || c == '_' || c == '-')
              && at > 0
              && at + 1 < text.length()
              && Character.isLetter(text.charAt(at - 1));
      boolean accent = c >= 0x300 && c <= 0x36F;
      if (!joins && !accent && Character.getType(c) != Character.FORMAT) {
        skeleton.append(c);
      }
    }
    return skeleton.isEmpty() ? label : skeleton.toString();
  }

  /** Says how two labels with one skeleton differ. */
  public static String difference(String one, String other) {
    if (one.equals(other + ".") || other.equals(one + ".")) {
      return "a full stop at the end";
    }
    return one.equalsIgnoreCase(other) ? "letter case" : "case, accents, spacing or punctuation";
  }
}
