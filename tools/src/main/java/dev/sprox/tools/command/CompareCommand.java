package dev.sprox.tools.command;

import dev.sprox.tables.text.Figures;
import dev.sprox.tools.output.Json;
import dev.sprox.tools.output.Table;
import dev.sprox.tools.timing.Comparison;
import dev.sprox.tools.timing.SavedResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Compare two results of bench --json, with the uncertainty of each ratio.",
    footer = {
      "  sprox bench example --l2 1e-5 --json > before.json",
      "  sprox compare before.json after.json",
      "  sprox compare before.json after.json --fail-above 1.2 --json"
    })
final class CompareCommand implements Action {
  /** The drift of the machine that is worth a note. */
  private static final double NOTED_DRIFT = 1.1;

  @Parameters(
      index = "0",
      paramLabel = "BEFORE",
      description = "A result of bench --json, or several of them in one file.")
  Path before = Path.of("");

  @Parameters(index = "1", paramLabel = "AFTER", description = "The result to judge against it.")
  Path after = Path.of("");

  @Option(
      names = "--fail-above",
      paramLabel = "RATIO",
      description =
          "Exit with 1 if a line is slower by more than this, no longer converges, or can't be compared.")
  @Nullable Double limit;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Override
  public int run(Terminal terminal) throws IOException {
    if (limit != null) {
      Converters.require(limit >= 1, "--fail-above", "a ratio of 1 or more, such as 1.2", limit);
    }
    Comparison comparison = new Comparison(SavedResult.read(before), SavedResult.read(after));
    List<String> failures = limit == null ? List.of() : failures(comparison, limit);
    if (json) {
      Json.write(toJson(comparison, failures), terminal.out());
    } else {
      terminal.out().write(toText(comparison));
    }
    terminal.out().flush();
    if (!comparison.problemDifferences().isEmpty()) {
      terminal.warn(
          "the problems differ, in " + String.join(", ", comparison.problemDifferences()));
    }
    if (!comparison.unmatched().isEmpty()) {
      terminal.warn("only one result has " + String.join(", ", comparison.unmatched()));
    }
    if (!comparison.before().describesItself() || !comparison.after().describesItself()) {
      terminal.note(
          "a result of release 0.2 names no problem or machine, so only its shape and optimum are checked");
    }
    if (Math.abs(Math.log(comparison.drift())) > Math.log(NOTED_DRIFT)) {
      terminal.note(
          "a fixed loop took "
              + Figures.rounded(comparison.drift(), 3)
              + " times as long, so the machine itself changed; the intervals allow for that");
    }
    failures.forEach(failure -> terminal.tell("sprox: " + failure));
    return failures.isEmpty() ? 0 : Main.FAILED;
  }

  private static List<String> failures(Comparison comparison, double limit) {
    List<String> failures = new ArrayList<>();
    if (comparison.pairs().size() < comparison.before().lines().size()
        || !comparison.problemDifferences().isEmpty()) {
      failures.add(
          "the results are not of the same problem and lines, so they can't pass --fail-above");
    }
    for (Comparison.Pair pair : comparison.pairs()) {
      if (pair.before().converged() && !pair.after().converged()) {
        failures.add(pair.name() + " no longer converges");
      } else if (pair.verdict() == Comparison.Verdict.SLOWER && pair.ratio() > limit) {
        failures.add(
            pair.name()
                + " takes "
                + Figures.rounded(pair.ratio(), 3)
                + " times as long, which is past --fail-above");
      }
    }
    return failures;
  }

  private static String toText(Comparison comparison) {
    List<List<String>> rows = new ArrayList<>();
    for (Comparison.Pair pair : comparison.pairs()) {
      rows.add(
          List.of(
              pair.name(),
              Figures.rounded(pair.before().time().seconds(), 3),
              Figures.rounded(pair.after().time().seconds(), 3),
              Figures.roundedOrBlank(pair.ratio(), 3),
              Double.isNaN(pair.ratio())
                  ? ""
                  : Figures.rounded(pair.low(), 3) + " to " + Figures.rounded(pair.high(), 3),
              Figures.roundedOrBlank(pair.before().epochs(), 3)
                  + " to "
                  + Figures.roundedOrBlank(pair.after().epochs(), 3),
              Figures.word(pair.verdict()).replace('-', ' ')));
    }
    Map<String, String> differences = new LinkedHashMap<>();
    comparison
        .differences()
        .forEach((key, values) -> differences.put(key, String.join(" -> ", values)));
    comparison.pairs().stream()
        .filter(pair -> !pair.before().solver().equals(pair.after().solver()))
        .forEach(
            pair ->
                differences.put(
                    pair.name(), pair.before().solver() + " -> " + pair.after().solver()));
    return new Table(
                List.of(
                    "line", "before s", "after s", "ratio", "99% interval", "epochs", "verdict"),
                rows)
            .toText()
        + (differences.isEmpty()
            ? "\nNothing else that they record differs.\n"
            : "\nThey differ in:\n" + Table.pairs(differences));
  }

  private static Map<String, Object> toJson(Comparison comparison, List<String> failures) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("lines", comparison.pairs().stream().map(CompareCommand::toJson).toList());
    json.put("unmatched", comparison.unmatched());
    json.put("differences", comparison.differences());
    json.put("same_problem", comparison.problemDifferences().isEmpty());
    json.put("machine_drift", comparison.drift());
    json.put("failures", failures);
    return json;
  }

  private static Map<String, Object> toJson(Comparison.Pair pair) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("line", pair.name());
    json.put("before_seconds", pair.before().time().seconds());
    json.put("after_seconds", pair.after().time().seconds());
    json.put("ratio", pair.ratio());
    json.put("low", pair.low());
    json.put("high", pair.high());
    json.put("verdict", pair.verdict().name().toLowerCase(Locale.ROOT));
    return json;
  }
}
