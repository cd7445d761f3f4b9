package dev.sprox.scoring.table;

/**
 * A column of the training table.
 *
 * @param name the heading, or the column's number from 1 if the table had no header
 * @param unit what stood beside each number, such as $ or cm; for dates, their order if it was
 *     shown
 * @param fill what stands in for a missing number; NaN if none may be missing
 */
public record Input(String name, Role role, String unit, double fill) {
  public static final String DAY_FIRST = "day-first";
  public static final String MONTH_FIRST = "month-first";

  /** The unit of an event column in which 1 is censored and 2 an event. */
  public static final String ONE_OR_TWO = "1-or-2";

  /** What a column is to the model. The names are stored in model files. */
  public enum Role {
    NUMBER,
    DATE,
    TEXT,
    LABEL,
    OFFSET,
    EXPOSURE,
    WEIGHT,
    EVENT,
    FOLD,
    IGNORED
  }

  public Input(String name, Role role) {
    this(name, role, "", Double.NaN);
  }

  /** Whether it has a weight for its value. */
  public boolean isNumeric() {
    return role == Role.NUMBER || role == Role.DATE;
  }

  public boolean isFeature() {
    return isNumeric() || role == Role.TEXT;
  }

  /** Whether it is added to the margin, as it is or as its logarithm. */
  public boolean isOffset() {
    return role == Role.OFFSET || role == Role.EXPOSURE;
  }

  public Input withFill(double value) {
    return new Input(name, role, unit, value);
  }
}
