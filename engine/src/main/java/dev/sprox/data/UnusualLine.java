package dev.sprox.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.StringTokenizer;
import java.util.regex.Pattern;

/** Reads a LIBSVM line as an editor or a web page may have left it, or says why it cannot. */
final class UnusualLine {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");
  private static final Pattern COLUMN = Pattern.compile("\\+?+\\d++");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?(?:nan|inf|infinity)");
  private static final Pattern COMMA = Pattern.compile("[+-]?+[\\d.]*+,\\d++(?:[eE][+-]?+\\d++)?+");
  private static final Pattern LABEL_LIST = Pattern.compile("[+-]?+\\d++(?:,[+-]?+\\d++)++");
  private static final int QUOTED_LENGTH = 40;

  private UnusualLine() {}

  static void parse(byte[] text, int from, int to, Dialect dialect, RowBuffer rows) throws BadLine {
    StringTokenizer tokens = new StringTokenizer(plain(text, from, to), " ");
    if (!tokens.hasMoreTokens()) {
      return;
    }
    double label = Double.NaN;
    int end = rows.entries;
    rows.beginRow();
    for (boolean first = true; tokens.hasMoreTokens(); first = false) {
      String token = tokens.nextToken();
      int colon = token.indexOf(':');
      if (first && colon >= 0 && dialect.multiLabel() && dialect.needsLabels()) {
        rows.list(Double.NaN);
      }
      if (first && colon < 0 && dialect.multiLabel() && token.contains(",")) {
        for (String one : token.split(",", -1)) {
          rows.list(number(one, "a label of " + quote(token)));
        }
      } else if (first && colon < 0) {
        label = label(token);
      } else if (first && dialect.needsLabels() && !dialect.multiLabel()) {
        throw new BadLine("the line starts with " + quote(token) + ", but a label must come first");
      } else if (colon < 0) {
        throw new BadLine("expected COLUMN:VALUE, but found " + quote(token));
      } else if (token.startsWith("qid:")) {
        number(token.substring(colon + 1), "the qid");
      } else {
        int index = index(token.substring(0, colon));
        double value = number(token.substring(colon + 1), "the value of column " + index);
        rows.columns[end] = index - dialect.presumedBase();
        rows.values[end++] = value;
      }
    }
    int twice = rows.endRow(label, end, dialect.floor());
    if (twice != RowBuffer.NO_DUPLICATE) {
      throw new BadLine("column " + (twice + dialect.presumedBase()) + " appears twice");
    }
  }

  /** The line without its comment, and with one spelling for blanks and for the minus sign. */
  private static String plain(byte[] text, int from, int to) throws BadLine {
    int end = from;
    while (end < to && text[end] != '#') {
      end++;
    }
    String line = new String(text, from, end - from, UTF_8);
    if (line.indexOf('\uFFFD') >= 0) {
      line = new String(text, from, end - from, ISO_8859_1);
    }
    StringBuilder plain = new StringBuilder(line.length());
    for (int at = 0; at < line.length(); at++) {
      char next = line.charAt(at);
      switch (next) {
        case 0 -> throw new BadLine("found a NUL byte, so this is not LIBSVM text, or is damaged");
        case '\u2212', '\u2013' -> plain.append('-');
        case '\uFEFF', '\u200B', 0x1A -> {} // Byte-order mark, zero-width space, DOS end of file.
        default ->
            plain.append(Character.isWhitespace(next) || Character.isSpaceChar(next) ? ' ' : next);
      }
    }
    return plain.toString();
  }

  private static double label(String token) throws BadLine {
    if (LABEL_LIST.matcher(token).matches()) {
      throw new BadLine(
          "the label "
              + quote(token)
              + " has a comma: multi-label rows need Dataset.readMultiLabel, and a decimal comma must be"
              + " written as a point");
    }
    return number(token, "the label");
  }

  private static int index(String token) throws BadLine {
    if (!COLUMN.matcher(token).matches()) {
      throw new BadLine("the column " + quote(token) + " is not a whole number from 0 up");
    }
    double index = Double.parseDouble(token);
    if (index > Limits.COLUMNS) {
      throw new BadLine(
          "column "
              + shorten(token)
              + " is past the limit of "
              + Limits.COLUMNS
              + " columns; renumber or hash the columns");
    }
    return (int) index;
  }

  private static double number(String token, String what) throws BadLine {
    if (token.isEmpty()) {
      throw new BadLine(what + " is missing");
    }
    String fault;
    if (NUMBER.matcher(token).matches()) {
      double value = Double.parseDouble(token);
      if (Double.isFinite(value)) {
        return value;
      }
      fault = "is too large for a double";
    } else if (NOT_FINITE.matcher(token).matches()) {
      fault = "is not a finite number";
    } else if (COMMA.matcher(token).matches()) {
      fault = "has a decimal comma; write a point instead";
    } else {
      fault = "is not a number";
    }
    throw new BadLine(what + ", " + quote(token) + ", " + fault);
  }

  private static String quote(String token) {
    return "'" + shorten(token) + "'";
  }

  /** The start of a token, with nothing in it that a terminal would act on. */
  private static String shorten(String token) {
    StringBuilder shown = new StringBuilder();
    for (int at = 0; at < Math.min(token.length(), QUOTED_LENGTH); at++) {
      char next = token.charAt(at);
      if (Character.isISOControl(next) || Character.getType(next) == Character.FORMAT) {
        shown.append(String.format(Locale.ROOT, "\\u%04x", (int) next));
      } else {
        shown.append(next);
      }
    }
    return token.length() > QUOTED_LENGTH ? shown + "..." : shown.toString();
  }
}
