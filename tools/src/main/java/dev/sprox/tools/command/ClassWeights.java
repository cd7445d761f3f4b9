package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Schema;
import dev.sprox.tables.text.Figures;
import dev.sprox.tables.text.Words;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import picocli.CommandLine.TypeConversionException;

/** The value of --class-weights. */
final class ClassWeights {
  private ClassWeights() {}

  /** A weight for every label of the data. Balanced weights give each class the same total. */
  static Map<Double, Double> parse(String text, Dataset data, IntToDoubleFunction rowWeight) {
    ProblemFlags.refuse(
        data.multiLabel(), "--class-weights needs one label a row; use --row-weights");
    Map<Double, Double> totals = new TreeMap<>();
    for (int row = 0; row < data.rows(); row++) {
      totals.merge(data.label(row) + 0.0, rowWeight.applyAsDouble(row), Double::sum);
    }
    double share = totals.values().stream().mapToDouble(total -> total).sum() / totals.size();
    boolean balanced = text.equals("balanced");
    Map<Double, Double> weights = new TreeMap<>();
    totals.forEach((label, total) -> weights.put(label, balanced && total > 0 ? share / total : 1));
    for (String item : balanced ? new String[0] : text.split(",", -1)) {
      int equals = item.lastIndexOf('=');
      ProblemFlags.refuse(
          equals < 0, "--class-weights takes LABEL=WEIGHT,... or balanced, not '" + item + "'");
      weights.put(
          label(item.substring(0, equals), totals.keySet(), data.schema()),
          Converters.notNegative(
              "a weight in --class-weights", number(item.substring(equals + 1))));
    }
    return weights;
  }

  private static double label(String name, Set<Double> labels, Schema schema) {
    for (double label : labels) {
      if (schema.labelNames().isEmpty()
          ? number(name) == label
          : Words.key(Figures.label(label, schema)).equals(Words.key(name))) {
        return label;
      }
    }
    throw new IllegalArgumentException(
        "--class-weights names the label '"
            + name
            + "', but the labels are "
            + labels.stream()
                .limit(20)
                .map(label -> Figures.label(label, schema))
                .collect(Collectors.joining(", ")));
  }

  private static double number(String text) {
    try {
      return Converters.number(text.strip());
    } catch (TypeConversionException _) {
      return Double.NaN;
    }
  }
}
