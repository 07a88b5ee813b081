package io.dpgd.spark.internal.submit;

import io.dpgd.sparse.io.Choice;
import io.dpgd.sparse.io.DataFormat;
import io.dpgd.sparse.io.DataReader;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.ReadOptions;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a LIBSVM file that begin in a range of its bytes. They go through dpgd's own reader,
 * so that a file means the same here as on one machine.
 */
record Piece(Path file, long from, long to, long length) implements Serializable {
  private static final int SNIFFED_BYTES = 64;

  /** Cuts a file into pieces of about a size. Only plain text can be cut. */
  static List<Piece> cut(FileStatus file, long size, Configuration hadoop) throws IOException {
    long length = file.getLen();
    long step = length > size && isPlain(file.getPath(), hadoop) ? size : length;
    List<Piece> pieces = new ArrayList<>();
    for (long from = 0; from < length; from += step) {
      pieces.add(new Piece(file.getPath(), from, Math.min(length, from + step), length));
    }
    return pieces;
  }

  /** Compressed and UTF-16 files soon show a byte that plain LIBSVM would not. */
  private static boolean isPlain(Path file, Configuration hadoop) throws IOException {
    try (InputStream in = file.getFileSystem(hadoop).open(file)) {
      String start = new String(in.readNBytes(SNIFFED_BYTES), StandardCharsets.ISO_8859_1);
      return start.matches("(\357\273\277)?[\\t\\r\\n -~]*") && !start.startsWith("BZh");
    }
  }

  Reader open(Configuration hadoop) throws IOException {
    return new Reader(this, file.getFileSystem(hadoop).open(file));
  }

  /** Reads a piece in batches. */
  static final class Reader implements Closeable {
    private final Piece piece;
    private final FSDataInputStream in;
    private @Nullable DataReader reader;

    private Reader(Piece piece, FSDataInputStream in) {
      this.piece = piece;
      this.in = in;
    }

    Optional<Dataset> nextBatch() throws IOException {
      reader = reader == null ? start() : reader;
      return reader.nextBatch();
    }

    private DataReader start() throws IOException {
      long start = lineStart(piece.from);
      long end = lineStart(piece.to);
      in.seek(start);
      InputStream lines =
          BoundedInputStream.builder().setInputStream(in).setMaxCount(end - start).get();
      ReadOptions options =
          ReadOptions.builder()
              .format(DataFormat.LIBSVM)
              .multilabel(Choice.NO)
              .allowNoRows(true)
              .threads(1)
              .build();
      return DataReader.open(DataSource.of(lines, piece.file.toString()), options);
    }

    /** Returns where the first line that starts at or after a position does. */
    private long lineStart(long position) throws IOException {
      if (position == 0 || position == piece.length) {
        return position;
      }
      in.seek(position - 1);
      InputStream bytes = new BufferedInputStream(in);
      long start = position;
      for (int b = bytes.read(); b != '\n' && start < piece.length; b = bytes.read()) {
        start++;
      }
      return start;
    }

    /** Words a fault of this piece with its line in the whole file, and ends the reading. */
    String locate(InvalidDataException fault) throws IOException {
      long line = fault.line();
      long start = line == 0 ? 0 : lineStart(piece.from);
      in.seek(0);
      InputStream bytes = new BufferedInputStream(in, 1 << 16);
      for (long at = 0; at < start; at++) {
        line += bytes.read() == '\n' ? 1 : 0;
      }
      return fault.source() + (line > 0 ? ", line " + line : "") + ": " + fault.problem();
    }

    @Override
    public void close() throws IOException {
      try (in) {
        if (reader != null) {
          reader.close();
        }
      }
    }
  }
}
