package dev.sprox.tables.survey;

import dev.sprox.scoring.table.Key;
import dev.sprox.scoring.table.Vocabulary;
import dev.sprox.scoring.table.WordCursor;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** How often a column's words and word pairs occur. When the list is full, its rarer half goes. */
public final class WordCounts {
  /** Entries counted at once, and kept in the end, over all of a table's columns. */
  private static final int COUNTED = 1 << 19;

  private static final int KEPT = 1 << 17;

  private final int columns;
  private final WordCursor cursor = new WordCursor();
  private Vocabulary counts = new Vocabulary();

  /** One of so many columns of words. */
  WordCounts(int columns) {
    this.columns = columns;
  }

  void add(Key text) {
    cursor.reset(text.toLowerCase());
    while (cursor.next()) {
      counts.add(cursor.word(), 1);
      if (counts.size() > COUNTED / columns) {
        Vocabulary all = counts;
        Key key = new Key();
        counts = new Vocabulary();
        commonest(all, all.size() / 2)
            .forEach(entry -> counts.add(key.set(all.key(entry)), all.value(entry)));
      }
    }
  }

  /** Those that occur at least twice, the commonest first. */
  public List<String> vocabulary() {
    return commonest(counts, KEPT / columns).stream().map(counts::key).toList();
  }

  private static List<Integer> commonest(Vocabulary counts, int most) {
    return IntStream.range(0, counts.size())
        .filter(entry -> counts.value(entry) > 1)
        .boxed()
        .sorted(Comparator.comparingInt(entry -> -counts.value(entry)))
        .limit(most)
        .toList();
  }
}
