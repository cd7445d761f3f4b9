package dev.sprox.tables.text;

import dev.sprox.Schema;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Locale;

/** Numbers and labels as text, the same in every locale. */
public final class Figures {
  private Figures() {}

  /** Reads back to the same double. Whole numbers have no fraction. */
  public static String exact(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value).replace(".0E", "E").replace('E', 'e');
  }

  /** Rounded to so many significant digits. */
  public static String rounded(double value, int digits) {
    return Double.isFinite(value)
        ? exact(new BigDecimal(value).round(new MathContext(digits)).doubleValue())
        : Double.toString(value);
  }

  /** The same, or nothing for a figure that is not finite. */
  public static String roundedOrBlank(double value, int digits) {
    return Double.isFinite(value) ? rounded(value, digits) : "";
  }

  /** With commas between thousands. */
  public static String count(long count) {
    StringBuilder text = new StringBuilder(Long.toString(count));
    for (int at = text.length() - 3; at > 0; at -= 3) {
      text.insert(at, ',');
    }
    return text.toString();
  }

  public static double seconds(Duration duration) {
    return duration.toNanos() / 1e9;
  }

  public static String duration(double seconds) {
    if (seconds >= 120) {
      return (long) seconds / 60 + " min " + (long) seconds % 60 + " s";
    }
    return seconds < 0.1 ? rounded(1000 * seconds, 2) + " ms" : rounded(seconds, 3) + " s";
  }

  /** The label as the training file wrote it. */
  public static String label(double label, Schema schema) {
    String name = schema.labelNames().get(label);
    return name == null ? exact(label) : name;
  }

  /** The column's name, or else its number in the training file. */
  public static String column(int column, Schema schema) {
    return column < schema.columnNames().size()
        ? schema.columnNames().get(column)
        : Integer.toString(column + schema.indexBase());
  }

  /** OPTION_NAME as option-name. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
