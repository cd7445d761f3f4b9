package dev.sprox.tables.csv;

import dev.sprox.SproxException;
import dev.sprox.tables.text.Numbers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A stretch of a table's text, and where its records and their fields lie. */
final class CsvBlock {
  char[] chars = new char[0];

  /** Field f lies from edges[2f] to edges[2f + 1], without its quotes. */
  int[] edges = new int[0];

  /** Record r has the fields from firstFields[r] to firstFields[r + 1]. */
  int[] firstFields = new int[64];

  long[] lines = new long[64];
  int records;

  /** For each field, its number or NaN, if {@link #parse} was asked for it. */
  double[] numbers = new double[0];

  /** Whether no block follows. */
  boolean last;

  /** What stopped the splitting, to be thrown once the records before it have been read. */
  @Nullable SproxException failure;

  int fields() {
    return firstFields[records];
  }

  /** Whether the fields from the last record's end up to this one hold only spaces. */
  boolean isBlankUpTo(int end) {
    for (int field = fields(); field < end; field++) {
      for (int at = edges[2 * field]; at < edges[2 * field + 1]; at++) {
        if (chars[at] > ' ' && chars[at] != '\u00a0') {
          return false;
        }
      }
    }
    return true;
  }

  /** Parses these fields of every record that has them. */
  CsvBlock parse(int[] places, Numbers style) {
    numbers =
        numbers.length < fields() && places.length > 0 ? new double[edges.length / 2] : numbers;
    for (int record = 0; record < records; record++) {
      parse(firstFields[record], firstFields[record + 1], places, style);
    }
    return this;
  }

  private void parse(int first, int end, int[] places, Numbers style) {
    for (int place : places) {
      int field = first + place;
      if (field < end) {
        numbers[field] = style.parse(chars, edges[2 * field], edges[2 * field + 1]);
      }
    }
  }

  /** Drops the escape before each quote, and before itself, in place. */
  void unescape(int field, char escape) {
    int kept = edges[2 * field];
    for (int at = kept; at < edges[2 * field + 1]; at++) {
      at += chars[at] == escape && (chars[at + 1] == '"' || chars[at + 1] == escape) ? 1 : 0;
      chars[kept++] = chars[at];
    }
    chars[kept] = '"';
    edges[2 * field + 1] = kept;
  }

  void endRecord(int endField, long line) {
    if (records + 1 == lines.length) {
      lines = Arrays.copyOf(lines, 2 * lines.length);
      firstFields = Arrays.copyOf(firstFields, lines.length);
    }
    lines[records] = line;
    firstFields[++records] = endField;
  }
}
