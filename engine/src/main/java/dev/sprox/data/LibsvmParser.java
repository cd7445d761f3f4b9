package dev.sprox.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * Turns chunks of LIBSVM text into rows. This class takes the ordinary lines quickly, and hands any
 * other to {@link UnusualLine}, which reads it or says what is wrong with it.
 */
final class LibsvmParser {
  private static final int UNUSUAL = -1;
  private static final long QID = 'q' | 'i' << 8 | 'd' << 16 | ':' << 24;

  private static final Pattern LABEL_LIST = Pattern.compile("(?m)^\\d+,\\d");

  private final Dialect dialect;
  private final RowBuffer rows;
  private final NumberScanner number = new NumberScanner();
  private int lines;
  private int end; // Of the entries of the row being read.
  private boolean repeating;
  private boolean listsLabels;
  private boolean searched;

  LibsvmParser(Dialect dialect, RowBuffer rows) {
    this.dialect = dialect;
    this.rows = rows;
  }

  /** How many lines of the last chunk were read in full. */
  int lines() {
    return lines;
  }

  /** Replaces the buffer's rows with those of the chunk, which may be the text's {@code first}. */
  void parse(Chunk chunk, boolean first) throws BadLine {
    byte[] text = chunk.text;
    int length = chunk.length;
    lines = 0;
    searched = false;
    rows.clear();
    rows.reserve(chunk.mostEntries());
    for (int at = 0; at < length; lines++) {
      int lineEnd = line(text, at);
      if (lineEnd == UNUSUAL) {
        lineEnd = endOfLine(text, at);
        if (!(first && at == 0 && isCounts(text, lineEnd))) {
          UnusualLine.parse(text, at, lineEnd, dialect, rows);
        }
      } else if (lineEnd == at + 1 && text[at] == ' ' && listsLabels(chunk)) {
        addEmptyRow();
      }
      at = lineEnd + 1;
      at += text[lineEnd] == '\r' && at < length && text[at] == '\n' ? 1 : 0;
    }
  }

  /** Extreme-classification files start with their numbers of rows, columns and labels. */
  private boolean isCounts(byte[] text, int end) {
    return dialect.multiLabel()
        && new String(text, 0, end, ISO_8859_1).strip().matches("\\d+ +\\d+ +\\d+");
  }

  /** Where labels are optional, only the text can show that they come in lists. */
  private boolean listsLabels(Chunk chunk) {
    if (dialect.multiLabel() && !listsLabels && !searched) {
      searched = true;
      listsLabels =
          dialect.needsLabels()
              || LABEL_LIST.matcher(new String(chunk.text, 0, chunk.length, ISO_8859_1)).find();
    }
    return listsLabels;
  }

  /** scikit-learn writes a row without labels or entries as one space. */
  private void addEmptyRow() {
    if (dialect.needsLabels()) {
      rows.list(Double.NaN);
    }
    rows.endSortedRow(Double.NaN, rows.entries);
  }

  /** Reads one line and returns where its line break is. */
  private int line(byte[] text, int start) {
    rows.beginRow();
    int at = skipBlanks(text, start);
    if (endsRow(text[at])) {
      return endOfLine(text, at);
    }
    int after = number.scan(text, at);
    if (after < 0) {
      return UNUSUAL;
    }
    if (text[after] == ':') {
      return dialect.needsLabels() ? UNUSUAL : entries(text, at, Double.NaN);
    }
    double label = number.value();
    if (text[after] == ',' && dialect.multiLabel()) {
      for (rows.list(label); after >= 0 && text[after] == ','; rows.list(number.value())) {
        after = number.scan(text, after + 1);
      }
      if (after < 0 || text[after] != ' ') {
        return UNUSUAL;
      }
      label = Double.NaN;
    }
    at = skipBlanks(text, after);
    if (text[at] == 'q' && at > after && (Digits.word(text, at) & 0xFFFFFFFFL) == QID) {
      after = number.scan(text, at + 4);
      if (after < 0) {
        return UNUSUAL;
      }
      at = skipBlanks(text, after);
    }
    return entries(text, at, label);
  }

  private int entries(byte[] text, int start, double label) {
    end = rows.entries;
    int at = repeating ? repeats(text, start) : start;
    int repeats = end - rows.entries;
    while (at != UNUSUAL && (char) (text[at] - '0') <= 9) {
      at = entry(text, at);
    }
    if (at == UNUSUAL || !endsRow(text[at])) {
      return UNUSUAL;
    }
    repeating = end - rows.entries - repeats <= 1 || rows.values[end - 2] == rows.values[end - 1];
    if (rows.endRow(label, end, dialect.floor()) != RowBuffer.NO_DUPLICATE) {
      return UNUSUAL;
    }
    return endOfLine(text, at);
  }

  /**
   * One-hot rows spell the same value again and again. This reads the first, and then only compares
   * text, from the colon to the space. Returns where that stops working.
   */
  private int repeats(byte[] text, int start) {
    int colon = start + Digits.count(Digits.word(text, start));
    int space = text[colon] == ':' ? number.scan(text, colon + 1) : -1;
    int length = space + 1 - colon;
    if (space < 0 || text[space] != ' ' || length > 16) {
      return start;
    }
    long firstMask = -1L >>> (8 * Math.max(0, 8 - length));
    long first = Digits.word(text, colon) & firstMask;
    int overlap = Math.max(0, length - 8);
    long last = Digits.word(text, colon + overlap) & firstMask;
    int[] columns = rows.columns;
    int base = dialect.presumedBase();
    int count = end;
    int at = start;
    while (true) {
      long word = Digits.word(text, at);
      int digits = Digits.count(word);
      long differences =
          (Digits.word(text, at + digits) ^ first)
              | (Digits.word(text, at + digits + overlap) ^ last);
      if (digits == 0 || (differences & firstMask) != 0) {
        break;
      }
      columns[count++] = Digits.value(word, digits) - base;
      at += digits + length;
    }
    Arrays.fill(rows.values, end, count, number.value());
    end = count;
    return skipBlanks(text, at);
  }

  /** Reads one entry and the blanks after it. Small and free of loops, so it is compiled early. */
  private int entry(byte[] text, int start) {
    long word = Digits.word(text, start);
    int digits = Digits.count(word);
    int index = Digits.value(word, digits);
    int at = start + digits;
    if (text[at] != ':') {
      int ninth = text[at] - '0';
      index = index * 10 + ninth;
      if (ninth < 0 || ninth > 9) {
        return UNUSUAL;
      }
      if (text[++at] != ':') {
        int tenth = text[at] - '0';
        long whole = index * 10L + tenth;
        index = (int) whole;
        if (tenth < 0 || tenth > 9 || text[++at] != ':' || whole > Limits.COLUMNS) {
          return UNUSUAL;
        }
      }
    }
    at = number.scan(text, at + 1);
    if (at < 0) {
      return UNUSUAL;
    }
    rows.columns[end] = index - dialect.presumedBase();
    rows.values[end++] = number.value();
    return text[at] == ' ' && text[at + 1] > ' ' ? at + 1 : skipBlanks(text, at);
  }

  private static boolean endsRow(byte next) {
    return next == '\n' || next == '\r' || next == '#';
  }

  private static int skipBlanks(byte[] text, int start) {
    int at = start;
    while (text[at] == ' ' || text[at] == '\t') {
      at++;
    }
    return at;
  }

  private static int endOfLine(byte[] text, int start) {
    int at = start;
    while (text[at] != '\n' && text[at] != '\r') {
      at++;
    }
    return at;
  }
}
