package dev.sprox.tables.encode;

import dev.sprox.SproxException;
import dev.sprox.scoring.table.Dates;
import dev.sprox.scoring.table.Encoder;
import dev.sprox.scoring.table.Input;
import dev.sprox.scoring.table.Input.Role;
import dev.sprox.scoring.table.Key;
import dev.sprox.tables.cells.Cells;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.text.Amount;
import dev.sprox.tables.text.Numbers;
import dev.sprox.tables.text.Words;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Hands a row's cells to an encoder, as the numbers, dates and text that its inputs call for. */
final class CellReader {
  /** 1970-01-01 as a spreadsheet counts days. */
  private static final double SERIAL_DAY_OF_1970 = 25_569;

  private final TableFile table;
  private final Input[] inputs;
  private final int[] fieldOf;
  private final Encoder encoder;
  private final boolean loose;
  private final int[] numberInputs;
  private final int[] textInputs;
  private final Key key = new Key();
  private final Dates dates;
  private final double[] sums;
  private final long[] gaps;
  private final Map<Integer, Strays> strays = new TreeMap<>();
  private final BitSet noted = new BitSet();
  private boolean gapWithoutFill;

  private record Strays(long count, long firstLine, String first) {}

  /**
   * Reads the inputs that have a field.
   *
   * @param fieldOf each input's field in the table, or -1
   * @param loose whether a word among numbers is a gap, and no error
   */
  CellReader(TableFile table, List<Input> inputs, int[] fieldOf, Encoder encoder, boolean loose) {
    this.table = table;
    dates = new Dates(table.source().reading().firstVersion);
    this.inputs = inputs.toArray(Input[]::new);
    this.fieldOf = fieldOf;
    this.encoder = encoder;
    this.loose = loose;
    int[] present =
        IntStream.range(0, fieldOf.length).filter(input -> fieldOf[input] >= 0).toArray();
    numberInputs = IntStream.of(present).filter(input -> inputs.get(input).isNumeric()).toArray();
    textInputs =
        IntStream.of(present).filter(input -> inputs.get(input).role() == Role.TEXT).toArray();
    sums = new double[fieldOf.length];
    gaps = new long[fieldOf.length];
  }

  /** Lets the cursor parse the numbers ahead. */
  void announce(Cells cells) {
    cells.expectNumbers(
        IntStream.of(numberInputs)
            .filter(input -> inputs[input].role() == Role.NUMBER)
            .map(input -> fieldOf[input])
            .toArray());
  }

  /** Returns false if a number is missing that has nothing to stand in for it. */
  boolean readFeatures(Cells cells) {
    gapWithoutFill = false;
    for (int input : numberInputs) {
      double value = cells.number(fieldOf[input]);
      if (!Double.isFinite(value) || inputs[input].role() == Role.DATE) {
        value = unusual(cells, input);
      }
      sums[input] += value;
      encoder.setNumber(input, value);
    }
    for (int input : textInputs) {
      cells.text(fieldOf[input], encoder.text(input));
    }
    return !gapWithoutFill;
  }

  /** A finite number, or NaN for a gap. */
  double number(Cells cells, int input) {
    double value = cells.number(fieldOf[input]);
    return Double.isFinite(value) ? value : unusual(cells, input);
  }

  private double unusual(Cells cells, int input) {
    Input meant = inputs[input];
    if (!cells.text(fieldOf[input], key).isGap()) {
      double value = meant.role() == Role.DATE ? date(cells, input) : amount(cells, input);
      if (Double.isNaN(value)) {
        strays.compute(
            input,
            (_, old) ->
                old == null
                    ? new Strays(1, cells.line(), key.toString())
                    : new Strays(old.count + 1, old.firstLine, old.first));
      } else if (meant.role() != Role.DATE || !dates.isStandIn(value)) {
        return value;
      }
    }
    gaps[input]++;
    if (meant.role() == Role.NUMBER && table.source().reading().missingAsZero) {
      return 0;
    }
    gapWithoutFill |= meant.isNumeric() && Double.isNaN(meant.fill());
    return Double.NaN;
  }

