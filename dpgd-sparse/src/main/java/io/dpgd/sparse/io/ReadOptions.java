package io.dpgd.sparse.io;

import io.dpgd.sparse.internal.input.ReadSettings;
import io.dpgd.sparse.internal.schema.Dates;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;

/**
 * How to read a file. Whatever is not set is told from the file's first lines. Immutable.
 *
 * <p>A column is given by its name, in any letter case, or else by its position counted from 1.
 * Where several may be given, {@code 3-7}, {@code tagA-tagF} and {@code 3-} are ranges. Options
 * that a format has no use for are ignored, except that a weight or id column must exist.
 */
public final class ReadOptions {
  // A copy of the builder's, which nothing changes.
  final ReadSettings settings;

  private ReadOptions(ReadSettings settings) {
    this.settings = settings;
  }

  /** Returns options that leave everything to the reader. */
  public static ReadOptions defaults() {
    return builder().build();
  }

  /** Starts from the defaults. */
  public static Builder builder() {
    return new Builder(new ReadSettings());
  }

  /** Starts from these options. */
  public Builder toBuilder() {
    return new Builder(settings.copy());
  }

  /** Collects options. Not thread-safe. */
  public static final class Builder {
    private final ReadSettings settings;

    private Builder(ReadSettings settings) {
      this.settings = settings;
    }

    /** Sets the format. */
    public Builder format(DataFormat format) {
      settings.format = Objects.requireNonNull(format);
      return this;
    }

    /**
     * Sets the encoding, which a byte-order mark overrides. By default it is UTF-8 or UTF-16, or
     * Windows-1252 with a warning.
     */
    public Builder charset(Charset charset) {
      settings.charset = Objects.requireNonNull(charset);
      return this;
    }

    /** Sets what separates columns: a tab, ASCII punctuation, or a space for any run of blanks. */
    public Builder delimiter(char delimiter) {
      if ("\t ,;|:!$%&*/=?@^_~".indexOf(delimiter) < 0) {
        throw new IllegalArgumentException("'" + delimiter + "' cannot separate columns");
      }
      settings.delimiter = delimiter;
      return this;
    }

    /**
     * Sets the decimal mark of a table: a point or a comma. By default it is that of the first
     * number with one, and {@code 1,234} is refused unless other numbers or the separator settle
     * it.
     */
    public Builder decimalMark(char decimalMark) {
      if (decimalMark != '.' && decimalMark != ',') {
        throw new IllegalArgumentException("the decimal mark must be a point or a comma");
      }
      settings.decimalMark = decimalMark;
      return this;
    }

    /**
     * Says whether a row of column names comes before the data. The default also knows the headers
     * of NumPy ({@code # a,b}), pandas ({@code 0,1,2}) and R (one name short).
     */
    public Builder header(Choice header) {
      settings.header = Objects.requireNonNull(header);
      return this;
    }

    /**
     * Sets the column or JSON key of the labels. By default it has a name such as {@code label} or
     * {@code class}. Failing that it is the only column of words, unless the last looks more like
     * classes; then {@code y}, if there is no {@code x}; and then the last.
     */
    public Builder labelColumn(String labelColumn) {
      return labelColumns(List.of(labelColumn));
    }

    /**
     * Sets the label columns. If there are several, each says by 0 or 1 whether its name applies.
     * Such columns are found by default if they are all that stands beside a text and an id.
     */
    public Builder labelColumns(List<String> labelColumns) {
      settings.labelColumns = List.copyOf(labelColumns);
      return this;
    }

    /** Makes labels sets, with this between them. A space stands for any run of blanks. */
    public Builder labelSeparator(String separator) {
      settings.labelSeparator = new Schema.LabelStyle(separator, false, false).separator();
      return this;
    }

    /** Says whether labels are text or numbers. */
    public Builder labelType(LabelType labelType) {
      settings.labelType = Objects.requireNonNull(labelType);
      return this;
    }

    /**
     * Sets the column or JSON key of the documents. By default it is named text, document, content,
     * body, sentence, review or message, or else holds sentences. Among other features, a column of
     * ten or fewer recurring sentences is a category.
     */
    public Builder textColumn(String textColumn) {
      return textColumns(List.of(textColumn));
    }

    /** Sets the columns of text, each of which gets terms of its own. */
    public Builder textColumns(List<String> textColumns) {
      settings.textColumns = List.copyOf(textColumns);
      return this;
    }

