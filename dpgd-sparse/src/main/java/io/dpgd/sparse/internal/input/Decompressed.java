package io.dpgd.sparse.internal.input;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.XZInputStream;

/** The content of all streams of an archive. Only this class loads the compression libraries. */
final class Decompressed extends BulkStream {
  private final String format;
  private final InputStream archive;
  private final StoredBytes source;
  private @Nullable InputStream content;

  Decompressed(String format, InputStream archive, StoredBytes source) {
    this.format = format;
    this.archive = new BufferedInputStream(archive, 1 << 16);
    this.source = source;
  }

  @SuppressWarnings("deprecation") // Spark supplies a Commons Compress that has no gzip builder.
  private InputStream open() throws IOException {
    return switch (format) {
      // The JDK's own gzip reader can stop silently between streams, on a pipe or a cut file.
      case "gzip" -> new GzipCompressorInputStream(archive, true);
      case "bzip2" -> new BZip2CompressorInputStream(archive, true);
      default -> new XZInputStream(archive, new BasicArrayCache());
    };
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    try {
      if (content == null) {
        content = open();
      }
      return content.read(buffer, offset, length);
    } catch (IOException | RuntimeException e) {
      if (source.failed || e instanceof UnreadableInput) {
        throw e;
      }
      String state = e instanceof EOFException ? "truncated" : "truncated or damaged";
      throw new UnreadableInput(
          "the " + format + " archive is " + state + "; copy or download it again");
    }
  }

  @Override
  public void close() throws IOException {
    try (archive) {
      if (content != null) {
        content.close();
      }
    }
  }
}
