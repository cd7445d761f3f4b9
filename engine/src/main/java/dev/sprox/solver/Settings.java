package dev.sprox.solver;

import java.util.List;
import java.util.Map;

/** A solver's settings, parsed as it asks for them. */
public record Settings(Map<String, String> values) {
  public static Settings none() {
    return new Settings(Map.of());
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** One of the choices; the first is the default. */
  public String choice(String name, String... choices) {
    String value = values.getOrDefault(name, choices[0]);
    if (!List.of(choices).contains(value)) {
      throw bad(name, "one of " + String.join(", ", choices));
    }
    return value;
  }

  public double positive(String name, double fallback) {
    double value = has(name) ? parse(name) : fallback;
    if (has(name) && !(value > 0 && Double.isFinite(value))) {
      throw bad(name, "a positive number");
    }
    return value;
  }

  public int count(String name, int fallback) {
    double value = has(name) ? parse(name) : fallback;
    if (has(name) && !(value >= 1 && value == (int) value)) {
      throw bad(name, "a whole number from 1 up");
    }
    return (int) value;
  }

  private double parse(String name) {
    try {
      return Double.parseDouble(values.getOrDefault(name, ""));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private IllegalArgumentException bad(String name, String rule) {
    return new IllegalArgumentException(
        "the setting " + name + " must be " + rule + ", but is '" + values.get(name) + "'");
  }
}
