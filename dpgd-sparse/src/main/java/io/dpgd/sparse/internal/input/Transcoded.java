package io.dpgd.sparse.internal.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/**
 * Text of another encoding as UTF-8. All text before a bad byte is delivered before the fault is
 * thrown, so that its line is known.
 */
final class Transcoded extends BulkStream {
  private static final int BUFFER = 1 << 14;

  private final InputStream source;
  private final CharsetDecoder decoder;
  private final ByteBuffer undecoded = ByteBuffer.allocate(BUFFER);
  private final CharBuffer characters = CharBuffer.allocate(4 * BUFFER);
  private ByteBuffer ready = ByteBuffer.allocate(0);
  private boolean ended;
  private boolean malformed;

  Transcoded(InputStream source, Charset charset) {
    this.source = source;
    decoder = charset.newDecoder();
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    while (!ready.hasRemaining()) {
      if (malformed) {
        throw new UnreadableInput("the text is not valid " + decoder.charset().name());
      }
      if (ended) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, ready.remaining());
    ready.get(buffer, offset, count);
    return count;
  }

  private void decodeMore() throws IOException {
    int count = source.read(undecoded.array(), undecoded.position(), undecoded.remaining());
    ended = count < 0;
    undecoded.position(undecoded.position() + Math.max(count, 0)).flip();
    CoderResult result = decoder.decode(undecoded, characters.clear(), ended);
    malformed = result.isError();
    if (ended && !malformed) {
      decoder.flush(characters);
    }
    undecoded.compact();
    ready = StandardCharsets.UTF_8.encode(characters.flip());
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
