package dev.sprox.tables.survey;

import dev.sprox.scoring.table.Dates;
import dev.sprox.scoring.table.Key;
import dev.sprox.scoring.table.Vocabulary;
import dev.sprox.scoring.table.WordCursor;
import dev.sprox.tables.cells.Cells;
import dev.sprox.tables.text.Amount;
import dev.sprox.tables.text.Numbers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts of what one column's cells hold, in bounded memory. Each cell is a gap, a number or text.
 */
public final class ColumnProfile {
  /** More whole numbers than this are measurements, and no codes. It fits the days of a month. */
  static final int MOST_CODES = 32;

  /** A whole number this large has more digits than a double keeps. */
  private static final double TOO_LONG = 1e15;

  private static final int LONGEST_LISTED_TEXT = 200;
  private static final int TEXTS_JUDGED_FOR_WORDS = 1000;

  public long gaps;
  public long numbers;
  public long texts;
  public double least = Double.POSITIVE_INFINITY;
  public double greatest = Double.NEGATIVE_INFINITY;
  public double sum;
  boolean whole = true;
  boolean ascending = true;
  long overlongNumbers;
  public String unit = "";

  /** The first text, which among numbers is the one to show. */
  public String firstText = "";

  public long firstTextLine;

  /** Numbers such as 20240131, while all are. */
  long digitDates;

  /** Dates such as 9999-12-31, which are gaps. */
  public long standIns;

  long datesDayFirst;
  long datesMonthFirst;
  boolean datesDiffer;
  public boolean hasTimes;
  public double firstDay = Double.POSITIVE_INFINITY;
  public double lastDay = Double.NEGATIVE_INFINITY;

  public final Distinct distinct;

  private final int capacity;
  private double[] codes = new double[0];
  private @Nullable Vocabulary categories;
  private double sumDayFirst;
  private double sumMonthFirst;
  private long words;
  private long lowerCaseWords;

  /** Up to {@code capacity} different values are counted exactly. */
  ColumnProfile(int capacity) {
    this.capacity = capacity;
    distinct = new Distinct(capacity);
  }

  /** The key and the dates are scratch space. */
  void add(Cells cells, int field, Numbers style, Key key, Dates dates) {
    double value = cells.number(field);
    if (Double.isFinite(value)) {
      addNumber(value);
      if (numbers == digitDates + 1) {
        addDigitDate(Dates.ofDigits(value), dates);
      }
      if (Math.abs(value) >= TOO_LONG && cells.text(field).strip().matches("-?\\d+")) {
        overlongNumbers++;
      }
    } else if (cells.text(field, key).isGap()) {
      gaps++;
      addCategory(key);
    } else if (!(mayHoldAmounts() && hasDigit(key) && addAmount(key, style))) {
      addText(key, cells.line(), dates);
    }
  }

  /** Spares a column of text the slow search for amounts. */
  private boolean mayHoldAmounts() {
    return texts <= 10 * numbers + 100;
  }

  private static boolean hasDigit(Key key) {
    boolean found = false;
    for (int at = 0; at < key.length() && !found; at++) {
      found = (char) (key.charAt(at) - '0') < 10;
    }
    return found;
  }

  private boolean addAmount(Key key, Numbers style) {
    Amount amount = Amount.of(key);
    if (amount == null || Double.isNaN(amount.value(style))) {
      return false;
    }
    unit = unit.isEmpty() ? amount.unit() : unit;
    boolean fits = amount.unit().isEmpty() || amount.unit().equals(unit);
    if (fits) {
      addNumber(amount.value(style));
    }
    return fits;
  }

  private void addNumber(double value) {
    numbers++;
    ascending &= value > greatest;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    sum += value;
    whole &= value == Math.rint(value);
    long before = distinct.count();
    distinct.add(Double.doubleToLongBits(value + 0.0));
    if (whole && codes.length <= MOST_CODES && distinct.count() > before) {
      codes = Arrays.copyOf(codes, codes.length + 1);
      codes[codes.length - 1] = value;
    }
  }

