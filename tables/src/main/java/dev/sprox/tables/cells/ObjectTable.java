package dev.sprox.tables.cells;

import dev.sprox.scoring.table.Key;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Numbers;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Rows of Java objects. Each cell reads as it would from the same table as CSV. */
public record ObjectTable(
    Source source, Headings headings, Iterable<? extends List<? extends @Nullable Object>> objects)
    implements TableFile {
  @Override
  public void inferNumbers(IntPredicate fields, Faults faults) {}

  @Override
  public Numbers numbers() {
    return Numbers.stated(source.reading().decimal);
  }

  @Override
  public Cells head() {
    return new Rows(HEAD_ROWS);
  }

  @Override
  public Cells rows(IntPredicate wanted, Faults faults) {
    return new Rows(Long.MAX_VALUE);
  }

  @Override
  public String place(long line) {
    return "row " + line;
  }

  @Override
  public void close() {}

  private final class Rows implements Cells {
    private final Iterator<? extends List<? extends @Nullable Object>> iterator =
        objects.iterator();
    private final long most;
    private List<? extends @Nullable Object> row = List.of();
    private long line;

    Rows(long most) {
      this.most = most;
    }

    @Override
    public boolean next() {
      while (line < most && iterator.hasNext()) {
        row = iterator.next();
        if (source.reading().skippedLines.contains(++line)) {
          continue;
        } else if (row.size() != headings.width()) {
          throw source.error(
              "row "
                  + line
                  + " has "
                  + row.size()
                  + " cells, but there are "
                  + headings.width()
                  + " names");
        }
        return true;
      }
      return false;
    }

    @Override
    public long line() {
      return line;
    }

    @Override
    public double number(int field) {
      return row.get(field) instanceof Number number && !(number instanceof Float)
          ? number.doubleValue()
          : numbers().parse(text(field));
    }

    @Override
    public Key text(int field, Key into) {
      return into.set(text(field));
    }

    @Override
    public String text(int field) {
      return switch (row.get(field)) {
        case null -> "";
        case Double number -> CellText.of(number);
        case Float number -> CellText.of(number);
        case BigDecimal number -> number.toPlainString();
        case Duration duration -> CellText.of(duration);
        case LocalTime time -> CellText.of(time);
        case ZonedDateTime time -> time.toOffsetDateTime().toString();
        case byte[] bytes -> HexFormat.of().formatHex(bytes);
        case Object other -> other.toString();
      };
    }
  }
}
