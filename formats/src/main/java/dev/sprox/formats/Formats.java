package dev.sprox.formats;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.sprox.SproxException;
import dev.sprox.tables.cells.ParquetOpener;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Compression;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.source.Unpacker;
import dev.sprox.tables.text.Words;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** Provides the formats that need third-party jars. */
public final class Formats implements Unpacker, ParquetOpener {
  private static final int WINDOW_LOG2 = 30;

  /** For {@link java.util.ServiceLoader}. */
  public Formats() {}

  @Override
  public InputStream unpack(Compression kind, InputStream packed) throws IOException {
    try {
      return switch (kind) {
        case BZIP2 -> new BZip2CompressorInputStream(packed, true);
        case XZ -> new XZInputStream(packed, 1 << (WINDOW_LOG2 - 10));
        default -> new ZstdInputStreamNoFinalizer(packed).setLongMax(WINDOW_LOG2);
      };
    } catch (LinkageError e) {
      throw new SproxException(nativeFailure(e));
    }
  }

  @Override
  public TableFile open(Source source) {
    return new ParquetTable(source);
  }

  static String nativeFailure(Throwable cause) {
    return "its codec's native library cannot be run from the temporary folder "
        + System.getProperty("java.io.tmpdir")
        + ", which may be full, missing or mounted noexec; the property java.io.tmpdir names another ("
        + Words.tidy(String.valueOf(cause.getMessage()))
        + ")";
  }
}
