package dev.sprox.scoring.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * Our binary files, and the header that they share: 8 bytes of magic, the file's length (long), the
 * format's version (int), and the CRC-32C of those 20 bytes. The header has its own checksum so
 * that a cut file, a flipped bit and a newer version can be told apart.
 */
public enum FileKind {
  MODEL("SPROXMDL", "model", 3),
  DATASET("SPROXDAT", "dataset", 3);

  public static final int HEADER_BYTES = 24;
  static final int MAGIC_BYTES = 8;

  private final String magic;
  private final String noun;
  private final int version;

  FileKind(String magic, String noun, int version) {
    this.magic = magic;
    this.noun = noun;
    this.version = version;
  }

  /** The newest. */
  public int version() {
    return version;
  }

  byte[] header(long fileBytes, int ofVersion) {
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    header.put(magic.getBytes(US_ASCII)).putLong(fileBytes).putInt(ofVersion);
    CRC32C checksum = new CRC32C();
    checksum.update(header.array(), 0, header.position());
    return header.putInt((int) checksum.getValue()).array();
  }

  /** Whether a file that starts so is of this kind, even with damage to its magic. */
  public boolean claims(byte[] start) {
    int length = Math.min(start.length, MAGIC_BYTES);
    return (length > 0 && Arrays.equals(start, 0, length, magic.getBytes(US_ASCII), 0, length))
        || (start.length == HEADER_BYTES && Arrays.equals(start, 20, 24, repaired(start), 20, 24));
  }

  /** Checks a file's first {@link #HEADER_BYTES} bytes, and returns the length that they state. */
  long check(byte[] start) throws IOException {
    if (!claims(start)) {
      FileKind other = this == MODEL ? DATASET : MODEL;
      throw new IOException(
          start.length == 0
              ? "the file is empty"
              : other.claims(start)
                  ? "this is a sprox " + other.noun + ", not a " + noun
                  : "this is not a sprox " + noun);
    }
    if (start.length < HEADER_BYTES) {
      throw truncated();
    }
    if (!Arrays.equals(start, repaired(start))) {
      throw damaged();
    }
    ByteBuffer header = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN);
    int found = header.getInt(16);
    if (found > version) {
      throw new IOException(
          "the "
              + noun
              + " file has format version "
              + found
              + ", which is newer than this sprox"
              + " reads ("
              + version
              + "); upgrade sprox");
    }
    if (found < 1 || header.getLong(8) < HEADER_BYTES) {
      throw damaged();
    }
    return header.getLong(8);
  }

  private byte[] repaired(byte[] start) {
    ByteBuffer header = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN);
    return header(header.getLong(8), header.getInt(16));
  }

  public IOException truncated() {
    return new IOException("the " + noun + " file is truncated");
  }

  /** For any content that cannot be what was written. */
  public IOException damaged() {
    return new IOException("the " + noun + " file is damaged: it does not match its checksum");
  }

  public IOException overlong() {
    return new IOException("the " + noun + " file is damaged: other bytes follow its end");
  }
}
