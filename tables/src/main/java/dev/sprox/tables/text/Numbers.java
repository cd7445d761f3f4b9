package dev.sprox.tables.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.sprox.SproxException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A way of writing numbers. Parsing gives NaN for anything else.
 *
 * @param grouped whether thousands may be set off, as in 1,234.5
 */
public record Numbers(char mark, boolean grouped) {
  public static final Numbers POINT = new Numbers('.', false);
  public static final Numbers GROUPED_POINT = new Numbers('.', true);
  public static final Numbers GROUPED_COMMA = new Numbers(',', true);

  /**
   * Up to here a long's digits and a power of ten are exact doubles, so one division rounds right.
   */
  private static final int EXACT_DIGITS = 15;

  private static final double[] TENS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  /** The decimal marks. */
  public enum Mark {
    POINT,
    COMMA
  }

  public static Numbers stated(@Nullable Mark mark) {
    return mark == null ? POINT : mark == Mark.POINT ? GROUPED_POINT : GROUPED_COMMA;
  }

  /** The style that the user names, or else the one that the cells bear out. */
  public static Numbers infer(
      Iterable<String> cells,
      boolean pointIsUsual,
      @Nullable Mark stated,
      Function<String, SproxException> error) {
    if (stated != null) {
      return stated(stated);
    }
    int points = 0;
    int commas = 0;
    String ambiguous = null;
    for (String cell : cells) {
      if (cell.indexOf('.') < 0 && cell.indexOf(',') < 0) {
        continue;
      }
      double asPoint = GROUPED_POINT.parse(cell);
      double asComma = GROUPED_COMMA.parse(cell);
      if (Double.isNaN(asPoint) != Double.isNaN(asComma)) {
        points += Double.isNaN(asPoint) ? 0 : 1;
        commas += Double.isNaN(asComma) ? 0 : 1;
      } else if (!Double.isNaN(asPoint) && (!pointIsUsual || cell.indexOf(',') >= 0)) {
        ambiguous = cell;
      }
      if (commas == 0 && points > 1000) {
        break;
      }
    }
    if (points + commas > 0) {
      return commas > points ? GROUPED_COMMA : commas > 0 ? POINT : GROUPED_POINT;
    } else if (ambiguous != null) {
      throw error.apply(
          Words.quote(ambiguous)
              + " may have a decimal mark or a thousands mark; say which with Table.decimalMark('.') or Table.decimalMark(',')");
    }
    return POINT;
  }

  public static boolean isNumberInSomeStyle(String text) {
    return GROUPED_POINT.isNumber(text) || GROUPED_COMMA.isNumber(text);
  }

  public boolean isNumber(String text) {
    return !Double.isNaN(parse(text));
  }

  public double parse(String text) {
    char[] chars = new char[text.length() + 1];
    text.getChars(0, text.length(), chars, 0);
    return parse(chars, 0, text.length());
  }

  /** Somewhere from {@code to} on there must be a control character, which ends the scan. */
  public double parse(char[] chars, int from, int to) {
    int first = chars[from] == ' ' || chars[from] == '+' ? from + 1 : from;
    int minus = chars[from] == '+' ? 0 : ((chars[first] ^ '-') - 1) >>> 31; // no branch to miss
    int at = first + minus;
    long digits = 0;
    for (char digit; (digit = (char) (chars[at] - '0')) < 10; at++) {
      digits = 10 * digits + digit;
    }
    int count = at - first - minus;
    int decimals = 0;
    if (at < to && chars[at] == mark) {
      for (char digit; (digit = (char) (chars[++at] - '0')) < 10; decimals++) {
        digits = 10 * digits + digit;
      }
    }
    if (at != to || count + decimals == 0) {
      return parseOther(chars, from, to);
    } else if (count + decimals > EXACT_DIGITS) {
      return Lengthy.parse(chars, first, to, mark);
    }
    return digits / TENS[decimals] * (1 - 2 * minus);
  }

