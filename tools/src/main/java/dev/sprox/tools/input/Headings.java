package dev.sprox.tools.input;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The names of a table's fields.
 *
 * @param names tidy, and possibly empty; the fields' numbers from 1 if there is no header
 */
record Headings(boolean hasHeader, List<String> names) {
  static Headings numbered(int width) {
    return new Headings(
        false, IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList());
  }

  int width() {
    return names.size();
  }

  /** The field's name, or its number if it has none. */
  String title(int field) {
    return names.get(field).isEmpty() ? Integer.toString(field + 1) : names.get(field);
  }

  /** The field that a flag names, or numbers from 1. */
  int field(String column, String flag, Source source) {
    for (int field = 0; field < width(); field++) {
      if (Words.key(names.get(field)).equals(Words.key(column))) {
        return field;
      }
    }
    int number = column.matches("\\d{1,9}") ? Integer.parseInt(column) : 0;
    if (number < 1 || number > width()) {
      throw source.error(
          flag
              + ": there is no column "
              + Words.quote(column)
              + " among "
              + Words.some(names)
              + Spelling.suggest(column, names));
    }
    return number - 1;
  }

  /** The field called label, target, class or y, if just one is. */
  OptionalInt usualLabel() {
    int[] usual =
        IntStream.range(0, width())
            .filter(field -> LabelNames.isUsualHeading(names.get(field)))
            .toArray();
    return usual.length == 1 ? OptionalInt.of(usual[0]) : OptionalInt.empty();
  }

  /** Whether pandas, R or a spreadsheet wrote this field for the rows' names. */
  boolean isIndex(int field) {
    String name = names.get(field);
    return (field == 0 && (name.isEmpty() || name.equals("Unnamed: 0")))
        || name.startsWith("__index_level_");
  }
}
