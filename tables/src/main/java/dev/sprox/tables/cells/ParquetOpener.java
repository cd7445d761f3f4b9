package dev.sprox.tables.cells;

import dev.sprox.tables.source.Source;

/** The service that opens a Parquet file, or a folder of them. */
public interface ParquetOpener {
  TableFile open(Source source);
}
