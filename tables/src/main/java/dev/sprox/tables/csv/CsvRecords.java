package dev.sprox.tables.csv;

import dev.sprox.scoring.table.Key;
import dev.sprox.tables.text.Numbers;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A cursor over a text's records. Another thread may split and parse the next block meanwhile. */
final class CsvRecords {
  /** Characters; with its edges, a block stays in a core's second-level cache. */
  private static final int BLOCK_SIZE = 1 << 17;

  private final CsvSplitter splitter;
  private final Pace pace;
  private CsvBlock block = new CsvBlock();
  private @Nullable CompletableFuture<CsvBlock> ahead;
  private int record = -1;
  private int firstField;
  private int size;
  private int[] parsedFields = {};
  private boolean[] isParsed = {};
  private Numbers parsedStyle = Numbers.POINT;

  /** How far the splitting may run ahead of the cursor. */
  enum Pace {
    WHAT_HAS_COME(0),
    SHORT_BLOCK(1),
    BLOCK(BLOCK_SIZE),
    BLOCK_IN_BACKGROUND(BLOCK_SIZE);

    private final int characters;

    Pace(int characters) {
      this.characters = characters;
    }
  }

  CsvRecords(CsvSplitter splitter, Pace pace) {
    this.splitter = splitter;
    this.pace = pace;
  }

  /** Before the first record: has these fields parsed along with the splitting. */
  void parseAhead(int[] fields, int width, Numbers style) {
    parsedFields = fields;
    parsedStyle = style;
    isParsed = new boolean[width];
    for (int field : fields) {
      isParsed[field] = true;
    }
  }

  private CsvBlock fill(CsvBlock reused) {
    return splitter.fill(reused, pace.characters).parse(parsedFields, parsedStyle);
  }

  boolean next() {
    if (++record >= block.records && !nextBlock()) {
      return false;
    }
    firstField = block.firstFields[record];
    size = block.firstFields[record + 1] - firstField;
    return true;
  }

  private boolean nextBlock() {
    if (!block.last) {
      CsvBlock spare = ahead == null && pace == Pace.BLOCK_IN_BACKGROUND ? new CsvBlock() : block;
      block = ahead == null ? fill(block) : awaited(ahead);
      if (pace == Pace.BLOCK_IN_BACKGROUND && !block.last) {
        ahead = CompletableFuture.supplyAsync(() -> fill(spare));
      }
      record = 0;
      if (block.records > 0) {
        return true;
      }
    }
    if (block.failure != null) {
      throw block.failure;
    }
    return false;
  }

  /** Lets an error such as a full heap come through as itself. */
  private static CsvBlock awaited(CompletableFuture<CsvBlock> future) {
    if (future.handle((_, failure) -> failure).join() != null
        && future.exceptionNow() instanceof Error error) {
      throw error;
    }
    return future.join();
  }

  /** Whether the text is known to end with this record. */
  boolean isLast() {
    return block.last && record + 1 == block.records;
  }

  boolean mayWait() {
    return pace == Pace.WHAT_HAS_COME && record + 1 == block.records;
  }

  long line() {
    return block.lines[record];
  }

  int size() {
    return size;
  }

  /** Once all are read: how many lines held only separators. */
  long emptyRows() {
    return splitter.emptyRows();
  }

  /** Here and below, a field past the record's end is empty. */
  double number(int field, Numbers style) {
    if (field >= size) {
      return Double.NaN;
    }
    return field < isParsed.length && isParsed[field]
        ? block.numbers[firstField + field]
        : style.parse(block.chars, start(field), end(field));
  }

  Key text(int field, Key into) {
    return field < size ? into.set(block.chars, start(field), end(field)) : into.clear();
  }

  String text(int field) {
    return field < size ? new String(block.chars, start(field), end(field) - start(field)) : "";
  }

  /** Whether the field has the length and the last character of this text. */
  boolean resembles(int field, String text) {
    return field < size
        && end(field) - start(field) == text.length()
        && (text.isEmpty() || block.chars[end(field) - 1] == text.charAt(text.length() - 1));
  }

  private int start(int field) {
    return block.edges[2 * (firstField + field)];
  }

  private int end(int field) {
    return block.edges[2 * (firstField + field) + 1];
  }
}
