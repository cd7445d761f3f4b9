package dev.sprox.data;

/**
 * How LIBSVM text is to be read.
 *
 * @param presumedBase what the parser takes from each column number
 * @param guessesBase whether a column 0 makes the whole text zero-based
 * @param needsLabels whether a line without a label is an error, or has the label NaN; where rows
 *     may list labels, it lists none
 * @param multiLabel whether a row may have several labels, parted by commas
 */
public record Dialect(
    int presumedBase, boolean guessesBase, boolean needsLabels, boolean multiLabel) {
  /** One-based, unless a column 0 turns up. */
  public static final Dialect GUESSED = new Dialect(1, true, true);

  public Dialect {
    if (presumedBase != 0 && presumedBase != 1) {
      throw new IllegalArgumentException("the index base must be 0 or 1, not " + presumedBase);
    }
  }

  public Dialect(int presumedBase, boolean guessesBase, boolean needsLabels) {
    this(presumedBase, guessesBase, needsLabels, false);
  }

  public Dialect withLabelLists() {
    return new Dialect(presumedBase, guessesBase, needsLabels, true);
  }

  /** The lowest column that is kept, after the presumed base is taken off. */
  int floor() {
    return guessesBase ? -1 : 0;
  }
}
