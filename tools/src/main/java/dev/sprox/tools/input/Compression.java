package dev.sprox.tools.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.sprox.SafeFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** The compressed containers, known by their first bytes. */
enum Compression {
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
      default -> Libraries.open(this, new BufferedInputStream(packed, 1 << 16));
    };
  }

  /** Apart, so that plain and gzip files load none of these classes. */
  private static final class Libraries {
    private static final int WINDOW_LOG2 = 30;

    static InputStream open(Compression kind, InputStream packed) throws IOException {
      return switch (kind) {
        case BZIP2 -> new BZip2CompressorInputStream(packed, true);
        case XZ -> new XZInputStream(packed, 1 << (WINDOW_LOG2 - 10));
        default -> new ZstdInputStreamNoFinalizer(packed).setLongMax(WINDOW_LOG2);
      };
    }
  }
}
