package dev.sprox.tables.source;

/** Sizes past which a file is refused. */
public final class Limits {
  /** Splitting a line can take some twenty bytes for each character. */
  public static final int LINE_CHARS =
      Math.clamp(Runtime.getRuntime().maxMemory() / 64, 1 << 20, 1 << 26);

  public static final int TABLE_FIELDS = 1 << 20;
  public static final int QUOTED_LINES_CHARS = 1 << 23;
  public static final int PARQUET_COLUMNS = 1 << 16;
  public static final int PARQUET_DEPTH = 100;
  public static final int HASH_BITS = 24;

  /** The mean length of the names of a table's columns, when they are as many as may be. */
  public static final int NAME_CHARS = 24;

  public static final int TEXT_LABELS = 1 << 16;
  public static final int MATRIX_ROWS = 1 << 28;
  public static final int EMPTY_ROWS = 1 << 22;
  public static final int EMPTY_ROWS_PER_ENTRY = 100;
  public static final int MATRIX_ENTRIES = 2_000_000_000;

  /** Just above what gzip can reach at all. */
  public static final long EXPANSION = 1100;

  public static final long BYTES_FREE_OF_EXPANSION_LIMIT = 1L << 30;

  /** The heap that a named column takes while a table is read, with room for the solve. */
  private static final int COLUMN_BYTES = 512;

  private Limits() {}

  /** The most columns that a table's categories, words and crosses may add. */
  public static int tableColumns() {
    return (int) Math.min(Runtime.getRuntime().maxMemory() / COLUMN_BYTES, 1 << 26);
  }
}
