package io.dpgd.models.internal.text;

import io.dpgd.models.TfIdf;

/** What counts as a token. Model files store these names. */
public enum TokenRule {
  /** Words of two or more characters. */
  WORDS,
  /** Words of any length, and emoji. */
  SHORT_WORDS,
  /** Single characters, with one space for each run of blanks. */
  CHARACTERS;

  public static TokenRule of(TfIdf options) {
    return options.usesCharacters() ? CHARACTERS : options.keepsShortTokens() ? SHORT_WORDS : WORDS;
  }
}