    /** Sets columns to read as categories, whatever they hold. */
    public Builder categoricalColumns(List<String> categoricalColumns) {
      settings.categoricalColumns = List.copyOf(categoricalColumns);
      return this;
    }

    /** Uses the other columns of a table of documents too. By default they are left out. */
    public Builder allColumns(boolean allColumns) {
      settings.allColumns = allColumns;
      return this;
    }

    /** Sets the column or JSON key whose cells {@link Dataset#ids} returns. */
    public Builder idColumn(String idColumn) {
      settings.idColumn = Objects.requireNonNull(idColumn);
      return this;
    }

    /** Sets the column or JSON key of the row weights. By default there is none. */
    public Builder weightColumn(String weightColumn) {
      settings.weightColumn = Objects.requireNonNull(weightColumn);
      return this;
    }

    /** Sets columns to leave out, such as identifiers. */
    public Builder ignoredColumns(List<String> ignoredColumns) {
      settings.ignoredColumns = List.copyOf(ignoredColumns);
      return this;
    }

    /**
     * Reads features only, as for prediction. The file need have no labels; any that it has are
     * passed over. By default every row must have a label.
     */
    public Builder unlabelled(boolean unlabelled) {
      settings.unlabelled = unlabelled;
      return this;
    }

    /**
     * Ends a batch whenever a pipe or stream pauses after a whole line, and tells the layout from
     * the lines that came before its first pause. See also {@link DataReader#closingWarnings}. By
     * default a batch waits until it is full.
     */
    public Builder live(boolean live) {
      settings.live = live;
      return this;
    }

    /**
     * Accepts LIBSVM data that has no rows, such as one piece of a split file. By default it is
     * refused.
     */
    public Builder allowNoRows(boolean allow) {
      settings.noRowsAllowed = allow;
      return this;
    }

    /**
     * Says whether a label is a set, which may be empty. {@link Choice#AUTO} takes it so for commas
     * in the first LIBSVM labels, for lists in brackets, and if a separator is set.
     */
    public Builder multilabel(Choice multilabel) {
      settings.multilabel = Objects.requireNonNull(multilabel);
      return this;
    }

    /**
     * Reads the file to match earlier data. It must have the same kind of features. Columns are
     * found by name where both have a header, or else by position, and come out in the earlier
     * order and with the earlier types; other columns are passed over.
     */
    public Builder expecting(Schema expected) {
      settings.expected = Objects.requireNonNull(expected);
      return this;
    }

    /**
     * Gives the labels of the earlier data, which tell a row from a header and a label from a text.
     */
    public Builder expectingLabels(List<String> labels) {
      settings.expectedLabels = List.copyOf(labels);
      return this;
    }

    /**
     * Leaves out the rows whose label is empty or a marker such as NA, and counts them in a
     * warning.
     */
    public Builder skipUnlabelled(boolean skip) {
      settings.skipUnlabelled = skip;
      return this;
    }

    /**
     * Says how dates are written: "dmy" or "mdy" for the order of a day and a month that are both
     * numbers, or else a pattern of {@link java.time.format.DateTimeFormatter}, such as "yyyyMMdd".
     */
    public Builder dateFormat(String format) {
      settings.dateFormat = Dates.of(format).format();
      return this;
    }

    /** Sets the most threads to use, the caller's included. The result does not depend on it. */
    public Builder threads(int threads) {
      if (threads < 1) {
        throw new IllegalArgumentException("threads must be at least 1, but is " + threads);
      }
      settings.threads = threads;
      return this;
    }

    /** Sets a callback that follows the read. */
    public Builder progress(ReadProgress progress) {
      settings.progress = Objects.requireNonNull(progress);
      return this;
    }

    // The next three let small tests cross chunk boundaries and reach the limits.

    Builder chunkBytes(int chunkBytes) {
      settings.chunkBytes = chunkBytes;
      return this;
    }

    Builder maxLineBytes(int maxLineBytes) {
      settings.maxLineBytes = maxLineBytes;
      return this;
    }

    Builder maxValues(int maxValues) {
      settings.maxValues = maxValues;
      return this;
    }

    /** Returns the options. */
    public ReadOptions build() {
      return new ReadOptions(settings.copy());
    }
  }
}
