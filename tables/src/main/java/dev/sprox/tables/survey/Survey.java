package dev.sprox.tables.survey;

import dev.sprox.scoring.table.Dates;
import dev.sprox.scoring.table.Key;
import dev.sprox.tables.cells.Cells;
import dev.sprox.tables.cells.Faults;
import dev.sprox.tables.cells.TableFile;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pass over a table that profiles its columns. */
public final class Survey {
  /** A thinned survey takes so many rows whole, and then one in {@link #THINNING} at random. */
  private static final int ROWS_BEFORE_THINNING = 100_000;

  private static final int THINNING = 32;

  /** The different values that are counted exactly, in one column and in all together. */
  private static final int VALUES_OF_A_COLUMN = 1 << 14;

  private static final int VALUES_OF_A_TABLE = 1 << 19;

  private final Depth depth;
  private final ColumnProfile[] columns;
  private final Map<Integer, WordCounts> words = new HashMap<>();
  private long rows;
  private long allRows;

  /** Which rows are looked at. */
  public enum Depth {
    HEAD,
    THINNED,
    WHOLE
  }

  public Survey(TableFile table, Depth depth, IntPredicate wanted, Faults faults) {
    this(table, depth, wanted, new int[0], -1, faults);
  }

  /**
   * The fields that are not wanted stay empty. Rows without the label, if it is given, are passed
   * over.
   */
  public Survey(
      TableFile table,
      Depth depth,
      IntPredicate wanted,
      int[] wordFields,
      int label,
      Faults faults) {
    this.depth = depth;
    columns = new ColumnProfile[table.headings().width()];
    int capacity =
        Math.clamp(
            VALUES_OF_A_TABLE / columns.length, 2 * ColumnProfile.MOST_CODES, VALUES_OF_A_COLUMN);
    Arrays.setAll(columns, _ -> new ColumnProfile(capacity));
    for (int field : wordFields) {
      words.put(field, new WordCounts(wordFields.length));
    }
    int[] fields = IntStream.range(0, columns.length).filter(wanted).toArray();
    Key key = new Key();
    Dates dates = new Dates(table.source().reading().firstVersion);
    SplittableRandom random = new SplittableRandom(0);
    try (Cells cells = depth == Depth.HEAD ? table.head() : table.rows(wanted, faults)) {
      while (cells.next()) {
        if (label >= 0
            && Double.isNaN(cells.number(label))
            && cells.text(label, key).toCategory(true).isEmpty()) {
          continue;
        }
        if (allRows++ < ROWS_BEFORE_THINNING
            || depth == Depth.WHOLE
            || random.nextInt(THINNING) == 0) {
          rows++;
          for (int field : fields) {
            columns[field].add(cells, field, table.numbers(), key, dates);
          }
          words.forEach((field, counts) -> counts.add(cells.text(field, key)));
        }
      }
    }
  }

  public Depth depth() {
    return depth;
  }

  /** Whether every row was looked at. */
  public boolean isWhole() {
    return depth != Depth.HEAD && rows == allRows;
  }

  /** The rows that were looked at. */
  public long rows() {
    return rows;
  }

  public long allRows() {
    return allRows;
  }

  public int width() {
    return columns.length;
  }

  public ColumnProfile column(int field) {
    return columns[field];
  }

  public @Nullable WordCounts words(int field) {
    return words.get(field);
  }
}
