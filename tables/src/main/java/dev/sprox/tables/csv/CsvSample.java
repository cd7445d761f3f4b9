package dev.sprox.tables.csv;

import dev.sprox.SproxException;
import dev.sprox.scoring.table.Key;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Amount;
import dev.sprox.tables.text.Numbers;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The start of a table, from which its separator, header and column types are told. */
final class CsvSample {
  private static final int CHARS = 1 << 20;
  private static final int ROWS_FOR_SEPARATOR = 50;

  /** In order of precedence: a comma may be a decimal mark. */
  private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');

  private final Source source;
  private final PushbackReader whole;
  private final String text;
  private final char separator;
  private final int declarationLength;
  private final List<Row> rows;

  /** A record with tidy cells. */
  record Row(long line, List<String> cells) {
    String cell(int field) {
      return field < cells.size() ? cells.get(field) : "";
    }

    int filled() {
      return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
  }

  CsvSample(Source source) {
    this.source = source;
    Reader reader = source.exactText();
    try {
      StringBuilder start = new StringBuilder();
      boolean ended = readStart(reader, start);
      String declared =
          start.length() > 5 && start.indexOf("sep=") == 0 && start.charAt(5) < ' '
              ? start.substring(4, 5)
              : null;
      declarationLength = declared == null ? 0 : 5;
      start.delete(0, declarationLength);
      whole =
          new PushbackReader(reader, start.length() + 1) {
            private int pending = start.length();

            /** Returns the sample by itself, and so never waits while it has text to give. */
            @Override
            public int read(char[] into, int offset, int length) throws IOException {
              int count =
                  super.read(into, offset, pending > 0 ? Math.min(pending, length) : length);
              pending -= pending > 0 ? count : 0;
              return count;
            }
          };
      whole.unread(start.toString().toCharArray());
      text =
          start.substring(
              0,
              ended
                  ? start.length()
                  : Math.max(start.lastIndexOf("\n"), start.lastIndexOf("\r")) + 1);
      String stated = source.reading().separator;
      separator =
          stated != null
              ? named(stated)
              : declared != null && !declared.matches("[\"#\r\n]")
                  ? declared.charAt(0)
                  : likeliestSeparator();
    } catch (IOException e) {
      throw source.error("cannot read: " + e.getMessage());
    }
    rows = parse(separator, TableFile.HEAD_ROWS, true);
    if (rows.isEmpty()) {
      throw source.error("has no rows");
    }
  }

  /** Reads enough for a few whole lines, however long. Returns whether that was all. */
  private boolean readStart(Reader reader, StringBuilder start) throws IOException {
    char[] buffer = new char[1 << 16];
    int lineEnds = 0;
    while (start.length() < CHARS || (lineEnds < 8 && start.length() <= Limits.LINE_CHARS)) {
      if (source.isLive()
          && lineEnds > 0
          && start.charAt(start.length() - 1) == '\n'
          && !reader.ready()
          && (lineEnds > 1 || Character.isDigit(start.charAt(0)))) {
        return false;
      }
      int count = reader.read(buffer);
      if (count < 0) {
        return true;
      }
      for (int at = 0; at < count; at++) {
        lineEnds +=
            buffer[at] == '\r' || (buffer[at] == '\n' && (at == 0 || buffer[at - 1] != '\r'))
                ? 1
                : 0;
      }
      start.append(buffer, 0, count);
    }
    if (lineEnds < 2) {
      throw source.error(
          lineEnds + 1,
          "the line is longer than the limit of " + Limits.LINE_CHARS + " characters");
    }
    return false;
  }

  private static char named(String separator) {
    String text = Map.of("tab", "\t", "\\t", "\t", "space", " ").getOrDefault(separator, separator);
    if (text.length() != 1 || text.matches("[\"#\r\n]")) {
      throw new IllegalArgumentException(
          "Table.separator must be one character, tab or space, and not a quote or #");
    }
    return text.charAt(0);
  }

