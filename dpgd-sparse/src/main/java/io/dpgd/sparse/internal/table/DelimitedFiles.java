package io.dpgd.sparse.internal.table;

import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.Lines;
import io.dpgd.sparse.internal.input.ReadSettings;
import io.dpgd.sparse.internal.rows.RecordParser;
import io.dpgd.sparse.internal.rows.RowParser;
import io.dpgd.sparse.internal.schema.CellValues;
import io.dpgd.sparse.internal.schema.ColumnNames;
import io.dpgd.sparse.internal.schema.Columns;
import io.dpgd.sparse.internal.schema.Guess;
import io.dpgd.sparse.internal.schema.LabelCells;
import io.dpgd.sparse.internal.schema.TableHead;
import io.dpgd.sparse.internal.schema.TableSample;
import io.dpgd.sparse.io.DataFormat;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells how a file of columns is separated, and whether it is just labelled or plain text. */
public final class DelimitedFiles {
  // In a tie the earlier wins: commas also occur as decimal marks and in sentences.
  private static final String DELIMITERS = "\t;,|";
  private static final boolean QUOTED = true;
  private static final boolean PLAIN = false;
  private static final double MOST = 0.8;
  private static final int ENOUGH_ROWS = 20;

  private final Input input;
  private final ReadSettings options;
  private char declared;
  private long firstLine = 1;
  private String comment = "";

  private DelimitedFiles(Input input) {
    this.input = input;
    options = input.options;
    declared =
        options.delimiter == 0 && options.format == DataFormat.TSV ? '\t' : options.delimiter;
  }

  /** Returns the parser of a table, or null if the file is labelled or plain text. */
  public static @Nullable RowParser parser(Input input) throws IOException {
    return new DelimitedFiles(input).parser();
  }

  private @Nullable RowParser parser() throws IOException {
    skipPreamble();
    boolean guessing = options.format == DataFormat.AUTO && declared == 0;
    char delimiter = declared != 0 ? declared : delimiter();
    Schema expected = options.expected;
    boolean documents = options.expectsDocuments();
    if (expected != null && documents && options.unlabelled && delimiter != '\t') {
      if (guessing && !hasColumns(delimiter, expected)) {
        return null;
      }
    } else if (delimiter == 0 && guessing && (expected == null || documents)) {
      if (options.unlabelled && sample(',', PLAIN).profile(0).isWordy()) {
        return null;
      }
      requireSingleColumn();
    } else if (guessing && delimiter == ',' && !options.unlabelled) {
      refuseUnlabelledText(delimiter);
    }
    Dialect dialect =
        delimiter == '\t' ? tabs() : dialect(delimiter == 0 ? ',' : delimiter, QUOTED);
    HeaderFinder.Found found =
        new HeaderFinder(input, dialect.sample(input)).find(commentCells(dialect));
    TableHead head = found.head();
    if (guessing && delimiter == '\t' && isLabelledText(head, dialect, documents)) {
      return null;
    }
    Columns columns = Columns.of(input, head);
    DelimitedRecords records = new DelimitedRecords(Lines.of(input), dialect);
    records.start(found);
    return new RecordParser(records, head, columns);
  }

  private TableSample.@Nullable Row commentCells(Dialect dialect) {
    if (!comment.startsWith("# ")) {
      return null;
    }
    String separator =
        dialect.delimiter() == ' ' ? "\\s+" : Pattern.quote("" + dialect.delimiter());
    String[] cells = comment.substring(2).strip().split(separator, -1);
    return new TableSample.Row(firstLine - 1, Arrays.stream(cells).map(String::strip).toList());
  }

  /** Passes comments at the top, and the line by which Excel declares a separator. */
  private void skipPreamble() throws IOException {
    Lines lines = Lines.ofSample(input);
    while (lines.nextFilled()) {
      String text = lines.text().replace("\"", "");
      if (text.length() >= 5
          && text.startsWith("sep=")
          && DELIMITERS.indexOf(text.charAt(4)) >= 0
          && text.substring(5).isBlank()) {
        declared = declared == 0 ? text.charAt(4) : declared;
      } else if (!isComment(lines.text())) {
        return;
      }
      comment = lines.text();
      firstLine = lines.number + 1;
    }
  }

