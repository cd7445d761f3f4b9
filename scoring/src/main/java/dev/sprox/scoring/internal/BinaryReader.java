package dev.sprox.scoring.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/**
 * Reads what {@link BinaryWriter} wrote, and nothing past it. No count is trusted: each must fit in
 * the stated length, and arrays grow only as their bytes arrive.
 */
public final class BinaryReader {
  private static final int STEP = 1 << 16;

  private final FileKind kind;
  private final InputStream in;
  private final long length;
  private final int version;
  private final ByteBuffer buffer = ByteBuffer.allocate(STEP).order(ByteOrder.LITTLE_ENDIAN);
  private final CRC32C checksum = new CRC32C();
  private long position = FileKind.HEADER_BYTES;

  /** Reads and checks the header. */
  public BinaryReader(FileKind kind, InputStream in) throws IOException {
    this.kind = kind;
    this.in = in;
    byte[] header = in.readNBytes(FileKind.HEADER_BYTES);
    length = kind.check(header);
    version = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getInt(16);
  }

  /** The format version of this file. */
  public int version() {
    return version;
  }

  /** Checks the stated length against the size of the file. */
  public void expectLength(long bytes) throws IOException {
    if (bytes != length) {
      throw bytes < length ? kind.truncated() : kind.overlong();
    }
  }

  public long position() {
    return position;
  }

  public int getInt() throws IOException {
    return next(Integer.BYTES).getInt();
  }

  public long getLong() throws IOException {
    return next(Long.BYTES).getLong();
  }

  public double getDouble() throws IOException {
    return next(Double.BYTES).getDouble();
  }

  public int[] getInts() throws IOException {
    int count = getCount(Integer.BYTES);
    int[] values = new int[0];
    for (int done = 0, step; done < count; done += step) {
      step = Math.min(count - done, STEP / Integer.BYTES);
      if (done == values.length) {
        values = Arrays.copyOf(values, grown(done, count));
      }
      next(step * Integer.BYTES).asIntBuffer().get(values, done, step);
    }
    return values;
  }

  public double[] getDoubles() throws IOException {
    return getReals(Double.BYTES);
  }

  double[] getFloats() throws IOException {
    return getReals(Float.BYTES);
  }

  private double[] getReals(int bytesEach) throws IOException {
    int count = getCount(bytesEach);
    double[] values = new double[0];
    for (int done = 0, step; done < count; done += step) {
      step = Math.min(count - done, STEP / bytesEach);
      if (done == values.length) {
        values = Arrays.copyOf(values, grown(done, count));
      }
      ByteBuffer bytes = next(step * bytesEach);
      if (bytesEach == Double.BYTES) {
        bytes.asDoubleBuffer().get(values, done, step);
      } else {
        for (int at = done; at < done + step; at++) {
          values[at] = bytes.getFloat();
        }
      }
    }
    return values;
  }

  public String getText() throws IOException {
    int count = getCount(1);
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw kind.truncated();
    }
    checksum.update(bytes);
    position += count;
    return new String(bytes, UTF_8);
  }

  public Map<String, String> getMap() throws IOException {
    Map<String, String> map = new TreeMap<>();
    for (int left = getCount(8); left > 0; left--) {
      map.put(getText(), getText());
    }
    return Collections.unmodifiableMap(map);
  }

  public StoredSchema getSchema() throws IOException {
    int indexBase = getInt();
    List<String> columnNames = new ArrayList<>();
    for (int left = getCount(4); left > 0; left--) {
      columnNames.add(getText());
    }
    Map<Double, String> labelNames = new TreeMap<>();
    for (int left = getCount(12); left > 0; left--) {
      labelNames.put(getDouble(), getText());
    }
    if (indexBase != 0 && indexBase != 1) {
      throw kind.damaged();
    }
    return new StoredSchema(
        indexBase, List.copyOf(columnNames), Collections.unmodifiableMap(labelNames), getMap());
  }

  /** Checks all since the header or the last checksum. */
  public void checkChecksum() throws IOException {
    int expected = (int) checksum.getValue();
    if (getInt() != expected) {
      throw kind.damaged();
    }
    checksum.reset();
  }

  int getCount(int bytesEach) throws IOException {
    int count = getInt();
    if (count < 0 || (long) count * bytesEach > length - position) {
      throw kind.damaged();
    }
    return count;
  }

  /** The next capacity, a multiple of every step, that ends on the count without a near miss. */
  private static int grown(int done, int count) {
    long next = Math.max(STEP, 8L * done);
    return (int) (2 * next >= count ? count : next);
  }

  private ByteBuffer next(int bytes) throws IOException {
    if (bytes > length - position) {
      throw kind.damaged();
    }
    if (in.readNBytes(buffer.array(), 0, bytes) < bytes) {
      throw kind.truncated();
    }
    checksum.update(buffer.array(), 0, bytes);
    position += bytes;
    return buffer.clear();
  }
}
