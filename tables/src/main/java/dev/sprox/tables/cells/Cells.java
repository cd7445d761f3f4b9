package dev.sprox.tables.cells;

import dev.sprox.scoring.table.Key;

/** A cursor over the rows of a table, whatever its format. */
public interface Cells extends AutoCloseable {
  /** Before the first row: says that these fields will be read as numbers in every row. */
  default void expectNumbers(int[] fields) {}

  boolean next();

  /** The row's line in a text file, or else its number from 1. */
  long line();

  /** The cell as a plain number, or NaN. */
  double number(int field);

  /** Puts the cell's text in the key, and returns the key. */
  Key text(int field, Key into);

  /** The cell's text, untouched. */
  String text(int field);

  /** Whether the next row may be long in coming. */
  default boolean mayWait() {
    return false;
  }

  @Override
  default void close() {}
}
