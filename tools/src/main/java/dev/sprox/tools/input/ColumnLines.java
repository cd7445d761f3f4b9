package dev.sprox.tools.input;

import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The lines of a side file that name their columns, as in "age 0 inf". A category's own name stands
 * for all its values.
 */
final class ColumnLines {
  private static final String GAP = "(?:\\s*[;\\t]\\s*|,?\\s+|,)";

  private final Map<String, List<Integer>> columnsOf = new HashMap<>();
  private final Pattern line;

  /** A line has a name and so many values. */
  ColumnLines(List<String> names, int values) {
    for (int column = 0; column < names.size(); column++) {
      String name = names.get(column);
      for (String key : new HashSet<>(List.of(name, name.replaceFirst("=.*", "")))) {
        columnsOf.computeIfAbsent(Words.key(key), _ -> new ArrayList<>()).add(column);
      }
    }
    String value = "[^\\s,;]+";
    line =
        Pattern.compile("\"?(.+?)\"?" + GAP + "(" + value + (GAP + value).repeat(values - 1) + ")");
  }

  /** None unless it has that form, and a known name. */
  List<Integer> columns(String entry) {
    Matcher parts = line.matcher(entry);
    return parts.matches()
        ? columnsOf.getOrDefault(Words.key(parts.group(1)), List.of())
        : List.of();
  }

  String values(String entry) {
    return line.matcher(entry).replaceFirst("$2");
  }
}