  /** The one that splits the most rows into the same number of fields. */
  private char likeliestSeparator() {
    char best = ' ';
    double bestShare = 0;
    for (char candidate : SEPARATORS) {
      List<Row> split =
          text.indexOf(candidate) < 0 ? List.of() : parse(candidate, ROWS_FOR_SEPARATOR, false);
      int width = usualWidth(split);
      double share =
          (double) split.stream().filter(row -> row.cells.size() == width).count() / split.size();
      if (width > 1 && share > bestShare) {
        best = candidate;
        bestShare = share;
      }
    }
    return best != ' ' || usualWidth(parse(' ', ROWS_FOR_SEPARATOR, false)) > 1 ? best : ',';
  }

  /** A fault ends the sample. The full reading meets it again, unless it came of the cut. */
  private List<Row> parse(char candidate, int limit, boolean needsRows) {
    List<Row> parsed = new ArrayList<>();
    try {
      CsvRecords records = records(new StringReader(text), candidate, CsvRecords.Pace.SHORT_BLOCK);
      while (parsed.size() < limit && records.next()) {
        List<String> cells = new ArrayList<>(records.size());
        for (int field = 0; field < records.size(); field++) {
          Key cell = records.text(field, new Key());
          cells.add(source.reading().missingValues.has(cell) ? "" : cell.toString());
        }
        parsed.add(new Row(records.line(), cells));
      }
    } catch (SproxException e) {
      if (needsRows && (parsed.size() < 2 || text.length() < CHARS / 2)) {
        throw e;
      }
    }
    return parsed;
  }

  private CsvRecords records(Reader reader, char candidate, CsvRecords.Pace pace) {
    return new CsvRecords(
        new CsvSplitter(source, reader, candidate, hasBackslashEscapes(candidate)), pace);
  }

  /**
   * As Spark and R write quotes. The sample must show one where RFC 4180 allows none, and no
   * doubled quote in a word.
   */
  private boolean hasBackslashEscapes(char candidate) {
    String ends = Pattern.quote(String.valueOf(candidate)) + "\r\n";
    return text.contains("\\\"")
        && Pattern.compile("\\\\\"([^\"" + ends + "]|\"[" + ends + "])").matcher(text).find()
        && !Pattern.compile("[^\\\\" + ends + "]\"\"").matcher(text).find();
  }

  private static int usualWidth(List<Row> rows) {
    Map<Integer, Integer> counts = new HashMap<>();
    int usual = 0;
    for (Row row : rows) {
      boolean comment = row.cell(0).startsWith("#") && row.cells.size() == 1;
      if (!comment
          && counts.merge(row.cells.size(), 1, Integer::sum) >= counts.getOrDefault(usual, 0)) {
        usual = row.cells.size();
      }
    }
    return usual;
  }

  char separator() {
    return separator;
  }

  List<Row> rows() {
    return rows;
  }

  int usualWidth() {
    return usualWidth(rows);
  }

  Numbers numberStyle(List<Row> body, List<Integer> numberFields) {
    Iterable<String> cells =
        () ->
            body.stream()
                .flatMap(row -> numberFields.stream().map(row::cell))
                .map(Amount::digitsOf)
                .iterator();
    return Numbers.infer(cells, separator != ';', source.reading().decimal, source::error);
  }

  CsvRecords sampledRecords() {
    return records(new StringReader(text), separator, CsvRecords.Pace.SHORT_BLOCK);
  }

  /** The whole table, from its first line. Once. */
  CsvRecords records() {
    return records(whole, separator, pace());
  }

  /** The same from a second opening of the source. */
  CsvRecords records(Source again) {
    try {
      Reader reader = again.exactText();
      reader.skip(declarationLength);
      return records(reader, separator, pace());
    } catch (IOException e) {
      throw source.error("cannot read: " + e.getMessage());
    }
  }

  private CsvRecords.Pace pace() {
    return source.isLive()
        ? CsvRecords.Pace.WHAT_HAS_COME
        : source.reading().oneThread ? CsvRecords.Pace.BLOCK : CsvRecords.Pace.BLOCK_IN_BACKGROUND;
  }
}