  /** A row that starts with a hashtag or a colour is data, and a column may be named #. */
  public static boolean isComment(String line) {
    return line.startsWith("#")
        && (line.startsWith("# ") || line.chars().noneMatch(c -> DELIMITERS.indexOf(c) >= 0));
  }

  /** Returns the separator that splits the first rows most evenly, or 0 if none does. */
  private char delimiter() throws IOException {
    if (sample('\t', PLAIN).splitShare() >= MOST) {
      return '\t';
    }
    char best = 0;
    double bestScore = 0;
    for (int i = 0; i < DELIMITERS.length(); i++) {
      TableSample sample = sample(DELIMITERS.charAt(i), QUOTED);
      double score =
          sample.splitShare() < 0.5 && sample.regularity() < 0.5 ? 0 : sample.regularity();
      if (score > bestScore) {
        best = DELIMITERS.charAt(i);
        bestScore = score;
      }
    }
    if (best != 0) {
      return best;
    }
    TableSample spaced = sample(' ', QUOTED);
    int wordy = 0;
    int width = spaced.width();
    for (int column = 0; column < width; column++) {
      wordy += spaced.profile(column).isWordy() ? 1 : 0;
    }
    // Sentences split too, but not all into the same number of words.
    boolean even = spaced.regularity() == 1 && spaced.rows().size() >= ENOUGH_ROWS && wordy < width;
    return spaced.splitShare() >= 0.5 && (2 * wordy <= width || even) ? ' ' : 0;
  }

  /** Tab-separated files are often written with no thought of quotes. */
  private Dialect tabs() throws IOException {
    TableSample quoted = sample('\t', QUOTED);
    TableSample plain = sample('\t', PLAIN);
    int size = quoted.commonSize();
    boolean joinsLines = quoted.rows().size() < plain.rows().size();
    // A line too short to be a row is the rest of a quoted cell, even one the sample cuts off.
    boolean hasFragments =
        plain.rows().stream()
            .dropWhile(row -> row.cells().size() < size)
            .anyMatch(row -> row.cells().size() < size);
    boolean quoting = !joinsLines || (hasFragments && quoted.regularity() > plain.regularity());
    boolean malformed = quoted.fault() != null && !hasFragments;
    return dialect('\t', quoting && !malformed);
  }

  private boolean isLabelledText(TableHead head, Dialect dialect, boolean documents)
      throws IOException {
    if (head.named()
        || !options.usedColumns().isEmpty()
        || (options.expected != null && !documents)) {
      return false;
    }
    TableSample plain = sample('\t', PLAIN);
    boolean quoted =
        plain.rows().size() > head.data().rows().size()
            || plain.rows().stream().allMatch(row -> row.cell(0).startsWith("\""));
    if (quoted && dialect.quoted()) {
      return false;
    }
    if (head.width() > 2) {
      // Documents that hold tabs make ragged rows.
      return plain.regularity() < 1
          && plain.profile(1).isWordy()
          && plain.profile(1).meanWords() > 1;
    }
    int text = plain.documentColumn(0, 1);
    return text == 1 || (documents && text < 0);
  }

