package dev.sprox.tools.command;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Messages from the libraries name their settings as Java does. This spells those as flags. */
final class FlagNames {
  private static final Pattern SETTING =
      Pattern.compile(
          "\\b((?:Options|Problem|Grid|Loss|Solver|Dataset|Validation)\\.[a-zA-Z]\\w*)(?:\\(([^()]*)\\))?");

  /** Those whose flag is not their own name. */
  private static final Map<String, String> RENAMED =
      Map.ofEntries(
          Map.entry("Options.timeLimit", "--max-seconds"),
          Map.entry("Options.tolerance", "--tol"),
          Map.entry("Grid.lowestRatio", "--lowest"),
          Map.entry("Grid.priorWeights", "a search of --prior-weight"),
          Map.entry("Dataset.read", "--index-base"),
          Map.entry("Dataset.readMultiLabel", "--one-vs-rest or --multi-label"));

  private FlagNames() {}

  static String spell(String message) {
    return SETTING
        .matcher(message)
        .replaceAll(found -> Matcher.quoteReplacement(flag(found.group(1), found.group(2))));
  }

  private static String flag(String setting, @Nullable String argument) {
    String[] parts = setting.split("\\.", 2);
    String word = parts[1].replaceAll("(?<=[a-z])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    String plain =
        parts[0].matches("Loss|Solver")
            ? "--" + parts[0].toLowerCase(Locale.ROOT) + " " + word
            : "--" + word;
    return RENAMED.getOrDefault(setting, plain)
        + (argument == null || argument.isEmpty() ? "" : " " + argument);
  }
}
