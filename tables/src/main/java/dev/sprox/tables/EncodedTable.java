package dev.sprox.tables;

import dev.sprox.Dataset;
import dev.sprox.LabelledRows;
import dev.sprox.Loss;
import dev.sprox.Problem;
import dev.sprox.tables.encode.Loaded;
import dev.sprox.tables.search.Labels;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A table as sparse rows off the heap. Its owner must close it. A model of its rows carries their
 * encoding.
 */
public final class EncodedTable implements LabelledRows, AutoCloseable {
  final Loaded loaded;
  private final LabelledRows rows;
  private final List<String> notes;

  EncodedTable(Loaded loaded, List<String> notes) {
    this.loaded = loaded;
    this.notes = notes;
    rows = loaded.facts().of(loaded.data());
  }

  /** It closes with this table. */
  @Override
  public Dataset data() {
    return loaded.data();
  }

  @Override
  public Optional<double[]> rowWeights() {
    return rows.rowWeights();
  }

  @Override
  public Optional<double[]> offsets() {
    return rows.offsets();
  }

  @Override
  public Optional<boolean[]> events() {
    return rows.events();
  }

  /** This loss on the rows, with their weights, offsets and events, and no penalty. */
  public Problem problem(Loss loss) {
    Labels.requireSuited(data(), loss);
    return loaded.facts().addTo(Problem.of(data(), loss));
  }

  /**
   * What became of the columns, under headings such as "categories" and "left out", for people to
   * read.
   */
  public Map<String, List<String>> decisions() {
    Map<String, List<String>> copy = new LinkedHashMap<>();
    loaded.decisions().forEach((heading, columns) -> copy.put(heading, List.copyOf(columns)));
    return Collections.unmodifiableMap(copy);
  }

  /** What the reading assumed or left out, as sentences. */
  public List<String> notes() {
    return notes;
  }

  @Override
  public void close() {
    data().close();
  }

  @Override
  public String toString() {
    return "EncodedTable[" + data() + "]";
  }
}
