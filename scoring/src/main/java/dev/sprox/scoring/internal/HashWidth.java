package dev.sprox.scoring.internal;

/**
 * A hashed row's width, noted in the spare end of its array of columns. That array is all that a
 * dataset's builder sees of the row, and a model must have the width that its rows were hashed to.
 */
public final class HashWidth {
  /** The places that the note takes. */
  public static final int ROOM = 2;

  /** Negative, as no column is. */
  private static final int MARK = 0x9E3779B9;

  private HashWidth() {}

  /** Returns the same array. */
  public static int[] note(int[] columns, int width) {
    columns[columns.length - 2] = MARK;
    columns[columns.length - 1] = width;
    return columns;
  }

  /** 0 unless the array has a note after its first {@code count} columns. */
  public static int of(int[] columns, int count) {
    return count <= columns.length - ROOM && columns[columns.length - 2] == MARK
        ? columns[columns.length - 1]
        : 0;
  }
}
