package dev.sprox.data;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * A run of rows that waits for its place in the whole.
 *
 * @param words the longs of a bitmap of the nonzero cells, which nearly dense rows keep in place of
 *     their columns; or 0
 * @param structurePart the pairs of {@link LabelLists}, the labels (doubles), the bitmap, where
 *     each row ends (ints), and the columns (ints)
 * @param valuesPart in the encoding that suits this piece alone
 */
record Piece(
    int rows,
    int entries,
    int listed,
    int words,
    int lowestColumn,
    int highestColumn,
    ValueSummary summary,
    Staging.Part structurePart,
    Staging.Part valuesPart) {

  /** Sparser rows than this will not be stored dense, so their columns are copied as they are. */
  private static final int CELLS_PER_ENTRY = 3;

  static Piece of(RowBuffer buffer, Staging structures, Staging values) {
    int rows = buffer.rows;
    int entries = buffer.entries;
    long cells = rows * (buffer.highestColumn + 1L - buffer.lowestColumn);
    int words =
        entries > 0 && cells <= (long) CELLS_PER_ENTRY * entries ? (int) (cells / 64 + 1) : 0;
    ValueSummary summary = ValueSummary.of(buffer.values, entries);
    Encoding encoding = summary.encoding();
    long columnBytes = words > 0 ? 8L * words : 4L * entries;
    Piece piece =
        new Piece(
            rows,
            entries,
            buffer.listed,
            words,
            buffer.lowestColumn,
            buffer.highestColumn,
            summary,
            structures.take((long) LabelLists.PAIR * buffer.listed + 12L * rows + columnBytes),
            values.take((long) entries * encoding.bytes()));
    MemorySegment structure = piece.structurePart.segment();
    MemorySegment.copy(buffer.pairs, 0, structure, JAVA_DOUBLE, 0, 2 * buffer.listed);
    MemorySegment.copy(buffer.labels, 0, structure, JAVA_DOUBLE, piece.labelsAt(), rows);
    MemorySegment.copy(buffer.ends, 0, structure, JAVA_INT, piece.endsAt(), rows);
    if (words > 0) {
      MemorySegment.copy(piece.bitmap(buffer), 0, structure, JAVA_LONG, piece.bitmapAt(), words);
    } else {
      MemorySegment.copy(buffer.columns, 0, structure, JAVA_INT, piece.columnsAt(), entries);
    }
    encoding.write(buffer.values, entries, buffer.floats(entries), piece.valuesPart.segment(), 0);
    return piece;
  }

  private long labelsAt() {
    return (long) LabelLists.PAIR * listed;
  }

  private long bitmapAt() {
    return labelsAt() + 8L * rows;
  }

  private long endsAt() {
    return bitmapAt() + 8L * words;
  }

  private long columnsAt() {
    return endsAt() + 4L * rows;
  }

  private long firstCell(int row) {
    return row * (highestColumn + 1L - lowestColumn) - lowestColumn;
  }

  private long[] bitmap(RowBuffer buffer) {
    long[] bits = new long[words];
    for (int row = 0, at = 0; row < rows; row++) {
      for (long first = firstCell(row); at < buffer.ends[row]; at++) {
        long cell = first + buffer.columns[at];
        bits[(int) (cell >>> 6)] |= 1L << cell;
      }
    }
    return bits;
  }

  /** Puts the columns, plus {@code shift}, into the scratch, and returns where each row ends. */
  private int[] readColumns(int shift, RowBuffer scratch) {
    MemorySegment structure = structurePart.segment();
    int[] ends = structure.asSlice(endsAt(), 4L * rows).toArray(JAVA_INT);
    scratch.reserve(entries);
    int[] columns = scratch.columns;
    if (words == 0) {
      MemorySegment.copy(structure, JAVA_INT, columnsAt(), columns, 0, entries);
      for (int at = 0; shift != 0 && at < entries; at++) {
        columns[at] += shift;
      }
      return ends;
    }
    long[] bits = structure.asSlice(bitmapAt(), 8L * words).toArray(JAVA_LONG);
    for (int row = 0, at = 0, word = 0; row < rows; row++) {
      for (long first = firstCell(row) - shift; at < ends[row]; at++) {
        while (bits[word] == 0) {
          word++;
        }
        columns[at] = (int) (64L * word + Long.numberOfTrailingZeros(bits[word]) - first);
        bits[word] &= bits[word] - 1;
      }
    }
    return ends;
  }

  void placeLabels(Layout into, int firstRow, long firstPair) {
    MemorySegment structure = structurePart.segment();
    MemorySegment.copy(structure, labelsAt(), into.labels(), 8L * firstRow, 8L * rows);
    double[] pairs = structure.asSlice(0, labelsAt()).toArray(JAVA_DOUBLE);
    for (int at = 0; at < pairs.length; at += 2) {
      pairs[at] += firstRow;
    }
    MemorySegment.copy(
        pairs, 0, into.lists().pairs(), JAVA_DOUBLE, LabelLists.PAIR * firstPair, pairs.length);
  }

  /** Copies the starts and the columns to their place, adding {@code shift} to each column. */
  void placeStructure(Layout into, int firstRow, long firstEntry, int shift, RowBuffer scratch) {
    int[] ends = readColumns(shift, scratch);
    long[] starts = new long[rows];
    for (int row = 0; row < rows; row++) {
      starts[row] = firstEntry + ends[row];
    }
    MemorySegment.copy(starts, 0, into.starts(), JAVA_LONG, 8L * (firstRow + 1), rows);
    MemorySegment.copy(scratch.columns, 0, into.columns(), JAVA_INT, 4 * firstEntry, entries);
  }

  void placeValues(Encoding encoding, MemorySegment into, long firstEntry, RowBuffer scratch) {
    MemorySegment values = valuesPart.segment();
    Encoding own = summary.encoding();
    if (own.matches(encoding)) {
      MemorySegment.copy(values, 0, into, firstEntry * own.bytes(), (long) entries * own.bytes());
    } else {
      encoding.write(readValues(scratch), entries, scratch.floats(entries), into, firstEntry);
    }
  }

  /** Writes the values and the zeros between them as rows of this width. */
  void placeDense(
      Encoding encoding,
      MemorySegment into,
      long firstRow,
      int width,
      int shift,
      RowBuffer scratch) {
    if (entries == (long) rows * width) {
      placeValues(encoding, into, firstRow * width, scratch);
      return;
    }
    int[] ends = readColumns(shift, scratch);
    double[] values = readValues(scratch);
    double[] cells = new double[width];
    for (int row = 0, at = 0; row < rows; row++) {
      Arrays.fill(cells, 0);
      for (; at < ends[row]; at++) {
        cells[scratch.columns[at]] = values[at];
      }
      encoding.write(cells, width, scratch.floats(width), into, (firstRow + row) * width);
    }
  }

  private double[] readValues(RowBuffer scratch) {
    scratch.reserve(entries);
    summary
        .encoding()
        .read(valuesPart.segment(), 0, entries, scratch.floats(entries), scratch.values);
    return scratch.values;
  }
}
