package dev.sprox.tables.cells;

import dev.sprox.scoring.table.Key;
import dev.sprox.scoring.table.MissingValues;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Numbers;
import java.util.function.IntPredicate;

/** A table whose cells are empty where they hold one of the user's values for a gap. */
public record MarkedGaps(TableFile table, MissingValues missing) implements TableFile {
  public static TableFile over(TableFile table) {
    MissingValues missing = table.source().reading().missingValues;
    return missing.spellings().isEmpty() ? table : new MarkedGaps(table, missing);
  }

  @Override
  public Source source() {
    return table.source();
  }

  @Override
  public Headings headings() {
    return table.headings();
  }

  @Override
  public void inferNumbers(IntPredicate fields, Faults faults) {
    table.inferNumbers(fields, faults);
  }

  @Override
  public Numbers numbers() {
    return table.numbers();
  }

  @Override
  public Cells head() {
    return new Marked(table.head(), missing);
  }

  @Override
  public Cells rows(IntPredicate wanted, Faults faults) {
    return new Marked(table.rows(wanted, faults), missing);
  }

  @Override
  public String place(long line) {
    return table.place(line);
  }

  @Override
  public void close() {
    table.close();
  }

  private record Marked(Cells cells, MissingValues missing) implements Cells {
    @Override
    public void expectNumbers(int[] fields) {
      cells.expectNumbers(fields);
    }

    @Override
    public boolean next() {
      return cells.next();
    }

    @Override
    public long line() {
      return cells.line();
    }

    @Override
    public double number(int field) {
      double number = cells.number(field);
      return missing.has(number) ? Double.NaN : number;
    }

    @Override
    public Key text(int field, Key into) {
      return missing.has(cells.text(field, into)) || missing.has(cells.number(field))
          ? into.clear()
          : into;
    }

    @Override
    public String text(int field) {
      return cells.text(field);
    }

    @Override
    public boolean mayWait() {
      return cells.mayWait();
    }

    @Override
    public void close() {
      cells.close();
    }
  }
}
