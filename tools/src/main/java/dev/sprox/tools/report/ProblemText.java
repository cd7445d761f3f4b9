package dev.sprox.tools.report;

import dev.sprox.Model;
import dev.sprox.tables.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The problem that a model solves, in a line, from its record of training. */
public final class ProblemText {
  private ProblemText() {}

  /** The loss and its parameters, the penalties, and whatever else shapes the objective. */
  public static String of(Model model) {
    Map<String, String> record = model.training();
    List<String> parts = new ArrayList<>(List.of(model.lossName() + " loss"));
    model
        .lossParameters()
        .forEach(
            (name, value) -> {
              if (value != 0) {
                parts.add(name + " " + Figures.exact(value));
              }
            });
    for (String name :
        List.of("l1", "l2", "group-l1", "fused", "generalized-l1", "lower", "upper", "sum")) {
      String value = record.getOrDefault(name, "");
      if (value.matches("-?[\\d.]+(E-?\\d+)?") && !(name.matches("l[12]") && value.equals("0.0"))) {
        parts.add(name + " " + Figures.rounded(Double.parseDouble(value), 4));
      }
    }
    for (String name :
        List.of(
            "standardize",
            "penalty-factors",
            "row-weights",
            "class-weights",
            "offsets",
            "column-bounds",
            "equalities")) {
      if (record.containsKey(name)) {
        parts.add(name.equals("standardize") ? "standardised" : name.replace('-', ' '));
      }
    }
    if ("false".equals(record.get("intercept"))) {
      parts.add("no intercept");
    }
    return String.join(", ", parts);
  }
}
