package io.dpgd.models;

import static io.dpgd.core.internal.Arguments.require;

import io.dpgd.models.internal.text.TermCounts;
import io.dpgd.models.internal.text.TokenRule;
import java.util.List;

/**
 * How documents become features. Immutable: each {@code with} method returns a changed copy.
 *
 * <p>Text is composed (NFC) and put in lower case. A token is a run of two or more letters, digits,
 * underscores or combining marks; scripts written without spaces, such as Chinese, Japanese and
 * Thai, give overlapping pairs of characters instead. A term's value is its count times ln((1 + n)
 * / (1 + df)) + 1, and each row is scaled to unit length.
 */
public final class TfIdf {
  private static final int LONGEST_NGRAM = 16;
  private static final TfIdf DEFAULTS = new TfIdf(1, 1, 1, false, TokenRule.WORDS);

  private final int minNgram;
  private final int maxNgram;
  private final int minDocumentFrequency;
  private final boolean sublinear;
  private final TokenRule tokens;

  private TfIdf(
      int minNgram, int maxNgram, int minDocumentFrequency, boolean sublinear, TokenRule tokens) {
    this.tokens = tokens;
    this.minNgram = minNgram;
    this.maxNgram = maxNgram;
    this.minDocumentFrequency = minDocumentFrequency;
    this.sublinear = sublinear;
  }

  /** Returns single words, all of them, with raw counts. */
  public static TfIdf defaults() {
    return DEFAULTS;
  }

  /**
   * Takes every run of {@code min} to {@code max} tokens as a term.
   *
   * @throws IllegalArgumentException unless 1 ≤ min ≤ max ≤ 16
   */
  public TfIdf withNgrams(int min, int max) {
    require(
        min >= 1 && min <= max && max <= LONGEST_NGRAM,
        "the n-gram range",
        "ascending and within 1 to " + LONGEST_NGRAM,
        min + " to " + max);
    return new TfIdf(min, max, minDocumentFrequency, sublinear, tokens);
  }

  /**
   * Makes tokens of one-character words, which matter in Korean, and of emoji. Of this and {@link
   * #withCharacterNgrams}, the last call wins.
   */
  public TfIdf withShortTokens(boolean keep) {
    return with(keep ? TokenRule.SHORT_WORDS : TokenRule.WORDS);
  }

  /**
   * Takes every run of {@code min} to {@code max} characters as a term, in place of words.
   *
   * @throws IllegalArgumentException unless 1 ≤ min ≤ max ≤ 16
   */
  public TfIdf withCharacterNgrams(int min, int max) {
    return withNgrams(min, max).with(TokenRule.CHARACTERS);
  }

  private TfIdf with(TokenRule rule) {
    return new TfIdf(minNgram, maxNgram, minDocumentFrequency, sublinear, rule);
  }

  /** Leaves out terms found in fewer than this many documents, which must be at least 1. */
  public TfIdf withMinDocumentFrequency(int documents) {
    require(documents >= 1, "the minimum document frequency", "at least 1", documents);
    return new TfIdf(minNgram, maxNgram, documents, sublinear, tokens);
  }

  /** Replaces each count c by 1 + ln c. */
  public TfIdf withSublinear(boolean sublinear) {
    return new TfIdf(minNgram, maxNgram, minDocumentFrequency, sublinear, tokens);
  }

  /** Returns the fewest tokens in a term. */
  public int minNgram() {
    return minNgram;
  }

  /** Returns the most tokens in a term. */
  public int maxNgram() {
    return maxNgram;
  }

  /** Returns the fewest documents in which a term must occur. */
  public int minDocumentFrequency() {
    return minDocumentFrequency;
  }

  /** Tells whether one-character words and emoji are tokens. */
  public boolean keepsShortTokens() {
    return tokens == TokenRule.SHORT_WORDS;
  }

  /** Tells whether terms are runs of characters rather than of words. */
  public boolean usesCharacters() {
    return tokens == TokenRule.CHARACTERS;
  }

  /** Tells whether counts are replaced by their logarithms. */
  public boolean isSublinear() {
    return sublinear;
  }

  /**
   * Learns the terms and their weights. A {@link Trainer} does this itself when given documents.
   *
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Vocabulary fit(List<String> documents) {
    int threads = Runtime.getRuntime().availableProcessors();
    TermCounts counts = new TermCounts(this, List.copyOf(documents), threads);
    return new Vocabulary(counts.fit(null).features(), counts.warnings());
  }

  @Override
  public String toString() {
    return ((usesCharacters() ? "character n-grams " : "n-grams ") + minNgram + " to " + maxNgram)
        + (keepsShortTokens() ? ", short tokens" : "")
        + (", minimum document frequency " + minDocumentFrequency)
        + (sublinear ? ", sublinear counts" : ", raw counts");
  }
}
