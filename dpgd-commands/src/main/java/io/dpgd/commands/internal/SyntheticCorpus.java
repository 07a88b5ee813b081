package io.dpgd.commands.internal;

import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.Labels;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Makes seeded TF-IDF rows that resemble labelled documents.
 *
 * <p>Most words of a document follow one Zipf law shared by all classes. The rest come from the
 * topic of its class or that of a rival class, which now and then outweighs it, so no classifier
 * gets every held-out row right. As in a LIBSVM file, features are numbered from 1 and column 0 is
 * empty. Labels are 0 and up, with 0 the most frequent. Thread-safe.
 */
public final class SyntheticCorpus {
  /** The rows, features and classes of LexGLUE's SCOTUS, with long documents. */
  public static final Shape SCOTUS = new Shape(6_400, 126_405, 13, 600);

  /** The rows, features and classes of LexGLUE's LEDGAR, with short documents. */
  public static final Shape LEDGAR = new Shape(70_000, 19_996, 100, 55);

  private static final int TOPIC_WORDS = 400;
  private static final double LENGTH_SPREAD = 0.5;
  private static final double MOST_FROM_RIVAL = 0.55;
  private static final double DECIMALS = 1e6;

  /**
   * The size of a corpus.
   *
   * @param rows the number of training rows
   * @param columns the number of features
   * @param classes the number of classes
   * @param rowLength the mean number of nonzeros in a row; no row has over half of the features
   */
  public record Shape(int rows, int columns, int classes, int rowLength) {
    /** Refuses a shape that no corpus has. */
    public Shape {
      if (classes < 2 || rows < classes || rowLength < 1 || columns < rowLength) {
        throw new IllegalArgumentException(
            "a corpus needs rows >= classes >= 2 and columns >= row length >= 1");
      }
    }

    /** Returns this shape with another number of rows. */
    public Shape withRows(int newRows) {
      return new Shape(newRows, columns, classes, rowLength);
    }
  }

  private final Shape shape;
  private final long trainingSeed;
  private final long heldOutSeed;
  private final int[] columnOfRank;
  private final int[][] topics;
  private final double[] idf;

  /** Fixes the vocabulary and the topics. */
  public SyntheticCorpus(Shape shape, long seed) {
    this.shape = shape;
    SplittableRandom random = new SplittableRandom(seed);
    trainingSeed = random.nextLong();
    heldOutSeed = random.nextLong();
    int words = shape.columns();
    columnOfRank = new int[words];
    for (int rank = 0; rank < words; rank++) {
      int other = random.nextInt(rank + 1);
      columnOfRank[rank] = columnOfRank[other];
      columnOfRank[other] = rank + 1;
    }
    // Expected rather than counted document frequencies, so that all rows share one weighting.
    idf = new double[words + 1];
    for (int rank = 0; rank < words; rank++) {
      double share = Math.log1p(1.0 / (rank + 1)) / Math.log(words + 1.0);
      idf[columnOfRank[rank]] = 1 - Math.log(-Math.expm1(-share * shape.rowLength()));
    }
    topics = new int[shape.classes()][TOPIC_WORDS];
    for (int[] topic : topics) {
      Arrays.setAll(topic, word -> columnOfRank[random.nextInt(words / 5 + 1)]);
    }
  }

  /** Returns the training rows, in which every class occurs and, given room, every feature. */
  public Dataset training() {
    return generate(shape.rows(), new SplittableRandom(trainingSeed));
  }

  /** Returns other rows from the same distribution. */
  public Dataset heldOut(int rows) {
    return generate(rows, new SplittableRandom(heldOutSeed));
  }

  private Dataset generate(int rows, SplittableRandom random) {
    CsrMatrix.Builder matrix = CsrMatrix.builder(shape.columns() + 1);
    int[] labels = new int[rows];
    int[] counts = new int[shape.columns() + 1];
    for (int row = 0; row < rows; row++) {
      labels[row] = row < shape.classes() ? row : drawClass(random);
      int[] words = drawWords(row, labels[row], counts, random);
      matrix.addRow(words, takeWeights(words, counts));
    }
    return Dataset.of(matrix.build()).withLabels(Labels.of(labels));
  }

  /** Returns a document's distinct words in order, and leaves how often each occurs in counts. */
  private int[] drawWords(int row, int label, int[] counts, SplittableRandom random) {
    double stretch = Math.exp(LENGTH_SPREAD * (random.nextGaussian() - LENGTH_SPREAD / 2));
    long length = Math.min(Math.round(shape.rowLength() * stretch), shape.columns() / 2);
    int[] words = new int[(int) Math.max(1, length)];
    // A long document needs a smaller share of topical words to be as recognisable.
    double topical = Math.min(0.6, 2.5 / Math.sqrt(shape.rowLength()));
    double fromRival = topical * MOST_FROM_RIVAL * random.nextDouble();
    int rival = drawClass(random);
    int found = 0;
    // Dealing out the whole vocabulary once gives the corpus its full width.
    for (long rank = row;
        rank < shape.columns() && found < words.length / 4;
        rank += shape.rows()) {
      words[found] = columnOfRank[(int) rank];
      counts[words[found++]] = 1;
    }
    while (found < words.length) {
      double source = random.nextDouble();
      int[] ranked = source >= topical ? columnOfRank : topics[source < fromRival ? rival : label];
      int word = ranked[drawZipf(ranked.length, random)];
      if (counts[word]++ == 0) {
        words[found++] = word;
      }
    }
    Arrays.sort(words);
    return words;
  }

  /** Returns the row at unit length, rounded to keep files small, and clears its counts. */
  private double[] takeWeights(int[] words, int[] counts) {
    double[] values = new double[words.length];
    double squares = 0;
    for (int k = 0; k < words.length; k++) {
      values[k] = counts[words[k]] * idf[words[k]];
      squares += values[k] * values[k];
      counts[words[k]] = 0;
    }
    double scale = DECIMALS / Math.sqrt(squares);
    for (int k = 0; k < words.length; k++) {
      values[k] = Math.ceil(values[k] * scale) / DECIMALS;
    }
    return values;
  }

  /** The share of class k falls roughly as 1/√k. */
  private int drawClass(SplittableRandom random) {
    double uniform = random.nextDouble();
    return (int) (uniform * uniform * shape.classes());
  }

  /** The share of rank r falls roughly as 1/r. */
  private static int drawZipf(int ranks, SplittableRandom random) {
    return Math.min(ranks, (int) Math.pow(ranks + 1.0, random.nextDouble())) - 1;
  }
}
