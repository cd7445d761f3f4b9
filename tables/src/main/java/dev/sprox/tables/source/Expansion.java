package dev.sprox.tables.source;

import dev.sprox.SproxException;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;

/** Unpacked bytes. Names a damaged container, and stops one that expands beyond the limit. */
final class Expansion extends FilterInputStream {
  private final Counted packed;
  private final String name;
  private final String container;
  private final long ratio;
  private long unpackedBytes;

  Expansion(InputStream bytes, Compression compression, String name, long ratio) {
    super(InputStream.nullInputStream());
    this.packed = new Counted(bytes);
    this.name = name;
    this.container = compression.name().toLowerCase(Locale.ROOT);
    this.ratio = ratio;
    try {
      in = compression.open(packed);
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    int count;
    try {
      count = in.read(into, offset, length);
    } catch (IOException e) {
      throw damaged(e);
    }
    unpackedBytes += Math.max(count, 0);
    if (unpackedBytes > Limits.BYTES_FREE_OF_EXPANSION_LIMIT
        && unpackedBytes / packed.count > ratio) {
      throw new SproxException(
          name
              + " expands to more than "
              + ratio
              + " times its size, the limit; raise it with Table.maxExpansion");
    }
    return count;
  }

  SproxException damaged(Exception cause) {
    String fault =
        cause instanceof EOFException
            ? "cut off"
            : "cut off or damaged (" + cause.getMessage() + ")";
    return new SproxException(name + ": the " + container + " file is " + fault);
  }

  private static final class Counted extends FilterInputStream {
    private long count = 1;

    Counted(InputStream in) {
      super(in);
    }

    @Override
    public int read() throws IOException {
      count++;
      return in.read();
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int read = in.read(into, offset, length);
      count += Math.max(read, 0);
      return read;
    }
  }
}
