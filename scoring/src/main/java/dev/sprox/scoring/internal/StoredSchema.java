package dev.sprox.scoring.internal;

import java.util.List;
import java.util.Map;

/** The names of columns and labels, as both binary files hold them. The parts are unmodifiable. */
public record StoredSchema(
    int indexBase,
    List<String> columnNames,
    Map<Double, String> labelNames,
    Map<String, String> metadata) {
  public static final StoredSchema PLAIN = new StoredSchema(0, List.of(), Map.of(), Map.of());
}
