package dev.sprox.tables.csv;

import dev.sprox.SproxException;
import dev.sprox.scoring.table.Key;
import dev.sprox.tables.cells.Cells;
import dev.sprox.tables.cells.Faults;
import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Numbers;
import dev.sprox.tables.text.Words;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table of delimited text. */
public final class CsvTable implements TableFile {
  private final Source source;
  private final CsvSample sample;
  private final CsvShape shape;
  private final int width;

  /** A row may lack the last fields if no sampled row fills them. */
  private final int leastWidth;

  private Numbers numbers = Numbers.POINT;
  private boolean consumed;

  public CsvTable(Source source, Set<String> knownNames) {
    this.source = source;
    sample = new CsvSample(source);
    shape = CsvShape.of(sample, source, knownNames);
    width = shape.headings().width();
    int least = width;
    while (least > 1 && shape.isEmpty(least - 1)) {
      least--;
    }
    leastWidth = least;
  }

  @Override
  public Source source() {
    return source;
  }

  @Override
  public Headings headings() {
    return shape.headings();
  }

  @Override
  public void inferNumbers(IntPredicate fields, Faults faults) {
    List<Integer> numeric =
        IntStream.range(0, width)
            .filter(field -> fields.test(field) && CsvShape.holdsNumbers(shape.body(), field))
            .boxed()
            .toList();
    try {
      numbers = sample.numberStyle(shape.body(), numeric);
    } catch (SproxException e) {
      boolean comma = sample.separator() == ';';
      faults.accept(e, "Table.decimalMark", comma ? "comma" : "point");
      numbers = comma ? Numbers.GROUPED_COMMA : Numbers.GROUPED_POINT;
    }
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }

  @Override
  public Cells head() {
    return new Rows(sample.sampledRecords(), shape.body().getLast().line(), (_, _) -> {}, null);
  }

  @Override
  public Cells rows(IntPredicate wanted, Faults faults) {
    Source again = consumed ? source.again() : null;
    consumed = true;
    CsvRecords records = again == null ? sample.records() : sample.records(again);
    return new Rows(records, Long.MAX_VALUE, faults, again);
  }

  @Override
  public String place(long line) {
    return "line " + line;
  }

  @Override
  public void close() {}

  private final class Rows implements Cells {
    private final CsvRecords records;
    private final long firstLine = shape.body().getFirst().line();
    private final long lastLine;
    private final Faults faults;
    private final @Nullable Source owned;
    private final Numbers style = numbers;
    private final String lastName = headings().names().get(leastWidth - 1);
    private final boolean headerMayRecur =
        headings().hasHeader() && width > 1 && !style.isNumber(lastName);
    private boolean done;

    Rows(CsvRecords records, long lastLine, Faults faults, @Nullable Source owned) {
      this.records = records;
      this.lastLine = lastLine;
      this.faults = faults;
      this.owned = owned;
    }

    @Override
    public void expectNumbers(int[] fields) {
      records.parseAhead(fields, width, style);
    }

    @Override
    public boolean next() {
      while (!done && nextRecord()) {
        done = records.line() >= lastLine;
        if (records.line() >= firstLine
            && (records.size() == width || fitsAnyway())
            && !isHeader()
            && !(records.isLast() && isTotals())) {
          return true;
        }
      }
      if (lastLine == Long.MAX_VALUE && records.emptyRows() > 0) {
        source.note("rows with no value at all are skipped: " + records.emptyRows());
      }
      return false;
    }

    private boolean nextRecord() {
      try {
        return records.next();
      } catch (SproxException e) {
        faults.accept(e);
        return false;
      }
    }

    /** The line under a spreadsheet's rows, unless its first word is a value of that column. */
    private boolean isTotals() {
      String first = Words.key(text(0));
      boolean totals =
          line() > firstLine
              && first.matches("(grand )?totals?:?|sum:?|summe|gesamt")
              && shape.body().stream()
                  .noneMatch(row -> row.line() != line() && Words.key(row.cell(0)).equals(first));
      if (totals) {
        source.note("line " + line() + " is taken for totals, and skipped");
      }
      return totals;
    }

    /** As where files were joined. */
    private boolean isHeader() {
      boolean again =
          headerMayRecur
              && records.resembles(leastWidth - 1, lastName)
              && IntStream.range(0, leastWidth)
                  .allMatch(field -> Words.tidy(text(field)).equals(headings().names().get(field)));
      if (again) {
        source.note("the header comes again further down, and is skipped there");
      }
      return again;
    }

    /** Whether a record of another width is a row. Empty fields at its end are harmless. */
    private boolean fitsAnyway() {
      int size = records.size();
      boolean remark = text(0).startsWith("#") || text(0).startsWith("```");
      if (size < width
          ? size >= leastWidth && !(remark && size == 1)
          : IntStream.range(width, size).allMatch(field -> text(field).isBlank())) {
        return true;
      } else if (!remark) {
        faults.accept(
            source.error(
                line(),
                "found "
                    + size
                    + (size == 1 ? " field" : " fields")
                    + " where "
                    + (headings().hasHeader() ? "the header has " : "other rows have ")
                    + width
                    + "; Table.skipLines("
                    + line()
                    + ") passes over the line, and Table.separator names the separator"),
            "Table.skipLines",
            Long.toString(line()));
      }
      return false;
    }

    @Override
    public long line() {
      return records.line();
    }

    @Override
    public double number(int field) {
      return records.number(field, style);
    }

    @Override
    public Key text(int field, Key into) {
      return records.text(field, into);
    }

    @Override
    public String text(int field) {
      return records.text(field);
    }

    @Override
    public boolean mayWait() {
      return records.mayWait();
    }

    @Override
    public void close() {
      if (owned != null) {
        owned.close();
      }
    }
  }
}
