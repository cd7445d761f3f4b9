package dev.sprox.tools.input;

/** Sizes past which a file is refused. */
final class Limits {
  static final int LINE_CHARS = 1 << 26;
  static final int TABLE_FIELDS = 1 << 20;
  static final int QUOTED_LINES_CHARS = 1 << 23;
  static final int PARQUET_COLUMNS = 1 << 16;
  static final int HASH_BITS = 24;

  /** The mean length of the names of a table's columns, when they are as many as may be. */
  static final int NAME_CHARS = 24;

  static final int TEXT_LABELS = 1 << 16;
  static final int MATRIX_ROWS = 1 << 28;
  static final int MATRIX_ENTRIES = 2_000_000_000;

  /** Just above what gzip can reach at all. */
  static final long EXPANSION = 1100;

  static final long BYTES_FREE_OF_EXPANSION_LIMIT = 1L << 30;

  /** The heap that a named column takes while a table is read, with room for the solve. */
  private static final int COLUMN_BYTES = 512;

  private Limits() {}

  /** The most columns that a table's categories, words and crosses may add. */
  static int tableColumns() {
    return (int) Math.min(Runtime.getRuntime().maxMemory() / COLUMN_BYTES, 1 << 26);
  }
}
