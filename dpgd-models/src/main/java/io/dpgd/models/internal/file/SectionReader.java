package io.dpgd.models.internal.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dpgd.models.internal.Words;
import io.dpgd.models.internal.model.Weights;
import io.dpgd.sparse.internal.Interrupts;
import io.dpgd.sparse.internal.Limits;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.io.InvalidDataException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * Reads the frame of a model file. A section is verified before any value is taken from it, and no
 * size is believed before the bytes behind it have arrived.
 */
final class SectionReader {
  private static final int PIECE_BYTES = 1 << 18;

  private final InputStream stream;
  private final String source;
  private final CRC32C checksum = new CRC32C();
  private long bytesLeft;
  private byte[] buffer = new byte[1 << 12];
  private ByteBuffer payload = ByteBuffer.wrap(buffer, 0, 0);
  private String tag = "";
  private boolean peeked;

  /** Continues after the magic number, with at most {@code bytesLeft} to come. */
  SectionReader(InputStream stream, String source, long bytesLeft) throws IOException {
    this.stream = stream;
    this.source = source;
    this.bytesLeft = bytesLeft;
    checksum.update(
        ByteBuffer.allocate(Long.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putLong(0, ModelFormat.MAGIC));
    long version = Integer.toUnsignedLong(receiveSummed(Integer.BYTES).getInt());
    check(version > 0, "its format version is 0");
    if (version > ModelFormat.VERSION) {
      throw newer("has format version " + version + ", above " + ModelFormat.VERSION);
    }
  }

  /** Moves to the next section, and returns its tag. */
  String next() throws IOException {
    ByteBuffer header = receiveSummed(ModelFormat.TAG_BYTES + Long.BYTES);
    tag = new String(buffer, 0, ModelFormat.TAG_BYTES, ISO_8859_1);
    long length = header.getLong(ModelFormat.TAG_BYTES);
    check(length >= 0 && length <= Limits.MAX_VALUES, "a section has an impossible length");
    payload = receiveSummed((int) length);
    byte[] stored = stream.readNBytes(Integer.BYTES);
    bytesLeft -= stored.length;
    if (stored.length < Integer.BYTES) {
      throw truncated();
    }
    int expected = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN).getInt();
    check(expected == (int) checksum.getValue(), "a checksum does not match");
    return tag;
  }

  /** Moves to a required section, passing over optional ones. */
  String expect(String... wanted) throws IOException {
    if (!accept(wanted)) {
      throw unexpectedSection();
    }
    return tag;
  }

  /**
   * Moves to the next required section if it has such a tag, or else leaves it for the next call.
   */
  boolean accept(String... wanted) throws IOException {
    if (!peeked) {
      do {
        next();
      } while (isOptional());
    }
    peeked = !Arrays.asList(wanted).contains(tag);
    return !peeked;
  }

  boolean isOptional() {
    return tag.charAt(0) >= 'a' && tag.charAt(0) <= 'z';
  }

  InvalidDataException unexpectedSection() {
    return newer("has an unexpected section " + Spelling.quote(tag));
  }

  private ByteBuffer receiveSummed(int length) throws IOException {
    if (length > bytesLeft) {
      throw truncated();
    }
    int at = 0;
    while (at < length) {
      Interrupts.checkIo("interrupted while reading " + source);
      if (at == buffer.length) {
        buffer = Arrays.copyOf(buffer, (int) Math.min(length, 4L * at));
      }
      int count =
          stream.read(buffer, at, Math.min(PIECE_BYTES, Math.min(length, buffer.length) - at));
      if (count < 0) {
        throw truncated();
      }
      checksum.update(buffer, at, count);
      at += count;
    }
    bytesLeft -= length;
    return ByteBuffer.wrap(buffer, 0, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  byte getByte() {
    return take(1).get();
  }

  /** Appends some bytes to a pool. */
  void getBytes(int count, ByteArrayOutputStream pool) {
    pool.write(buffer, take(count).position(), count);
    payload.position(payload.position() + count);
  }

  char getChar() {
    return take(Character.BYTES).getChar();
  }

  float getFloat() {
    return take(Float.BYTES).getFloat();
  }

  int getVarint() {
    long value = 0;
    byte group = -1;
    for (int shift = 0; group < 0 && shift < Integer.SIZE; shift += 7) {
      group = getByte();
      value |= (long) (group & 0x7F) << shift;
    }
    check(group >= 0 && value <= Integer.MAX_VALUE, "a count is too large");
    return (int) value;
  }

  /** Requires that at least so much of the section is left. */
  void requireBytes(int count) {
    take(count);
  }

  boolean getFlag() {
    byte flag = getByte();
    check(flag == 0 || flag == 1, "a flag is neither 0 nor 1");
    return flag == 1;
  }

  /** Reads a 32-bit number, none of which may be negative. */
  int getInt() {
    int value = take(Integer.BYTES).getInt();
    check(value >= 0, "a count is negative");
    return value;
  }

  /** Reads how many items follow, each of at least the given size. */
  int getCount(int bytesEach) {
    int count = getInt();
    take((long) count * bytesEach);
    return count;
  }

  long getLong() {
    return take(Long.BYTES).getLong();
  }

  double getDouble() {
    return take(Double.BYTES).getDouble();
  }

  String getString() {
    int length = getCount(1);
    String text = new String(buffer, payload.position(), length, UTF_8);
    payload.position(payload.position() + length);
    return text;
  }

  <E extends Enum<E>> E getName(E[] constants) {
    String name = getString();
    for (E constant : constants) {
      if (Words.id(constant).equals(name)) {
        return constant;
      }
    }
    throw newer("uses the unknown name " + Spelling.quote(name));
  }

  List<String> getStrings() {
    List<String> texts = new ArrayList<>();
    for (int left = getCount(Integer.BYTES); left > 0; left--) {
      texts.add(getString());
    }
    return texts;
  }

  int[] getInts() {
    int[] values = new int[getCount(Integer.BYTES)];
    payload.asIntBuffer().get(values);
    payload.position(payload.position() + Integer.BYTES * values.length);
    return values;
  }

  /** Reads a list of ascending indices below a bound. */
  int[] getAscending(int end) {
    int[] listed = getInts();
    int previous = -1;
    for (int index : listed) {
      check(index > previous && index < end, "feature indices are out of order or range");
      previous = index;
    }
    return listed;
  }

  double[] getFiniteDoubles(int count) {
    take((long) count * Double.BYTES);
    double[] values = new double[count];
    payload.asDoubleBuffer().get(values);
    payload.position(payload.position() + Double.BYTES * count);
    check(Weights.allFinite(values), "a number is not finite");
    return values;
  }

  /** Requires that all of the section has been read. */
  void endSection() {
    check(!payload.hasRemaining(), "a section is longer than its content");
  }

  private ByteBuffer take(long bytes) {
    check(bytes <= payload.remaining(), "a section is shorter than its content");
    return payload;
  }

  void check(boolean holds, String otherwise) {
    if (!holds) {
      throw damaged(otherwise);
    }
  }

  InvalidDataException damaged(String problem) {
    return new InvalidDataException(source, 0, "the model file is damaged: " + problem);
  }

  private InvalidDataException truncated() {
    return new InvalidDataException(
        source, 0, "the model file is truncated or damaged: it ends too early");
  }

  private InvalidDataException newer(String what) {
    return new InvalidDataException(
        source, 0, "the model file " + what + "; it needs a newer dpgd, or is damaged");
  }
}