  private void addText(Key key, long line, Dates dates) {
    if (texts++ == 0) {
      firstText = key.toString();
      firstTextLine = line;
    }
    if (texts <= TEXTS_JUDGED_FOR_WORDS) {
      countWords(key);
    }
    if (texts <= 2 * dates() + 100) {
      addDate(dates.parse(key, true), dates.parse(key, false), dates);
    }
    distinct.add(addCategory(key).fingerprint());
  }

  private Key addCategory(Key key) {
    categories = categories == null ? new Vocabulary() : categories;
    key.toCategory(true);
    if ((categories.size() < capacity && key.length() <= LONGEST_LISTED_TEXT)
        || categories.get(key) != Vocabulary.ABSENT) {
      categories.add(key, 1);
    }
    return key;
  }

  private void addDigitDate(double days, Dates dates) {
    if (!Double.isNaN(days)) {
      digitDates++;
      addDate(days, days, dates);
    }
  }

  private void addDate(double dayFirst, double monthFirst, Dates dates) {
    if (dates.isStandIn(dayFirst) || dates.isStandIn(monthFirst)) {
      standIns++;
      return;
    }
    datesDayFirst += Double.isNaN(dayFirst) ? 0 : 1;
    datesMonthFirst += Double.isNaN(monthFirst) ? 0 : 1;
    sumDayFirst += Double.isNaN(dayFirst) ? 0 : dayFirst;
    sumMonthFirst += Double.isNaN(monthFirst) ? 0 : monthFirst;
    double days = Double.isNaN(dayFirst) ? monthFirst : dayFirst;
    if (!Double.isNaN(days)) {
      datesDiffer |= dayFirst != monthFirst;
      hasTimes |= days != Math.rint(days);
      firstDay = Math.min(firstDay, days);
      lastDay = Math.max(lastDay, days);
    }
  }

  private void countWords(Key key) {
    for (int at = 0; at < key.length(); at++) {
      char c = key.charAt(at);
      if (at == 0 || key.charAt(at - 1) == ' ' || (at % 2 == 0 && WordCursor.isUnspaced(c))) {
        words++;
        lowerCaseWords += Character.isLetter(c) && !Character.isUpperCase(c) ? 1 : 0;
      }
    }
  }

  long dates() {
    return Math.max(datesDayFirst, datesMonthFirst) + standIns;
  }

  public double meanDay(boolean dayFirst) {
    return dayFirst
        ? sumDayFirst / Math.max(datesDayFirst, 1)
        : sumMonthFirst / Math.max(datesMonthFirst, 1);
  }

  public long filled() {
    return numbers + texts;
  }

  double meanWords() {
    return (double) words / Math.min(texts, TEXTS_JUDGED_FOR_WORDS);
  }

  double lowerCaseShare() {
    return (double) lowerCaseWords / words;
  }

  /** The different numbers, ascending, if they are few and whole; else none. */
  public double[] codes() {
    return whole && codes.length <= MOST_CODES
        ? Arrays.stream(codes).sorted().toArray()
        : new double[0];
  }

  /** The categories that occur once, if two others occur more often. */
  public Vocabulary singletons() {
    Vocabulary once = new Vocabulary();
    Vocabulary all = categories == null ? once : categories;
    IntStream.range(0, all.size())
        .filter(entry -> all.value(entry) == 1)
        .forEach(entry -> once.add(new Key().set(all.key(entry)), 1));
    return all.size() - once.size() >= 2 ? once : new Vocabulary();
  }

  /** The first categories among texts and gaps, the commonest first. That of a gap may be empty. */
  public List<String> categories() {
    Vocabulary listed = categories;
    return listed == null
        ? List.of()
        : IntStream.range(0, listed.size())
            .boxed()
            .sorted(Comparator.comparingInt(entry -> -listed.value(entry)))
            .map(listed::key)
            .toList();
  }
}
