package dev.sprox.tables.cells;

import dev.sprox.SproxException;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Numbers;
import java.util.function.IntPredicate;

/** An open table. Its rows can be read more than once if its source is repeatable. */
public interface TableFile extends AutoCloseable {
  /** The rows from which a table's layout is told. */
  int HEAD_ROWS = 1000;

  Source source();

  Headings headings();

  /** Settles how numbers are written, from those of these fields that hold any. */
  void inferNumbers(IntPredicate fields, Faults faults);

  Numbers numbers();

  /** The first rows, {@link #HEAD_ROWS} or so; any that do not fit the table are passed over. */
  Cells head();

  /**
   * All rows. Only the wanted fields may be read.
   *
   * @param faults takes the error of each row that does not fit
   */
  Cells rows(IntPredicate wanted, Faults faults);

  /** "line 7" or "row 7". */
  String place(long line);

  default SproxException error(long line, int field, String cause) {
    return new SproxException(
        source().name()
            + ", "
            + place(line)
            + ": column "
            + headings().title(field)
            + ": "
            + cause);
  }

  @Override
  void close();
}
