package io.dpgd.sparse.internal.input;

import io.dpgd.sparse.io.DataFormat;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.InvalidDataException;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The one layer under every format. It opens the source, undoes compression and wide encodings,
 * refuses what is no data file, and hands out chunks of whole lines.
 */
public final class Input implements Closeable {
  private static final int MAX_NESTED_ARCHIVES = 3;
  private static final int SAMPLE_BYTES = 1 << 16;
  private static final int MIN_SAMPLE_LINES = 8;
  private static final int MAX_SAMPLE_BYTES = 1 << 22;

  /**
   * The first lines wait this many milliseconds for more, so a writer's hiccup changes no guess.
   */
  private static final int SAMPLE_PATIENCE = 25;

  public final String name;
  public final ReadSettings options;

  /** The first lines, from which the layout is told. They are also handed out as usual. */
  public final Chunk sample = new Chunk();

  private final StoredBytes stored;
  private final List<String> warnings = new ArrayList<>();
  private final List<String> guesses = new ArrayList<>();
  private final Set<String> givenOnce = new HashSet<>();
  private InputStream stream;
  private Chunker chunker;
  private boolean plain = true;
  private boolean compressed;
  private int patience = SAMPLE_PATIENCE;
  private boolean encodingKnown;
  private long expectedMemory;
  private long expectedModel;

  /** Opens the source, unless it comes as a stream. */
  public Input(DataSource source, @Nullable InputStream given, ReadSettings options)
      throws IOException {
    this.options = options;
    name = source.name();
    stored = new StoredBytes(source, given);
    stream = stored;
    chunker = new Chunker(stream, options.maxLineBytes, this::sourceIsPaused);
  }

  /** Looks at the start of the source. Apart from the constructor, so that a failure can close. */
  public void start() throws IOException {
    try {
      String start = unwrap();
      if (start.isEmpty() && !options.mayBeEmpty()) {
        throw error(0, "the file is empty");
      }
      String refusal = Signatures.refusal(start);
      // Plain lines for prediction may well be web pages.
      if (refusal != null
          && !isPlainLines()
          && !(options.format == DataFormat.TEXT && options.unlabelled)) {
        throw error(1, refusal);
      }
      chunker = new Chunker(stream, options.maxLineBytes, this::sourceIsPaused);
      readSample();
      patience = 0;
    } catch (UnreadableInput e) {
      long line = 1;
      for (int at = 0; at < sample.length; at = sample.nextLine(sample.lineEnd(at))) {
        line++;
      }
      throw error(line, e.problem);
    }
  }

  private boolean isPlainLines() {
    return options.format == DataFormat.LINES;
  }

  private boolean sourceIsPaused() throws IOException {
    boolean paused = options.live && !compressed && stored.isDry(patience);
    patience = paused ? 0 : patience;
    return paused;
  }

  /** Tells whether reading is live, and the next line has not arrived yet. */
  public boolean isPaused() throws IOException {
    return options.live && chunker.isPaused();
  }

  /** Starts on a source that is all one document, and so may be empty or a web page. */
  public void startDocument() throws IOException {
    try {
      String refusal = Signatures.binary(unwrap());
      if (refusal != null) {
        throw error(1, refusal);
      }
    } catch (UnreadableInput e) {
      throw error(1, e.problem);
    }
    chunker = new Chunker(stream, options.maxLineBytes, this::sourceIsPaused);
  }

  /** Stacks up decoders until the stream is text, and returns its start without any mark. */
  private String unwrap() throws IOException {
    String start = peek();
    for (int depth = 0; depth < MAX_NESTED_ARCHIVES; depth++) {
      String compression = Signatures.compression(start);
      if (compression != null) {
        stream = new Decompressed(compression, stream, stored);
        compressed = true;
        plain = false;
        start = peek();
      }
    }
    Charset charset = Signatures.markedCharset(start);
    if (charset == null) {
      charset =
          options.charset != null || isPlainLines()
              ? options.charset
              : Signatures.unmarkedUtf16(start);
    }
    encodingKnown = charset != null;
    if (charset != null && !charset.equals(StandardCharsets.UTF_8)) {
      stream = new Transcoded(stream, charset);
      plain = false;
      start = peek();
    }
    return start.startsWith(Signatures.UTF8_BOM) ? start.substring(3) : start;
  }

