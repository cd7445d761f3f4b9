package dev.sprox.tables.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;

/** Text of any encoding as UTF-8, which is what the engine's LIBSVM reader takes. */
final class Utf8Bytes extends InputStream {
  private final Reader text;
  private final char[] chars = new char[1 << 15];
  private ByteBuffer encoded = ByteBuffer.allocate(0);

  Utf8Bytes(Reader text) {
    this.text = text;
  }

  @Override
  public int read() throws IOException {
    return fill() ? encoded.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    } else if (!fill()) {
      return -1;
    }
    int count = Math.min(length, encoded.remaining());
    encoded.get(into, offset, count);
    return count;
  }

  private boolean fill() throws IOException {
    if (!encoded.hasRemaining()) {
      int count = text.read(chars);
      encoded = UTF_8.encode(CharBuffer.wrap(chars, 0, Math.max(count, 0)));
    }
    return encoded.hasRemaining();
  }
}
