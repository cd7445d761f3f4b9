package dev.sprox.model;

import dev.sprox.Schema;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds a model's columns and classes among those of other data. */
public final class Names {
  private Names() {}

  /**
   * For each column of {@code from}, its place in {@code to} or −1. Null if they match by position.
   */
  public static int @Nullable [] columnPlaces(Schema from, Schema to) {
    List<String> names = from.columnNames();
    if (names.isEmpty() || to.columnNames().isEmpty() || names.equals(to.columnNames())) {
      return null;
    }
    Map<String, Deque<Integer>> free = new HashMap<>(); // A repeated name matches in its order.
    for (int column = 0; column < to.columnNames().size(); column++) {
      free.computeIfAbsent(to.columnNames().get(column), _ -> new ArrayDeque<>(1)).add(column);
    }
    int[] places = new int[names.size()];
    Arrays.setAll(
        places,
        column -> {
          Deque<Integer> found = free.get(names.get(column));
          return found == null || found.isEmpty() ? -1 : found.remove();
        });
    return places;
  }

  /** The same for the data's columns in a model, which must know one of them. */
  public static int @Nullable [] inModel(Schema data, Schema model) {
    int[] places = columnPlaces(data, model);
    if (places != null && Arrays.stream(places).allMatch(place -> place < 0)) {
      throw new IllegalArgumentException(
          "the model and the data share no column name: the model's first is '%s', and the data's '%s'"
              .formatted(model.columnNames().getFirst(), data.columnNames().getFirst()));
    }
    return places;
  }

  /**
   * The label that {@code to} has for one of {@code from}: by name if both have names, and NaN if
   * it lacks that.
   */
  public static double label(double label, Schema from, Schema to) {
    String name = from.labelNames().get(label + 0.0);
    if (name == null || to.labelNames().isEmpty()) {
      return label + 0.0;
    }
    return to.labelNames().entrySet().stream()
        .filter(entry -> entry.getValue().equals(name))
        .mapToDouble(Map.Entry::getKey)
        .findFirst()
        .orElse(Double.NaN);
  }
}
