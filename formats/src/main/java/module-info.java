/** Parquet, bzip2, xz and zstd for the tables module, which finds them by itself. */
@SuppressWarnings("requires-automatic")
module dev.sprox.formats {
  requires com.github.luben.zstd_jni;
  requires dev.hardwood.core;
  requires dev.sprox.tables;
  requires java.logging;
  requires org.apache.arrow.format;
  requires org.apache.commons.compress;
  requires org.tukaani.xz;
  requires snappy.java;
  requires static org.jspecify;

  provides dev.sprox.tables.cells.ParquetOpener with
      dev.sprox.formats.Formats;
  provides dev.sprox.tables.source.Unpacker with
      dev.sprox.formats.Formats;
}
