package dev.sprox.tables.source;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/** All the bytes of a stream, kept off the heap so that they can be read again. */
public final class Spool implements AutoCloseable {
  private static final int CHUNK = 1 << 18;

  private final Arena arena = Arena.ofShared();
  private final List<MemorySegment> chunks = new ArrayList<>();
  private long length;

  void takeAll(InputStream in) throws IOException {
    byte[] buffer = new byte[CHUNK];
    for (int count; (count = in.readNBytes(buffer, 0, CHUNK)) > 0; length += count) {
      chunks.add(arena.allocate(count).copyFrom(MemorySegment.ofArray(buffer).asSlice(0, count)));
    }
  }

  public long length() {
    return length;
  }

  public InputStream from(long start) {
    return new InputStream() {
      private long position = start;

      @Override
      public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] into, int offset, int wanted) {
        if (position >= length) {
          return wanted == 0 ? 0 : -1;
        }
        MemorySegment chunk = chunks.get((int) (position / CHUNK));
        int count = (int) Math.min(wanted, chunk.byteSize() - position % CHUNK);
        MemorySegment.copy(chunk, JAVA_BYTE, position % CHUNK, into, offset, count);
        position += count;
        return count;
      }
    };
  }

  @Override
  public void close() {
    arena.close();
  }
}
