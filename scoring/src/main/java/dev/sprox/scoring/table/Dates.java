package dev.sprox.scoring.table;

/**
 * Dates as days since 1970-01-01, with the time of day as the fraction. A time zone is passed over,
 * so that the hour is the local one. Nothing here allocates; java.time would.
 */
public final class Dates {
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";
  private static final int LAST_SHORT_YEAR_OF_THIS_CENTURY = 68; // as POSIX reads %y

  /** From here on, spreadsheets take a short year for the century before. */
  private static final int FIRST_DOUBTFUL_YEAR = 30;

  private static final double EARLY_STAND_IN = days(1753, 1, 2);
  private static final double LATE_STAND_IN = days(2999, 1, 1);

  private final boolean firstVersion;
  private final int[] numbers = new int[3];
  private boolean centuryInDoubt;
  private CharSequence text = "";
  private int at;

  /**
   * An encoding of the {@code firstVersion} has no stand-ins, and takes any A or P after the
   * seconds for AM or PM.
   */
  public Dates(boolean firstVersion) {
    this.firstVersion = firstVersion;
  }

  /** Whether it is at an end of a database's calendar, as 9999-12-31 is, and so means no date. */
  public boolean isStandIn(double days) {
    return !firstVersion && (days < EARLY_STAND_IN || days >= LATE_STAND_IN);
  }

  /** Whether the last date had a short year that may be of either century. */
  public boolean isCenturyInDoubt() {
    return centuryInDoubt;
  }

  /** The date whose digits are this number's, as in 20240131, or NaN. */
  public static double ofDigits(double number) {
    int digits = (int) number;
    boolean likely =
        digits == number && ((digits > 1900_00_00 && digits < 2101_00_00) || digits == 9999_12_31);
    return likely ? days(digits / 10_000, digits / 100 % 100, digits % 100) : Double.NaN;
  }

  /**
   * Reads 2024-01-31, 20240131, 31.01.24, 1/31/24, 31JAN2024, 31 Jan 2024 or January 31, 2024, each
   * with or without a time such as 17:05, T17:05:59.5Z or 5:05 PM. Anything else gives NaN.
   */
  public double parse(CharSequence cell, boolean dayFirst) {
    text = cell;
    at = 0;
    centuryInDoubt = false;
    int number = 10_000 * digits() + digits();
    if (at == 8) {
      at += peek() == '.' && text.length() == 10 && text.charAt(9) == '0' ? 2 : 0;
      return ofDigits(number) + time();
    }
    at = 0;
    int named = -1;
    int firstDigits = 0;
    int lastDigits = 0;
    char mark = 0;
    for (int part = 0; part < 3; part++) {
      int start = at;
      numbers[part] = digits();
      if (at == start && named < 0 && part < 2) {
        named = part;
        numbers[part] = monthName();
      }
      firstDigits = part == 0 && named < 0 ? at - start : firstDigits;
      lastDigits = at - start;
      mark = part == 0 ? peek() : mark;
      boolean joined =
          part == 0
              ? named < 0 && Character.isLetter(mark)
              : named == 1 && Character.isLetter(mark);
      if (lastDigits == 0 || (part < 2 && !joined && !skipMark(named >= 0 ? peek() : mark))) {
        return Double.NaN;
      }
    }
    boolean shortYear = lastDigits == 2 && (named >= 0 || mark == '/' || (mark == '.' && at == 8));
    if (firstDigits == 4) {
      return days(numbers[0], numbers[1], numbers[2]) + time();
    } else if ((lastDigits != 4 && !shortYear) || (named < 0 && mark == ' ')) {
      return Double.NaN;
    }
    int century = !shortYear ? 0 : numbers[2] <= LAST_SHORT_YEAR_OF_THIS_CENTURY ? 2000 : 1900;
    centuryInDoubt = century == 2000 && numbers[2] >= FIRST_DOUBTFUL_YEAR;
    int month = named >= 0 ? named : dayFirst ? 1 : 0;
    return days(century + numbers[2], numbers[month], numbers[1 - month]) + time();
  }

  private char peek() {
    return at < text.length() ? text.charAt(at) : 0;
  }

  private boolean skip(char c) {
    boolean found = peek() == c;
    at += found ? 1 : 0;
    return found;
  }

  private boolean skipMark(char mark) {
    boolean found = "-/., ".indexOf(mark) >= 0 && skip(mark);
    skip(' ');
    return found;
  }

  /** At most four. */
  private int digits() {
    int value = 0;
    for (int end = at + 4; at < end && (char) (peek() - '0') < 10; at++) {
      value = 10 * value + peek() - '0';
    }
    return value;
  }

  /** From 1, or 0 for no month. */
  private int monthName() {
    int start = at;
    while (Character.isLetter(peek())) {
      at++;
    }
    for (int month = 0; month < 12 && at - start >= 3; month++) {
      boolean same = true;
      for (int i = 0; i < 3; i++) {
        same &= (text.charAt(start + i) | 0x20) == MONTHS.charAt(3 * month + i);
      }
      if (same) {
        return month + 1;
      }
    }
    return 0;
  }

  private double time() {
    skip(',');
    if (at == text.length()) {
      return 0;
    } else if (!skip(' ') && !skip('T') && !skip('t') && !skip(':')) {
      return Double.NaN;
    }
    int hour = digits();
    int minute = skip(':') ? digits() : 60;
    int second = skip(':') ? digits() : 0;
    if (!firstVersion && (skip('.') || skip(','))) {
      while (Character.isDigit(peek())) {
        at++;
      }
    }
    skip(' ');
    boolean afternoon = skip('P') || skip('p');
    if ((afternoon || skip('A') || skip('a')) && (firstVersion || endsHalfOfDay())) {
      hour = hour % 12 + (afternoon ? 12 : 0);
    }
    return hour < 24 && minute < 60 && second <= 60
        ? (3600 * hour + 60 * minute + second) / 86400.0
        : Double.NaN;
  }

  /** After the A or P of AM, p.m. or a bare P, and not that of a zone such as PST or AMT. */
  private boolean endsHalfOfDay() {
    skip('.');
    at += (peek() | 0x20) == 'm' ? 1 : 0;
    return !Character.isLetter(peek());
  }

  /** Counts from March, as in Howard Hinnant's "chrono-Compatible Low-Level Date Algorithms". */
  private static double days(int year, int month, int day) {
    int y = month <= 2 ? year - 1 : year;
    int days =
        365 * y + y / 4 - y / 100 + y / 400 + (153 * ((month + 9) % 12) + 2) / 5 + day - 719469;
    return year > 0 && day >= 1 && day <= 31 && month(days) == month ? days : Double.NaN;
  }

  /** From 1 for January. */
  static int month(double days) {
    int ofEra = Math.floorMod((long) Math.floor(days) + 719468, 146097);
    int year = (ofEra - ofEra / 1460 + ofEra / 36524 - ofEra / 146096) / 365;
    int ofYear = ofEra - (365 * year + year / 4 - year / 100);
    return ((5 * ofYear + 2) / 153 + 2) % 12 + 1;
  }

  /** From 1 for Monday. */
  static int weekday(double days) {
    return Math.floorMod((long) Math.floor(days) + 3, 7) + 1;
  }

  static int hour(double days) {
    return Math.floorMod(Math.round(days * 86400), 86400) / 3600;
  }
}
