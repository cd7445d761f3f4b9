package dev.sprox.tables.csv;

import dev.sprox.SproxException;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.Source;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;

/**
 * Splits text into blocks of records that are not blank, without copying it. One loop without a
 * branch lists the marks (separators, quotes and line ends), and a second walks that list.
 *
 * <p>A field is quoted as in RFC 4180, with spaces allowed around its quotes. Any other quote is an
 * ordinary character. Some files escape a quote with a backslash.
 */
final class CsvSplitter {
  private static final int SLICE = 1 << 14;

  /** How far past a mark the walk may look. So many marks stand for the end of the text. */
  private static final int END_MARKS = 3;

  private static final int INCOMPLETE = -1;
  private static final int BARE = -2;

  private final Source source;
  private final Reader text;
  private final char separator;
  private final boolean backslashEscapes;
  private final Set<Long> skippedLines;
  private final byte[] isMark = new byte[1 << Character.SIZE];
  private final BitSet escapedFields = new BitSet();
  private CsvBlock block = new CsvBlock();
  private int[] marks = new int[0];
  private int limit;
  private boolean ended;

  /** Where the next record starts, in the text and among the marks. */
  private int position;

  private int mark;
  private boolean afterReturn;
  private long line = 1;
  private int linesInQuotes;
  private long emptyRows;

  CsvSplitter(Source source, Reader text, char separator, boolean backslashEscapes) {
    this.backslashEscapes = backslashEscapes;
    this.source = source;
    this.text = text;
    this.separator = separator;
    skippedLines = source.reading().skippedLines;
    for (char c : new char[] {separator, '"', '\n', '\r'}) {
      isMark[c] = 1;
    }
  }

  /** Refills a block from about {@code size} characters, or from those that have come if 0. */
  CsvBlock fill(CsvBlock reused, int size) {
    reused.records = 0;
    try {
      while (reused.records == 0 && !reused.last) {
        read(reused, size);
        findMarks();
        while (splitRecord()) {}
        reused.last = ended;
        requireWithinLimits(0, limit - position);
      }
    } catch (IOException e) {
      reused.failure = source.error("cannot read: " + e.getMessage());
    } catch (SproxException e) {
      reused.failure = e;
    }
    reused.last |= reused.failure != null;
    return reused;
  }

  /** The number of lines that held separators and nothing else. */
  long emptyRows() {
    return emptyRows;
  }

  /** Starts with what was left of the last block. A long record doubles the size each time. */
  private void read(CsvBlock into, int size) throws IOException {
    int left = limit - position;
    int room = Math.min(Math.max(Math.max(size, SLICE), 2 * left), Limits.LINE_CHARS + 1);
    char[] chars = into.chars.length < room + 2 ? new char[room + 2] : into.chars;
    System.arraycopy(block.chars, position, chars, 0, left);
    into.chars = chars;
    block = into;
    position = 0;
    limit = left;
    do {
      int count = text.read(chars, limit, room - limit);
      ended = count < 0;
      limit += Math.max(count, 0);
    } while (!ended && limit < room && size > 0);
    if (ended) {
      chars[limit++] = '\n';
    }
    chars[limit] = 0;
  }

  private void findMarks() {
    int count = 0;
    for (int from = 0; from <= limit; from += SLICE) {
      if (marks.length < count + SLICE + END_MARKS) {
        marks = Arrays.copyOf(marks, 2 * count + SLICE + END_MARKS);
      }
      count = findMarks(from, Math.min(from + SLICE, limit), count);
    }
    Arrays.fill(marks, count, count + END_MARKS, limit);
    if (block.edges.length < 2 * count) {
      block.edges = new int[2 * count + count / 2];
    }
    mark = 0;
  }

  private int findMarks(int from, int to, int found) {
    char[] chars = block.chars;
    int[] list = marks;
    byte[] table = isMark;
    int count = found;
    for (int at = from; at < to; at++) {
      list[count] = at;
      count += table[chars[at]];
    }
    return count;
  }

  /** Takes the next record, unless its end has yet to be read. */
  private boolean splitRecord() {
    char[] chars = block.chars;
    if (afterReturn && position < limit) {
      afterReturn = false;
      mark += chars[position] == '\n' ? 1 : 0;
      position += chars[position] == '\n' ? 1 : 0;
    }
    linesInQuotes = 0;
    if (!skippedLines.isEmpty() && skippedLines.contains(line)) {
      return passTo(lineEnd(mark));
    }
    escapedFields.clear();
    int[] list = marks;
    int[] edges = block.edges;
    int field = block.fields();
    for (int next = mark, from = position; ; from = list[next++] + 1) {
      int first = from;
      int last = list[next];
      if (chars[last] == '"') {
        int closing =
            last == from && closesAtOnce(next + 1) ? next + 1 : closing(from, next, field);
        if (closing == INCOMPLETE) {
          return false;
        } else if (closing == BARE) {
          next = pastQuotes(next);
          last = list[next];
        } else {
          first = last + 1;
          last = list[closing];
          next = closing + 1;
        }
      }
      if (list[next] == limit) {
        return false;
      }
      edges[2 * field] = first;
      edges[2 * field + 1] = last;
      field += separator != ' ' || last > from ? 1 : 0;
      if (chars[list[next]] != separator) {
        endRecord(field, list[next] - position);
        return passTo(next);
      }
    }
  }

