package dev.sprox.data;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Inflates the members of a gzip stream (RFC 1952). The JDK's stream is not used because it takes a
 * later member with a cut or damaged header for the end of the file, which would lose rows unseen.
 */
public final class Gzip extends InputStream {
  private static final int HEADER_CRC = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;

  private final InputStream in;
  private final boolean limited;
  private final Inflater inflater = new Inflater(true);
  private final CRC32 checksum = new CRC32();
  private final byte[] input = new byte[1 << 17];
  private int position;
  private int limit;
  private long bytesIn;
  private long bytesOut;
  private boolean inMember;

  public Gzip(InputStream in, boolean limited) {
    this.limited = limited;
    this.in = in;
  }

  static boolean starts(byte[] magic) {
    return magic.length == 2 && magic[0] == 0x1f && magic[1] == (byte) 0x8b;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    while (inMember || startMember()) {
      int count = inflate(into, offset, length);
      if (inflater.finished()) {
        endMember();
      }
      if (count > 0 || length == 0) {
        return count;
      }
    }
    return -1;
  }

  @Override
  public int available() throws IOException {
    return position < limit ? 1 : in.available();
  }

  private int inflate(byte[] into, int offset, int length) throws IOException {
    inflater.setInput(input, position, limit - position);
    int count;
    try {
      count = inflater.inflate(into, offset, length);
    } catch (DataFormatException e) {
      throw damaged(String.valueOf(e.getMessage()));
    }
    position = limit - inflater.getRemaining();
    if (count == 0 && !inflater.finished() && !hasInput()) {
      throw cutOff();
    }
    checksum.update(into, offset, count);
    bytesOut += count;
    if (limited && bytesOut > Limits.FREELY_INFLATED_BYTES + Limits.INFLATION * bytesIn) {
      throw new IOException(
          "the gzip data inflates past the limit of 1 GiB plus "
              + Limits.INFLATION
              + " times its size; decompress it first if that is intended");
    }
    return count;
  }

  private boolean startMember() throws IOException {
    while (hasInput() && input[position] == 0) {
      position++; // Some archivers pad with zeros.
    }
    if (!hasInput() && inflater.finished()) {
      return false;
    }
    if (number(3) != 0x088b1f) {
      throw damaged("no gzip header where one should be");
    }
    int flags = number(1);
    discard(6);
    if ((flags & EXTRA) != 0) {
      discard(number(2));
    }
    for (int texts = Integer.bitCount(flags & (NAME | COMMENT)); texts > 0; ) {
      texts -= number(1) == 0 ? 1 : 0;
    }
    if ((flags & HEADER_CRC) != 0) {
      discard(2);
    }
    inflater.reset();
    checksum.reset();
    inMember = true;
    return true;
  }

  private void endMember() throws IOException {
    inMember = false;
    if (number(4) != (int) checksum.getValue() || number(4) != (int) inflater.getBytesWritten()) {
      throw damaged("its checksum does not match");
    }
  }

  private void discard(int bytes) throws IOException {
    for (int left = bytes; left > 0; left--) {
      number(1);
    }
  }

  private int number(int bytes) throws IOException {
    int value = 0;
    for (int k = 0; k < bytes; k++) {
      if (!hasInput()) {
        throw cutOff();
      }
      value |= (input[position++] & 0xFF) << (8 * k);
    }
    return value;
  }

  private boolean hasInput() throws IOException {
    while (position == limit) {
      int count = in.read(input);
      if (count < 0) {
        return false;
      }
      position = 0;
      limit = count;
      bytesIn += count;
    }
    return true;
  }

  private static IOException cutOff() {
    return new EOFException("the gzip data is cut off (truncated)");
  }

  private static IOException damaged(String how) {
    return new IOException("the gzip data is damaged: " + how);
  }

  @Override
  public void close() throws IOException {
    free();
    in.close();
  }

  void free() {
    inflater.end();
  }
}