  private String peek() throws IOException {
    byte[] start = new byte[Signatures.LENGTH];
    int length = 0;
    try {
      for (int count = 0; count >= 0 && length < start.length; ) {
        count = stream.read(start, length, start.length - length);
        length += Math.max(count, 0);
        if (new String(start, 0, length, StandardCharsets.ISO_8859_1).contains("\n")
            && sourceIsPaused()) {
          break;
        }
      }
    } catch (UnreadableInput e) {
      // Only a transcoder is sure to throw it again, once the lines before it have been counted.
      if (length == 0 || !(stream instanceof Transcoded)) {
        throw e;
      }
    }
    stream = new SequenceInputStream(new ByteArrayInputStream(start, 0, length), stream);
    return new String(start, 0, length, StandardCharsets.ISO_8859_1);
  }

  private void readSample() throws IOException {
    Chunk part = new Chunk();
    int lines = 0;
    while (lines < MIN_SAMPLE_LINES
        && sample.length < MAX_SAMPLE_BYTES
        && !isPlainLines()
        && !(lines > 0 && isPaused())
        && chunker.next(part, SAMPLE_BYTES)) {
      sample.reserve(sample.length + part.length);
      System.arraycopy(part.bytes, 0, sample.bytes, sample.length, part.length);
      sample.length += part.length;
      for (int at = 0; at < part.length && lines < MIN_SAMPLE_LINES; ) {
        int end = part.lineEnd(at);
        int first = part.bytes[at];
        lines += end > at && first != '#' && first != '%' && first != '@' ? 1 : 0;
        at = part.nextLine(end);
      }
    }
    chunker.unread(sample.bytes, 0, sample.length);
  }

  /** Tells whether the sample is so short that it holds the whole input. */
  public boolean isShort() {
    return sample.length < SAMPLE_BYTES / 2 && !options.live;
  }

  /** Passes over the first line, before any has been handed out. */
  public void skipFirstLine() throws IOException {
    Chunk first = new Chunk();
    chunker.next(first, 1);
    chunker.unread(first.bytes, first.nextLine(first.lineEnd(0)), first.length);
  }

  /** Fills a chunk with the next lines. Returns false at the end. */
  public boolean next(Chunk chunk) throws IOException {
    boolean filled = chunker.next(chunk, options.chunkBytes);
    if (options.progress != null) {
      options.progress.update(stored.position, stored.size);
    }
    return filled;
  }

  /** Returns the file, unless the source is a stream or a pipe. */
  public @Nullable Path file() {
    return stored.file;
  }

  /** Returns the file, if its stored bytes are the very bytes that are handed out. */
  public @Nullable Path plainFile() {
    return plain ? stored.file : null;
  }

  /** Tells whether the name has an extension, in any case and before any of compression. */
  public boolean hasExtension(String extension) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (String archive : new String[] {"", ".gz", ".bz2", ".xz"}) {
      if (lower.endsWith(extension.concat(archive))) {
        return true;
      }
    }
    return false;
  }

  public long storedSize() {
    return stored.size;
  }

  /** Tells whether a mark or the caller gave the encoding, so that it is not to be guessed. */
  boolean encodingKnown() {
    return encodingKnown;
  }

  public InvalidDataException error(long line, String problem) {
    return new InvalidDataException(name, line, problem);
  }

  public void warn(long line, String warning) {
    warnings.add(name + ", line " + line + ": " + warning);
  }

  public void warnOnce(long line, String warning, String example) {
    if (givenOnce.add(warning)) {
      warn(line, warning + example);
    }
  }

  public void noteGuess(String reason) {
    guesses.add(reason);
  }

  public List<String> guesses() {
    return List.copyOf(guesses);
  }

  public List<String> takeWarnings() {
    List<String> taken = List.copyOf(warnings);
    warnings.clear();
    return taken;
  }

  /** Projects the memory that the rows so far take onto the whole source. */
  public void noteMemory(long bytesSoFar, long modelBytes) {
    double share = stored.size > 0 ? Math.min(1, (double) stored.position / stored.size) : 1;
    expectedMemory = (long) (bytesSoFar / share);
    // Features and classes go on appearing, though more slowly than rows.
    expectedModel = (long) (modelBytes / Math.sqrt(share));
  }

  public OutOfMemoryError heapTooSmall(OutOfMemoryError cause) {
    long heap = Runtime.getRuntime().maxMemory() >> 20;
    // Training holds the data by rows and by columns, and needs room to work.
    long needed = Math.max(((3 * expectedMemory + 2 * expectedModel) >> 20) + 64, 2 * heap);
    String amount = (stored.size > 0 ? "about " : "at least ") + needed + " MB";
    OutOfMemoryError error =
        new OutOfMemoryError(
            (name + " does not fit in the Java heap of " + heap + " MB; allow " + amount)
                + (", as with JAVA_OPTS=-Xmx" + needed + "m"));
    error.initCause(cause);
    return error;
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }
}
