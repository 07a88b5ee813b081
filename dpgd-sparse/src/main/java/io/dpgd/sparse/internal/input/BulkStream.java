package io.dpgd.sparse.internal.input;

import java.io.IOException;
import java.io.InputStream;

/** A stream that is defined by its bulk read. */
public abstract class BulkStream extends InputStream {
  @Override
  public abstract int read(byte[] buffer, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 1 ? one[0] & 0xFF : -1;
  }
}
