package dev.sprox.tables.encode;

import dev.sprox.Schema;
import dev.sprox.SproxException;
import dev.sprox.scoring.table.Encoding;
import dev.sprox.scoring.table.StoredEncoding;
import dev.sprox.tables.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/** Finds one schema's columns in another: by name if both have names, or else by number. */
public final class ColumnMatch {
  /** Marks the schema of a NumPy matrix, whose columns count from 0 whatever later files do. */
  public static final String NUMPY_KEY = "numpy";

  private ColumnMatch() {}

  /** Maps a column of {@code from} to its place in {@code to}, which is negative if it has none. */
  public static IntUnaryOperator between(Schema from, Schema to) {
    List<String> names = from.columnNames();
    if (names.isEmpty() || to.columnNames().isEmpty()) {
      boolean numpy =
          from.metadata().containsKey(NUMPY_KEY) || to.metadata().containsKey(NUMPY_KEY);
      int shift = numpy ? 0 : from.indexBase() - to.indexBase();
      return column -> column + shift;
    }
    Map<String, Integer> placeOf = new HashMap<>();
    for (int column = 0; column < to.columnNames().size(); column++) {
      placeOf.put(key(to.columnNames().get(column)), column);
    }
    int[] places = names.stream().mapToInt(name -> placeOf.getOrDefault(key(name), -1)).toArray();
    return column -> places[column];
  }

  /** A field's name matches in any letter case, and a one-hot value only in its own. */
  private static String key(String name) {
    int value = name.indexOf('=');
    return value < 0
        ? Words.key(name)
        : Words.key(name.substring(0, value)) + name.substring(value);
  }

  /** How the schema's columns came of a table's, if they have names. */
  public static Optional<Encoding> encodingOf(Schema schema) {
    try {
      return StoredEncoding.read(schema.metadata(), schema.columnNames());
    } catch (IllegalArgumentException e) {
      throw new SproxException(String.valueOf(e.getMessage()));
    }
  }

  /** The group of each column when those of the same category, text or cross go together. */
  public static Optional<int[]> groupsByField(Schema schema) {
    Encoding encoding = encodingOf(schema).filter(table -> !table.terms().isEmpty()).orElse(null);
    if (encoding == null) {
      return Optional.empty();
    }
    int numbers = encoding.numericColumns();
    int[] groups = encoding.termOfColumn();
    int next = numbers + encoding.terms().size();
    for (int column = 0; column < groups.length; column++) {
      groups[column] =
          groups[column] >= 0 ? numbers + groups[column] : column < numbers ? column : next++;
    }
    return Optional.of(groups);
  }
}
