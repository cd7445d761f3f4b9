package dev.sprox.tables.survey;

import dev.sprox.tables.text.Words;

/** What a column holds, judged from its cells alone. */
public enum ColumnType {
  EMPTY("empty"),
  CONSTANT("constant"),
  NUMBER("number"),
  CODE("whole number"),
  DATE("date"),
  CATEGORY("category"),
  SENTENCES("sentences"),
  IDENTIFIER("identifier");

  /** With fewer values than this, a column is a category however few the rows. */
  private static final int FEW_VALUES = 20;

  /** Names have up to five words, mostly capitalised; phrases have three or more, mostly not. */
  private static final double WORDS_OF_ANY_SENTENCE = 6;

  private static final double WORDS_OF_A_PHRASE = 2.75;

  /** So many texts are a pattern. Fewer are slips. */
  private static final int SEVERAL = 3;

  private final String description;

  ColumnType(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }

  public static ColumnType of(Survey survey, int field) {
    ColumnProfile column = survey.column(field);
    long values = column.distinct.count();
    if (column.filled() == 0) {
      return EMPTY;
    } else if (values == 1 && column.gaps == 0 && survey.isWhole()) {
      return CONSTANT;
    } else if (column.digitDates == column.filled() && column.standIns < column.filled()) {
      return DATE;
    } else if (holdsNumbers(column) && 2 * column.overlongNumbers <= column.numbers) {
      return isSerial(column, survey, field)
          ? IDENTIFIER
          : column.codes().length > 2 && column.numbers >= SEVERAL * values ? CODE : NUMBER;
    } else if (column.dates() >= 0.9 * column.filled() && column.standIns < column.dates()) {
      return DATE;
    } else if (holdsSentences(column)) {
      return SENTENCES;
    }
    // Values repeat less often among some of the rows than among all.
    boolean mostlyUnique = values > (survey.isWhole() ? 0.5 : 0.9) * survey.rows();
    return mostlyUnique
            && (values > FEW_VALUES || (values == survey.rows() && values > SEVERAL + 1))
        ? IDENTIFIER
        : CATEGORY;
  }

  /**
   * Texts among numbers are slips or words for a gap, unless they are codes like the numbers: of
   * several kinds, as in ticket numbers, or one of a few values, as in 1, 2 and 3+.
   */
  public static boolean holdsNumbers(ColumnProfile column) {
    if (column.texts == 0 || column.numbers == 0) {
      return column.numbers > 0;
    }
    long kinds = column.categories().stream().filter(text -> !Words.isMissing(text)).count();
    boolean manyValues = column.distinct.count() > FEW_VALUES;
    boolean common = column.texts >= SEVERAL && column.texts >= 0.02 * column.filled();
    return (kinds < SEVERAL && manyValues) || (!common && column.numbers >= column.texts);
  }

  public static boolean holdsSentences(ColumnProfile column) {
    long values = column.distinct.count();
    return column.texts > column.numbers
        && (values > 10 * FEW_VALUES || (values > SEVERAL && 2 * values > column.texts))
        && (column.meanWords() >= WORDS_OF_ANY_SENTENCE
            || (column.meanWords() >= WORDS_OF_A_PHRASE && column.lowerCaseShare() > 0.4));
  }

  /**
   * Whole numbers that never repeat are row numbers if they nearly fill their range. Otherwise they
   * could be measurements, such as incomes, and count as identifiers only if they have eight digits
   * or more of one length and are no Unix times, or lead the table and are sorted or mostly long.
   */
  private static boolean isSerial(ColumnProfile column, Survey survey, int field) {
    long values = column.distinct.count();
    if (!column.whole
        || column.least < 0
        || column.gaps > 0
        || values < (column.distinct.isExact() ? 1 : 0.9) * column.numbers
        || survey.width() <= 2
        || holdsYearsOrAges(column)) {
      return false;
    }
    double range = column.greatest - column.least + 1;
    if (values <= FEW_VALUES) {
      return field == 0
          && column.ascending
          && column.least <= 1
          && range == values
          && values > 2 * SEVERAL;
    }
    boolean sameLength =
        Math.floor(Math.log10(column.least)) == Math.floor(Math.log10(column.greatest));
    boolean times = isUnixTime(column, 1) || isUnixTime(column, 1000);
    boolean leads = field == 0 && values > 5 * FEW_VALUES && !times;
    return range <= 2 * survey.allRows()
        || (sameLength && column.least >= 1e7 && !times)
        || (leads
            && (column.ascending || (column.least >= 1000 && column.sum / column.numbers > 1e7)));
  }

  private static boolean holdsYearsOrAges(ColumnProfile column) {
    return (column.least >= 1500 && column.greatest <= 2200)
        || (column.least >= 10 && column.greatest <= 125);
  }

  /** From 2001 to 2033. */
  private static boolean isUnixTime(ColumnProfile column, double ticksPerSecond) {
    return column.least >= 1e9 * ticksPerSecond && column.greatest < 2e9 * ticksPerSecond;
  }
}
