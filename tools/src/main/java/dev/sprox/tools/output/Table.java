package dev.sprox.tools.output;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rows of text under headings, for a terminal or a page. */
public record Table(List<String> headings, List<List<String>> rows) {
  private static final int WIDTH = 80;

  /** Whether every cell of the column is a figure or empty, so that it aligns to the right. */
  public boolean isFigures(int column) {
    return rows.stream()
        .allMatch(
            row ->
                row.get(column).matches("|none|undefined|[-~]?[\\d.,]+(e-?\\d+)?( ?[%a-z]{1,2})?"));
  }

  public String toText() {
    List<List<String>> lines = Stream.concat(Stream.of(headings), rows.stream()).toList();
    StringBuilder[] texts =
        lines.stream().map(_ -> new StringBuilder()).toArray(StringBuilder[]::new);
    for (int column = 0; column < headings.size(); column++) {
      int at = column;
      int width = lines.stream().mapToInt(line -> line.get(at).length()).max().orElse(0);
      boolean right = isFigures(column);
      for (int line = 0; line < texts.length; line++) {
        String cell = lines.get(line).get(column);
        String padding = " ".repeat(width - cell.length());
        texts[line].append(column == 0 ? "" : "  ").append(right ? padding + cell : cell + padding);
      }
    }
    return Stream.of(texts)
        .map(line -> line.toString().stripTrailing() + "\n")
        .collect(Collectors.joining());
  }

  /** Breaks a text that starts at this indentation into lines that fit a terminal. */
  public static String wrap(String text, int indent) {
    StringBuilder lines = new StringBuilder();
    int used = indent;
    for (String word : text.split(" ", -1)) {
      if (used > indent && used + 1 + word.length() > WIDTH) {
        lines.append('\n').repeat(' ', indent);
        used = indent;
      }
      lines.append(used > indent ? " " : "").append(word);
      used += word.length() + (used > indent ? 1 : 0);
    }
    return lines.toString();
  }

  /** As {@link #pairs}, with long values wrapped. */
  public static String wrappedPairs(Map<String, String> values) {
    int indent = values.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
    Map<String, String> wrapped = new LinkedHashMap<>(values);
    wrapped.replaceAll((_, value) -> wrap(value, indent));
    return pairs(wrapped);
  }

  /** A name and its value on each line. */
  public static String pairs(Map<String, String> values) {
    int width = 0;
    for (String name : values.keySet()) {
      width = Math.max(width, name.length());
    }
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, String> entry : values.entrySet()) {
      text.append(entry.getKey())
          .repeat(' ', width + 2 - entry.getKey().length())
          .append(entry.getValue())
          .append('\n');
    }
    return text.toString();
  }
}
