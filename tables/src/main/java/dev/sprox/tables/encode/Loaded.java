package dev.sprox.tables.encode;

import dev.sprox.Dataset;
import java.util.List;
import java.util.Map;

/**
 * A file that was read. Its owner closes the dataset.
 *
 * @param labelled whether the labels are real, or all 0
 * @param decisions for a table, its columns under headings such as "categories" and "left out"
 */
public record Loaded(
    Dataset data,
    String format,
    boolean labelled,
    RowFacts facts,
    Map<String, List<String>> decisions) {
  public Loaded(Dataset data, String format, boolean labelled) {
    this(data, format, labelled, RowFacts.NONE, Map.of());
  }
}
