package dev.sprox.scoring.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Writes the little-endian fields of our binary files. {@link BinaryReader} is its mirror. */
public final class BinaryWriter {
  private final @Nullable OutputStream out; // Null while only the length is wanted.
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
  private final CRC32C checksum = new CRC32C();
  private long flushed = FileKind.HEADER_BYTES;

  /** All that follows a file's header. It must end with a checksum. */
  public interface Body {
    void writeTo(BinaryWriter out) throws IOException;
  }

  /** Bytes that may lie off the heap. */
  public interface Bytes {
    void copy(long from, byte[] into, int at, int count);
  }

  private BinaryWriter(@Nullable OutputStream out) {
    this.out = out;
  }

  /** Goes through the body twice, since the header states the length. */
  public static void write(FileKind kind, int version, Body body, OutputStream out)
      throws IOException {
    BinaryWriter measure = new BinaryWriter(null);
    body.writeTo(measure);
    out.write(kind.header(measure.flushed, version));
    body.writeTo(new BinaryWriter(out));
    out.flush();
  }

  public void putInt(int value) throws IOException {
    room(Integer.BYTES).putInt(value);
  }

  public void putLong(long value) throws IOException {
    room(Long.BYTES).putLong(value);
  }

  public void putDouble(double value) throws IOException {
    room(Double.BYTES).putDouble(value);
  }

  public void putInts(int[] values) throws IOException {
    putInt(values.length);
    for (int value : values) {
      putInt(value);
    }
  }

  public void putDoubles(double[] values) throws IOException {
    putInt(values.length);
    for (double value : values) {
      putDouble(value);
    }
  }

  public void putText(String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    putInt(bytes.length);
    putBytes(
        bytes.length,
        (from, into, at, count) -> System.arraycopy(bytes, (int) from, into, at, count));
  }

  public void putMap(Map<String, String> map) throws IOException {
    putInt(map.size());
    for (Map.Entry<String, String> entry : map.entrySet()) {
      putText(entry.getKey());
      putText(entry.getValue());
    }
  }

  public void putSchema(StoredSchema schema) throws IOException {
    putInt(schema.indexBase());
    putInt(schema.columnNames().size());
    for (String name : schema.columnNames()) {
      putText(name);
    }
    putInt(schema.labelNames().size());
    for (Map.Entry<Double, String> entry : schema.labelNames().entrySet()) {
      putDouble(entry.getKey());
      putText(entry.getValue());
    }
    putMap(schema.metadata());
  }

  /** Writes the CRC-32C of all since the header or the last checksum. */
  public void putChecksum() throws IOException {
    flush();
    putInt((int) checksum.getValue());
    flush();
    checksum.reset();
  }

  /** Pads with zeros to the next multiple of this many bytes in the file. */
  public void align(int alignment) throws IOException {
    while ((flushed + buffer.position()) % alignment != 0) {
      room(1).put((byte) 0);
    }
  }

  public void putBytes(long length, Bytes bytes) throws IOException {
    if (out == null) {
      flushed += length;
      return;
    }
    for (long done = 0; done < length; ) {
      int count = (int) Math.min(room(1).remaining(), length - done);
      bytes.copy(done, buffer.array(), buffer.position(), count);
      buffer.position(buffer.position() + count);
      done += count;
    }
  }

  private ByteBuffer room(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      flush();
    }
    return buffer;
  }

  private void flush() throws IOException {
    if (out != null) {
      checksum.update(buffer.array(), 0, buffer.position());
      out.write(buffer.array(), 0, buffer.position());
    }
    flushed += buffer.position();
    buffer.clear();
  }
}
