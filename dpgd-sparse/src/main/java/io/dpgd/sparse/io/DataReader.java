package io.dpgd.sparse.io;

import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.ReadSettings;
import io.dpgd.sparse.internal.rows.RowParser;
import io.dpgd.sparse.internal.rows.Rows;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads a data file, whole or in batches. The format, compression and encoding are told from the
 * content.
 *
 * <pre>{@code
 * Dataset data = DataReader.read(Path.of("train.svm.xz"));
 *
 * try (DataReader reader = DataReader.open(DataSource.of(path), ReadOptions.defaults())) {
 *   for (Dataset batch : reader) {
 *     System.out.println(batch.rows());
 *   }
 * }
 * }</pre>
 *
 * <p>Every method reports bad input, a missing file and a file without data rows included, by
 * {@link InvalidDataException}, for the first fault in the file. {@link IOException} means that the
 * device or stream failed; its subclass {@link java.io.InterruptedIOException} that the thread was
 * interrupted, whose flag stays set. Numbers equal those of {@link Double#parseDouble} to the bit.
 *
 * <p>One reader serves one thread; separate readers share nothing.
 */
public final class DataReader implements Closeable, Iterable<Dataset> {
  private final Input input;
  private final RowParser parser;
  private boolean anyRows;
  private boolean usable = true;
  private boolean iterated;
  // Read by the iterator's hasNext, and not yet handed out.
  private @Nullable Dataset ahead;

  private DataReader(Input input, RowParser parser) {
    this.input = input;
    this.parser = parser;
  }

  /** Reads a whole file of labelled rows. */
  public static Dataset read(Path path) throws IOException {
    return read(DataSource.of(path), ReadOptions.defaults());
  }

  /**
   * Reads a whole file or stream.
   *
   * @throws OutOfMemoryError with a message that says roughly how large a heap is needed
   */
  public static Dataset read(DataSource source, ReadOptions options) throws IOException {
    try (DataReader reader = open(source, options)) {
      try {
        return reader.readAll();
      } catch (OutOfMemoryError e) {
        throw reader.input.heapTooSmall(e);
      }
    }
  }

  /** Starts reading in batches, in constant memory. The reader must be closed. */
  public static DataReader open(DataSource source, ReadOptions options) throws IOException {
    Path folder = source.path().filter(Files::isDirectory).orElse(null);
    if (folder != null) {
      ReadSettings settings = options.settings.copy();
      settings.live = false;
      Input none = new Input(source, InputStream.nullInputStream(), settings);
      return new DataReader(none, Formats.parser(none, folder));
    }
    Input input = new Input(source, source.stream(), options.settings);
    boolean opened = false;
    try {
      input.start();
      DataReader reader = new DataReader(input, Formats.parser(input));
      opened = true;
      return reader;
    } finally {
      if (!opened) {
        input.close();
      }
    }
  }

  /**
   * Returns the next rows, at least one, or nothing at the end. Each batch numbers its own labels,
   * and a sparse one is as wide as its own highest index needs.
   *
   * @throws IllegalStateException if the reader is closed or has failed
   */
  public Optional<Dataset> nextBatch() throws IOException {
    Optional<Dataset> batch = peek();
    ahead = null;
    return batch;
  }

  /**
   * Returns, after the last batch, the warnings that came too late for it. Only {@linkplain
   * ReadOptions.Builder#live live} reading has any.
   */
  public List<String> closingWarnings() {
    return input.takeWarnings();
  }

  /**
   * Returns the remaining batches, as {@link #nextBatch} gives them, for one for-each loop. The
   * iterator wraps an {@link IOException} in {@link UncheckedIOException}, and does not close the
   * reader.
   *
   * @throws IllegalStateException on a second call, since a reader cannot start again
   */
  @Override
  public Iterator<Dataset> iterator() {
    if (iterated) {
      throw new IllegalStateException(
          "a reader can be iterated only once; open another to read " + input.name + " again");
    }
    iterated = true;
    return new Batches();
  }

  private final class Batches implements Iterator<Dataset> {
    @Override
    public boolean hasNext() {
      try {
        return peek().isPresent();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public Dataset next() {
      try {
        return nextBatch().orElseThrow(() -> new NoSuchElementException("there are no more rows"));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private Optional<Dataset> peek() throws IOException {
    if (!usable) {
      throw new IllegalStateException("the reader is closed or has failed");
    }
    if (ahead == null) {
      ahead = readBatch();
    }
    return Optional.ofNullable(ahead);
  }

  private @Nullable Dataset readBatch() throws IOException {
    usable = false;
    Rows rows = parser.newRows(false);
    boolean more = true;
    while (more && rows.count() == 0) {
      more = parser.parseSome(rows);
    }
    requireData(rows);
    usable = true;
    return rows.count() == 0 ? null : new Dataset(rows.finish());
  }

  private Dataset readAll() throws IOException {
    Rows rows = parser.newRows(true);
    while (parser.parseSome(rows)) {
      input.noteMemory(rows.bytes(), rows.modelBytes());
    }
    requireData(rows);
    parser.close();
    return new Dataset(rows.finish());
  }

  private void requireData(Rows rows) {
    anyRows |= rows.count() > 0;
    if (!anyRows && !input.options.mayBeEmpty()) {
      throw input.error(0, "there are no data rows");
    }
  }

  /** Ends the reader's threads and closes its file. A stream is left open. */
  @Override
  public void close() throws IOException {
    usable = false;
    parser.close();
    input.close();
  }
}
