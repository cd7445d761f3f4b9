package dev.sprox.tables.encode;

import dev.sprox.scoring.table.Key;
import dev.sprox.tables.cells.Cells;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Words;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The ways of writing that a time is an event's. */
public final class Events {
  private Events() {}

  /** 0, 1 or 2 as written, and NaN for a gap. */
  static double read(Cells cells, int field, TableFile table, Key key) {
    double number = cells.number(field);
    if (number == 0 || number == 1 || number == 2) {
      return number;
    } else if (cells.text(field, key).isGap()) {
      return Double.NaN;
    }
    return switch (key.toLowerCase().toString()) {
      case "true", "yes" -> 1;
      case "false", "no" -> 0;
      default ->
          throw table.error(
              cells.line(),
              field,
              "an event must be 1 or 0, yes or no, but is " + Words.quote(cells.text(field)));
    };
  }

  /** Turns 1 for censored and 2 for an event into 0 and 1. Returns whether they were so. */
  public static boolean toZeroOrOne(double[] marks, Source source) {
    boolean twos = DoubleStream.of(marks).anyMatch(mark -> mark == 2);
    if (twos && DoubleStream.of(marks).anyMatch(mark -> mark == 0)) {
      throw source.error(
          "the events are 0, 1 and 2; they must be 0 for censored and 1 for an event, or else 1 and 2");
    } else if (twos) {
      source.note("the events are 1 and 2, so 1 is taken for censored");
      Arrays.setAll(marks, row -> marks[row] - 1);
    }
    return twos;
  }
}
