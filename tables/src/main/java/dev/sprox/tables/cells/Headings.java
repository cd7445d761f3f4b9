package dev.sprox.tables.cells;

import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Spelling;
import dev.sprox.tables.text.Words;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The names of a table's fields.
 *
 * @param names tidy, and possibly empty; the fields' numbers from 1 if there is no header
 */
public record Headings(boolean hasHeader, List<String> names) {
  public static Headings numbered(int width) {
    return new Headings(
        false, IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList());
  }

  public static boolean isUsualLabel(String name) {
    return Set.of("label", "labels", "target", "class", "y").contains(Words.key(name));
  }

  public int width() {
    return names.size();
  }

  /** The field's name, or its number if it has none. */
  public String title(int field) {
    return names.get(field).isEmpty() ? Integer.toString(field + 1) : names.get(field);
  }

  /** The field that a setting names, or numbers from 1. */
  public int field(String column, String setting, Source source) {
    for (int field = 0; field < width(); field++) {
      if (Words.key(names.get(field)).equals(Words.key(column))) {
        return field;
      }
    }
    int number = column.matches("\\d{1,9}") ? Integer.parseInt(column) : 0;
    if (number < 1 || number > width()) {
      throw source.error(
          setting
              + ": there is no column "
              + Words.quote(column)
              + " among "
              + Words.some(names)
              + Spelling.suggest(column, names));
    }
    return number - 1;
  }

  /** The field called label, target, class or y, if just one is. */
  public OptionalInt usualLabel() {
    int[] usual =
        IntStream.range(0, width()).filter(field -> isUsualLabel(names.get(field))).toArray();
    return usual.length == 1 ? OptionalInt.of(usual[0]) : OptionalInt.empty();
  }

  /** Whether pandas, R or a spreadsheet wrote this field for the rows' names. */
  public boolean isIndex(int field) {
    String name = names.get(field);
    return (field == 0 && (name.isEmpty() || name.equals("Unnamed: 0")))
        || name.startsWith("__index_level_");
  }
}