  private double parseOther(char[] chars, int from, int to) {
    if (from == to || (chars[from] > '9' && chars[from] < 0x80)) {
      return Double.NaN;
    }
    double plain = parsePlain(chars, from, to, mark);
    return Double.isNaN(plain) ? parseTyped(new String(chars, from, to - from)) : plain;
  }

  /** Why a cell is no finite number, and what would settle it. */
  public String fault(String cell) {
    String quoted = Words.quote(cell);
    if (Double.isInfinite(parse(cell)) || Words.key(cell).matches("[-+]?inf(inity)?")) {
      return quoted + " is not a finite number";
    } else if (isNumberInSomeStyle(cell)) {
      return quoted
          + " does not fit the decimal "
          + (mark == '.' ? "point" : "comma")
          + " of the other numbers; Table.decimalMark names the mark";
    }
    return quoted + " is not a number";
  }

  /** Checks the syntax, which is narrower than Java's, and leaves the rounding to the library. */
  private static double parsePlain(char[] chars, int from, int to, char mark) {
    int first = from < to && (chars[from] == '-' || chars[from] == '+') ? from + 1 : from;
    int at = skipDigits(chars, first, to);
    int marks = at < to && chars[at] == mark ? 1 : 0;
    at = skipDigits(chars, at + marks, to);
    boolean valid = at - first > marks && (at == to || isExponent(chars, at, to));
    return valid ? Lengthy.parse(chars, from, to, mark) : Double.NaN;
  }

  private static int skipDigits(char[] chars, int from, int to) {
    int at = from;
    while (at < to && (char) (chars[at] - '0') < 10) {
      at++;
    }
    return at;
  }

  private static boolean isExponent(char[] chars, int from, int to) {
    int at =
        from + 1 < to && (chars[from + 1] == '-' || chars[from + 1] == '+') ? from + 2 : from + 1;
    boolean valid = (chars[from] == 'e' || chars[from] == 'E') && at < to;
    for (; valid && at < to; at++) {
      valid = chars[at] >= '0' && chars[at] <= '9';
    }
    return valid;
  }

  /** Spaces around it, a typographic minus, full-width digits and marks between thousands. */
  private double parseTyped(String cell) {
    String text = cell.strip();
    if (!isAscii(text)) {
      char[] chars = Words.tidy(text).replace('\u2212', '-').replace('\u2019', '\'').toCharArray();
      for (int i = 0; i < chars.length; i++) {
        boolean fullWidth = chars[i] >= '\uff01' && chars[i] <= '\uff5e';
        chars[i] = fullWidth ? (char) (chars[i] - '\uff01' + '!') : chars[i];
      }
      text = new String(chars);
    }
    double value = parsePlain(text.toCharArray(), 0, text.length(), mark);
    return Double.isNaN(value) ? parseGrouped(text) : value;
  }

  private double parseGrouped(String text) {
    int first = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    int end = text.indexOf(mark) < 0 ? text.length() : text.indexOf(mark);
    if (end - first < 5 || (end - first) % 4 == 0 || text.charAt(first) == '0') {
      return Double.NaN;
    }
    char gap = text.charAt(end - 4);
    if (gap != ' ' && gap != '\'' && !(grouped && gap == (mark == '.' ? ',' : '.'))) {
      return Double.NaN;
    }
    for (int at = first; at < end; at++) {
      char c = text.charAt(at);
      if ((end - at) % 4 == 0 ? c != gap : c < '0' || c > '9') {
        return Double.NaN;
      }
    }
    String joined = text.substring(0, end).replace(String.valueOf(gap), "") + text.substring(end);
    return parsePlain(joined.toCharArray(), 0, joined.length(), mark);
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  /** Numbers with many digits or an exponent. Apart, so that the library loads only for them. */
  private static final class Lengthy {
    static double parse(char[] chars, int from, int to, char mark) {
      return mark == '.'
          ? JavaDoubleParser.parseDouble(chars, from, to - from)
          : JavaDoubleParser.parseDouble(new String(chars, from, to - from).replace(mark, '.'));
    }
  }
}