  private double date(Cells cells, int input) {
    boolean dayFirst = inputs[input].unit().equals(Input.DAY_FIRST);
    double days = dates.parse(key, dayFirst);
    if (!Double.isNaN(days)) {
      if (dates.isCenturyInDoubt()) {
        noteOnce(
            input,
            Words.quote(key.toString())
                + " is taken for the year "
                + java.time.LocalDate.ofEpochDay((long) days).getYear()
                + "; if it is of the century before, write years in full");
      }
      return days;
    }
    // Days since 1970 would lie as far from the column's mean as the two counts lie apart.
    double serial = cells.number(fieldOf[input]) - SERIAL_DAY_OF_1970;
    if (Math.abs(serial - inputs[input].fill()) < SERIAL_DAY_OF_1970 / 2
        && inputs[input].fill() != 0) {
      noteOnce(input, "numbers such as " + key + " are taken for a spreadsheet's serial days");
      return serial;
    }
    if (!Double.isNaN(dates.parse(key, !dayFirst))) {
      throw error(
          cells,
          input,
          Words.quote(key.toString())
              + " does not have the "
              + (dayFirst ? "day" : "month")
              + " first; see Table.dayFirst");
    } else if (!loose || !Double.isNaN(serial)) {
      throw error(cells, input, Words.quote(key.toString()) + " is not a date such as 2024-01-31");
    }
    return days;
  }

  private void noteOnce(int input, String note) {
    if (!noted.get(input)) {
      noted.set(input);
      table.source().note("column " + inputs[input].name() + ": " + note);
    }
  }

  /**
   * Throws for a row with words where its numbers should be, as a row of units has, unless the one
   * word may mean a gap.
   */
  void requireNoUnits(Cells cells, IntPredicate knowsGaps) {
    int[] filled =
        IntStream.of(numberInputs)
            .filter(input -> !cells.text(fieldOf[input], key).isGap())
            .toArray();
    boolean words =
        IntStream.of(filled)
            .allMatch(
                input ->
                    Double.isNaN(cells.number(fieldOf[input]))
                        && Amount.of(cells.text(fieldOf[input], key)) == null
                        && Double.isNaN(dates.parse(key, true))
                        && Double.isNaN(dates.parse(key, false)));
    boolean dashes =
        filled.length == 0
            && numberInputs.length + textInputs.length > 1
            && IntStream.of(textInputs).allMatch(input -> cells.text(fieldOf[input], key).isGap());
    int shown =
        filled.length > 0
            ? filled[0]
            : IntStream.of(numberInputs)
                .filter(input -> cells.text(fieldOf[input]).strip().equals("-"))
                .findFirst()
                .orElse(-1);
    if (words
        && ((dashes && shown >= 0)
            || filled.length > 1
            || (filled.length == 1 && !knowsGaps.test(filled[0])))) {
      throw error(
          cells,
          shown,
          Words.quote(cells.text(fieldOf[shown]))
              + " is not a number, nor is any in this row; if it holds units, Table.skipLines("
              + cells.line()
              + ") passes over it");
    }
  }

  private double amount(Cells cells, int input) {
    String unit = inputs[input].unit();
    Amount amount = Amount.of(key);
    double days = amount == null ? dates.parse(key, true) : Double.NaN;
    if (days == dates.parse(key, false)
        && Math.abs(days + SERIAL_DAY_OF_1970 - inputs[input].fill()) < SERIAL_DAY_OF_1970 / 2) {
      noteOnce(
          input,
          "its numbers are taken for a spreadsheet's serial days, as it has dates such as " + key);
      return days + SERIAL_DAY_OF_1970;
    } else if (amount == null && loose && !Numbers.isNumberInSomeStyle(key.toString())) {
      return Double.NaN;
    } else if (amount == null || Double.isNaN(amount.value(table.numbers()))) {
      throw error(
          cells,
          input,
          table.numbers().fault(amount == null ? key.toString() : amount.digits())
              + "; mend it, or see Table.missingValues, Table.skipLines, Features.categories and Features.ignore");
    } else if (!amount.unit().isEmpty()
        && !amount.unit().equals(unit)
        && !(unit.isEmpty() && amount.isMoney())) {
      throw error(
          cells,
          input,
          Words.quote(key.toString())
              + " has another unit than the column's other numbers, which have "
              + (unit.isEmpty() ? "none" : unit));
    }
    return amount.value(table.numbers());
  }

  SproxException error(Cells cells, int input, String cause) {
    return table.error(cells.line(), fieldOf[input], cause);
  }

  /** The input whose gap made {@link #readFeatures} return false. */
  int unfilledInput() {
    return IntStream.of(numberInputs)
        .filter(input -> gaps[input] > 0 && Double.isNaN(inputs[input].fill()))
        .findFirst()
        .orElseThrow();
  }

  long gaps(int input) {
    return gaps[input];
  }

  /** NaN if the input had a gap. */
  double sum(int input) {
    return sums[input];
  }

  void noteStrays() {
    strays.forEach(
        (input, found) ->
            table
                .source()
                .note(
                    "column "
                        + inputs[input].name()
                        + ": "
                        + Words.quote(found.first)
                        + " in "
                        + table.place(found.firstLine)
                        + (found.count > 1 ? " and " + (found.count - 1) + " more cells" : "")
                        + " cannot be read as a "
                        + (inputs[input].role() == Role.DATE ? "date" : "number")
                        + ", and so count as missing"));
  }
}
