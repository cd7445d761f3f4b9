package dev.sprox.tables.encode;

import dev.sprox.tables.cells.MarkedGaps;
import dev.sprox.tables.cells.ParquetOpener;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.csv.CsvTable;
import dev.sprox.tables.source.Format;
import dev.sprox.tables.source.Services;
import dev.sprox.tables.source.Source;
import java.util.Set;

/** Opens a source as the kind of table that it is. */
public final class TableFiles {
  private TableFiles() {}

  /** A row that has some of the known names is the header. */
  public static TableFile open(Source source, Set<String> knownNames) {
    if (!source.format().isTable()) {
      throw source.notA("a table");
    }
    return MarkedGaps.over(
        source.format() == Format.PARQUET
            ? Services.find(ParquetOpener.class, "Parquet").open(source)
            : new CsvTable(source, knownNames));
  }
}