  private boolean closesAtOnce(int next) {
    int at = marks[next];
    return block.chars[at] == '"'
        && !isEscaped(at)
        && marks[next + 1] == at + 1
        && block.chars[at + 1] != '"';
  }

  /** Of a quote that comes after its field's opening one. */
  private boolean isEscaped(int quote) {
    int at = quote;
    while (backslashEscapes && block.chars[at - 1] == '\\') {
      at--;
    }
    return (quote - at) % 2 == 1;
  }

  /** The mark that closes the quote at mark {@code opening}, in a field that starts at from. */
  private int closing(int from, int opening, int field) {
    if (!isSpaces(from, marks[opening])) {
      return BARE;
    }
    char[] chars = block.chars;
    int lineEnds = 0;
    boolean escaped = false;
    for (int next = opening + 1; marks[next] < limit; next++) {
      int at = marks[next];
      if (chars[at] == '"' && isEscaped(at)) {
        escaped = true;
      } else if (chars[at] == '"' && chars[at + 1] == '"') {
        escaped = true;
        next++;
      } else if (chars[at] == '"') {
        int after = marks[next + 1];
        if (after == limit) {
          return INCOMPLETE;
        } else if (chars[after] != '"' && isSpaces(at + 1, after)) {
          linesInQuotes += lineEnds;
          escapedFields.set(field - block.fields(), escaped);
          return next;
        } else if (lineEnds == 0 || separator == '\t') {
          return BARE;
        }
        throw source.error(line, "a quoted field is not closed where it should be");
      } else if (chars[at] != separator && !(chars[at] == '\n' && chars[at - 1] == '\r')) {
        if (lineEnds++ == 0 && separator == '\t' && nextLineHasAsManyTabs(next)) {
          return BARE;
        }
      }
    }
    if (ended && separator == '\t') {
      return BARE;
    } else if (ended || (lineEnds > 0 && limit - from > Limits.QUOTED_LINES_CHARS)) {
      throw source.error(line, "a quote is never closed");
    }
    return INCOMPLETE;
  }

  /** Files with tabs are often written without quoting. Then each line is a whole record. */
  private boolean nextLineHasAsManyTabs(int end) {
    int start =
        end + (block.chars[marks[end]] == '\r' && block.chars[marks[end] + 1] == '\n' ? 2 : 1);
    int nextEnd = lineEnd(start);
    return marks[nextEnd] < limit && tabs(mark, end) > 0 && tabs(mark, end) == tabs(start, nextEnd);
  }

  private int tabs(int fromMark, int toMark) {
    int tabs = 0;
    for (int next = fromMark; next < toMark; next++) {
      tabs += block.chars[marks[next]] == '\t' ? 1 : 0;
    }
    return tabs;
  }

  private int pastQuotes(int from) {
    int next = from;
    while (block.chars[marks[next]] == '"') {
      next++;
    }
    return next;
  }

  private int lineEnd(int from) {
    int next = pastQuotes(from);
    while (block.chars[marks[next]] == separator) {
      next = pastQuotes(next + 1);
    }
    return next;
  }

  private boolean isSpaces(int from, int to) {
    int at = from;
    while (at < to && block.chars[at] == ' ') {
      at++;
    }
    return at == to;
  }

  private void endRecord(int endField, int length) {
    int fields = endField - block.fields();
    requireWithinLimits(fields, length);
    for (int field = escapedFields.nextSetBit(0);
        field >= 0;
        field = escapedFields.nextSetBit(field + 1)) {
      block.unescape(block.fields() + field, backslashEscapes ? '\\' : '"');
    }
    // pandas writes "" for the missing value of a table with one column.
    if (!block.isBlankUpTo(endField) || (fields == 1 && block.chars[position] == '"')) {
      block.endRecord(endField, line);
    } else if (fields > 1) {
      emptyRows++;
    }
  }

  /** Moves past the line end at this mark, if it has been read. */
  private boolean passTo(int end) {
    if (marks[end] == limit) {
      return false;
    }
    afterReturn = block.chars[marks[end]] == '\r';
    position = marks[end] + 1;
    mark = end + 1;
    line += 1 + linesInQuotes;
    return true;
  }

  private void requireWithinLimits(int fields, int length) {
    if (fields > Limits.TABLE_FIELDS || length > Limits.LINE_CHARS) {
      throw source.error(
          line,
          "the line is past the limit of "
              + Limits.TABLE_FIELDS
              + " fields and "
              + Limits.LINE_CHARS
              + " characters");
    }
  }
}
