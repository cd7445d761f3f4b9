package dev.sprox.tables.cells;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalTime;
import java.util.Locale;

/** Typed values as a CSV file usually has them, so that a category has one name in every format. */
public final class CellText {
  private CellText() {}

  public static String of(double number) {
    return Double.isFinite(number)
        ? decimal(Double.toString(number))
        : Double.isNaN(number) ? "" : Double.toString(number);
  }

  public static String of(float number) {
    return Float.isFinite(number) ? decimal(Float.toString(number)) : of((double) number);
  }

  /** With an exponent of two digits where Python and C would write one. */
  private static String decimal(String shortest) {
    BigDecimal number = new BigDecimal(shortest).stripTrailingZeros();
    int exponent = number.precision() - number.scale() - 1;
    return exponent >= -4 && exponent < 16
        ? number.toPlainString()
        : number.movePointLeft(exponent).stripTrailingZeros().toPlainString()
            + String.format(Locale.ROOT, "e%+03d", exponent);
  }

  /** In seconds. */
  public static String of(Duration duration) {
    return BigDecimal.valueOf(duration.getSeconds())
        .add(BigDecimal.valueOf(duration.getNano(), 9))
        .stripTrailingZeros()
        .toPlainString();
  }

  public static String of(LocalTime time) {
    String whole = String.format(Locale.ROOT, "%tT", time);
    int micros = time.get(java.time.temporal.ChronoField.MICRO_OF_SECOND);
    return micros == 0 ? whole : whole + String.format(Locale.ROOT, ".%06d", micros);
  }
}
