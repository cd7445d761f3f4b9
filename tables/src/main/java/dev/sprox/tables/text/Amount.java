package dev.sprox.tables.text;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as a spreadsheet shows it: with a currency, a unit, a percent sign, or an accountant's
 * brackets or trailing minus.
 *
 * @param unit the currency or unit, or empty
 */
public record Amount(String digits, String unit, boolean negated, boolean percent) {
  private static final Pattern FORM =
      Pattern.compile(
          "(\\()?([-\u2212])?(\\p{Sc})? ?([-+\u2212]?[\\d.,' ]{0,30}\\d)"
              + "(?: ?(%)| ?(\\p{Sc})|(-)| ([\\p{L}°/]{1,4}))?(\\))?");

  /** As pandas writes a duration. */
  private static final Pattern DURATION =
      Pattern.compile("(-?\\d{1,6}) days? \\+?(\\d\\d):(\\d\\d):(\\d\\d(?:\\.\\d{1,9})?)");

  /**
   * A duration is in seconds. Null if the tidy text is no amount, in either style of writing
   * numbers.
   */
  public static @Nullable Amount of(CharSequence cell) {
    Matcher span = cell.length() < "0 day 00:00:00".length() ? null : DURATION.matcher(cell);
    if (span != null && span.matches()) {
      long minutes =
          (Long.parseLong(span.group(1)) * 24 + Long.parseLong(span.group(2))) * 60
              + Long.parseLong(span.group(3));
      BigDecimal seconds = new BigDecimal(span.group(4)).add(BigDecimal.valueOf(60 * minutes));
      return new Amount(seconds.unscaledValue() + "e-" + seconds.scale(), "", false, false);
    }
    Matcher form = FORM.matcher(cell);
    if (!form.matches()
        || (form.group(1) == null) != (form.group(9) == null)
        || !Numbers.isNumberInSomeStyle(form.group(4))) {
      return null;
    }
    int unit = form.group(3) != null ? 3 : form.group(6) != null ? 6 : 8;
    return new Amount(
        form.group(4),
        form.group(unit) == null ? "" : form.group(unit),
        form.group(1) != null || form.group(2) != null || form.group(7) != null,
        form.group(5) != null);
  }

  /** The cell without whatever surrounds its number. */
  public static String digitsOf(String cell) {
    Amount amount = Numbers.isNumberInSomeStyle(cell) ? null : of(cell);
    return amount == null ? cell : amount.digits;
  }

  /** NaN if the digits do not fit the style. 12% is 0.12, to the last bit. */
  public double value(Numbers style) {
    double plain = style.parse(digits);
    double value =
        percent && Double.isFinite(plain)
            ? BigDecimal.valueOf(plain).movePointLeft(2).doubleValue()
            : plain;
    return negated ? -value : value;
  }

  public boolean isMoney() {
    return unit.length() == 1 && Character.getType(unit.charAt(0)) == Character.CURRENCY_SYMBOL;
  }
}
