package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Evaluation;
import dev.sprox.Grid;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import dev.sprox.Validation;
import dev.sprox.tables.Features;
import dev.sprox.tables.Table;
import java.lang.reflect.Member;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Messages from the libraries name their settings as Java does. This spells those as flags. */
final class FlagNames {
  private static final Pattern SETTING =
      Pattern.compile(
          "\\b(Options|Problem|Grid|Loss|Solver|Dataset|Validation|Table|Features|Evaluation|Sprox)\\.([a-zA-Z]\\w*)(?:\\(([^()]*)\\))?");

  /** Those whose flag is not their own name. */
  private static final Map<String, String> RENAMED =
      Map.ofEntries(
          Map.entry("Options.timeLimit", "--max-seconds"),
          Map.entry("Options.tolerance", "--tol"),
          Map.entry("Options.memoryBudget", "--memory"),
          Map.entry("Grid.lowestRatio", "--lowest"),
          Map.entry("Grid.priorWeights", "a search of --prior-weight"),
          Map.entry("Dataset.read", "--index-base"),
          Map.entry("Dataset.readMultiLabel", "--one-vs-rest or --multi-label"),
          Map.entry("Sprox.crossValidate", "cv"),
          Map.entry("Evaluation.precisionAt", "eval --top"),
          Map.entry("Table.decimalMark", "--decimal"),
          Map.entry("Features.categories", "--text-columns"),
          Map.entry("Features.ignore", "--ignore-columns"),
          Map.entry("Features.numbers", "--number-columns"),
          Map.entry("Features.words", "--word-columns"),
          Map.entry("Features.dates", "--date-columns"),
          Map.entry("Features.hashed", "--hash-columns"),
          Map.entry("Features.weight", "--weight-column"),
          Map.entry("Features.offset", "--offset-column"),
          Map.entry("Features.exposure", "--exposure-column"),
          Map.entry("Features.event", "--event-column"),
          Map.entry("Features.fold", "--fold-column"));

  private FlagNames() {}

  static String spell(String message) {
    return SETTING
        .matcher(message)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    exists(found.group(1), found.group(2))
                        ? flag(
                            found.group(1),
                            found.group(2),
                            Objects.requireNonNullElse(found.group(3), ""))
                        : found.group()));
  }

  /** A file named Table.csv is no setting. */
  private static boolean exists(String owner, String member) {
    return Stream.of(
            Options.class,
            Problem.class,
            Grid.class,
            Loss.class,
            Solver.class,
            Dataset.class,
            Validation.class,
            Table.class,
            Features.class,
            Evaluation.class,
            Sprox.class)
        .filter(type -> type.getSimpleName().equals(owner))
        .<Member>flatMap(
            type -> Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getFields())))
        .anyMatch(found -> found.getName().equals(member));
  }

  private static String flag(String owner, String member, String argument) {
    String word = member.replaceAll("(?<=[a-z])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    String plain =
        owner.matches("Loss|Solver")
            ? "--" + owner.toLowerCase(Locale.ROOT) + " " + word
            : "--" + word;
    String flag = RENAMED.getOrDefault(owner + "." + member, plain);
    return switch (argument) {
      case "", "true" -> flag;
      case "false" -> "--no-" + word;
      case "'.'" -> flag + " point";
      case "','" -> flag + " comma";
      default -> member.equals("with") ? "--" + argument : flag + " " + argument;
    };
  }
}
