package dev.sprox.tables.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sprox.SafeFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;

/** The compressed containers, known by their first bytes. */
public enum Compression {
  NONE,
  GZIP,
  BZIP2,
  XZ,
  ZSTD;

  static Compression of(byte[] head) {
    String start = new String(head, 0, Math.min(head.length, 10), ISO_8859_1);
    if (start.startsWith("\037\213")) {
      return GZIP;
    } else if (start.startsWith("BZh")
        && (start.endsWith("1AY&SY") || start.startsWith("\027rE8P", 4))) {
      return BZIP2;
    } else if (start.startsWith("\3757zXZ")) {
      return XZ;
    }
    boolean skippableFrame = start.startsWith("*M\030", 1) && (head[0] & 0xF0) == 0x50;
    return start.startsWith("(\265/\375") || skippableFrame ? ZSTD : NONE;
  }

  InputStream open(InputStream packed) throws IOException {
    return switch (this) {
      case NONE -> packed;
      case GZIP -> SafeFiles.gunzip(packed);
      default ->
          Services.find(Unpacker.class, name().toLowerCase(Locale.ROOT))
              .unpack(this, new BufferedInputStream(packed, 1 << 16));
    };
  }
}