  /** Tells documents in columns from plain lines, whose commas are mere punctuation. */
  private boolean hasColumns(char delimiter, Schema earlier) throws IOException {
    TableSample sample = sample(delimiter == 0 ? ',' : delimiter, QUOTED);
    TableSample plain = sample(delimiter == 0 ? ',' : delimiter, PLAIN);
    List<String> names = earlier.names(Schema.Role.TEXT).stream().map(Spelling::nameKey).toList();
    boolean named =
        delimiter != ' '
            && sample.rows().stream()
                .limit(delimiter == 0 ? 1 : 3)
                .flatMap(row -> row.cells().stream())
                .map(Spelling::nameKey)
                .anyMatch(key -> key.equals("text") || (!key.isEmpty() && names.contains(key)));
    boolean even = delimiter != ' ' && sample.regularity() == 1;
    boolean asInTraining =
        even
            && sample.width() == earlier.columns().size()
            && !earlier.hasHeader()
            && sample.rows().size() > 2;
    // Prose has a blank after each comma.
    boolean tight =
        even
            && !isPunctuation(delimiter)
            && (sample.rows().size() > 1
                || sample.width() == earlier.columns().size()
                || startsWithNames(sample));
    boolean quotedLines =
        sample.fault() == null
            && sample.rows().size() < plain.rows().size()
            && plain.rows().stream().anyMatch(row -> row.cell(0).startsWith("\""))
            && (even || sample.commonSize() == 1);
    return Guess.settle(
        input,
        firstLine,
        "give --format csv or --format lines to say which",
        false,
        List.of(
            () ->
                named || !options.textColumns.isEmpty() || options.idColumn != null
                    ? Guess.sure(true, "the lines are read as columns, one of which is named")
                    : null,
            () ->
                asInTraining || tight
                    ? new Guess<>(
                        true,
                        "the lines are read as columns, since all split alike",
                        !showsColumns(sample))
                    : null,
            () -> quotedLines ? Guess.doubtful(true, "quoted lines are joined as in CSV") : null,
            () ->
                even && sample.rows().size() > 2
                    ? Guess.doubtful(
                        false,
                        "each line is read as one document, though all split into columns alike")
                    : null));
  }

  /**
   * Any other cell beside a document could be its first words, which must not be lost in silence.
   */
  private boolean showsColumns(TableSample sample) {
    String separator = LabelCells.style(options).separator();
    return options.expectedLabels.isEmpty()
        || startsWithNames(sample)
        || sample.rows().stream()
            .flatMap(row -> row.cells().stream())
            .flatMap(cell -> LabelCells.split(cell, separator).stream())
            .anyMatch(new HashSet<>(options.expectedLabels)::contains);
  }

  private static boolean startsWithNames(TableSample sample) {
    return sample.rows().get(0).cells().stream().allMatch(ColumnNames::isOneName);
  }

  /** Tells whether the first separator outside quotes has a blank after it, or groups thousands. */
  private boolean isPunctuation(char delimiter) throws IOException {
    Lines lines = Lines.ofSample(input);
    lines.skipTo(firstLine);
    String line = lines.nextFilled() ? lines.text().replaceAll("\"[^\"]*\"", "") : "";
    int after = line.indexOf(delimiter) + 1;
    boolean thousands =
        delimiter == ','
            && after > 1
            && Character.isDigit(line.charAt(after - 2))
            && Spelling.afterDigits(line, after) == after + 3
            && line.startsWith(" ", after + 3);
    return thousands || line.startsWith(" ", after);
  }

  /**
   * Refuses sentences that commas happen to split, since a CSV parser's complaint would mislead.
   */
  private void refuseUnlabelledText(char delimiter) throws IOException {
    TableSample quoted = sample(delimiter, QUOTED);
    boolean broken = quoted.regularity() < MOST || (quoted.fault() != null && input.isShort());
    if (broken
        && isPunctuation(delimiter)
        && sample(delimiter, PLAIN).profile(0).meanWords() >= 2
        && !quoted.rows().isEmpty()
        && CellValues.words(quoted.rows().get(0).cell(0)) > 1) {
      throw input.error(
          firstLine,
          "the lines look like sentences with no labels; write a label and a tab before each, or give --format csv");
    }
  }

  private void requireSingleColumn() throws IOException {
    TableSample sample = sample(',', QUOTED);
    InvalidDataException fault = sample.fault();
    if (fault != null) {
      throw fault;
    }
    if (!sample.rows().isEmpty() && !options.unlabelled) {
      TableSample.Row first = sample.rows().get(0);
      throw input.error(
          first.line(),
          Spelling.quote(String.join(",", first.cells()))
              + " is not LIBSVM, a table, a label and text with a tab between, fastText, JSON Lines or ARFF; if it is a text, it has no label");
    }
  }

  private Dialect dialect(char delimiter, boolean quoting) {
    return new Dialect(delimiter, quoting, firstLine);
  }

  private TableSample sample(char delimiter, boolean quoting) throws IOException {
    return dialect(delimiter, quoting).sample(input);
  }
}
