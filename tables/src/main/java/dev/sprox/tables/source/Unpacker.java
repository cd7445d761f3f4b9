package dev.sprox.tables.source;

import java.io.IOException;
import java.io.InputStream;

/** The service that opens bzip2, xz and zstd. */
public interface Unpacker {
  InputStream unpack(Compression kind, InputStream packed) throws IOException;
}
