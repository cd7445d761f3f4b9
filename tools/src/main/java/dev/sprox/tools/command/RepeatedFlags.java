package dev.sprox.tools.command;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** A later flag overrides an earlier one, as scripts expect. This says what was overridden. */
final class RepeatedFlags {
  private RepeatedFlags() {}

  static List<String> warnings(CommandLine command) {
    boolean races = command.getCommand() instanceof BenchCommand;
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (OptionSpec option : command.getParseResult().matchedOptionsSet()) {
      String flag = option.longestName();
      boolean keepsAll = flag.matches("--solver|--set") ? races : option.isMultiValue();
      for (String value : keepsAll ? List.<String>of() : option.originalStringValues()) {
        String key = flag.equals("--set") ? flag + " " + value.split("=", 2)[0] : flag;
        values.computeIfAbsent(key, _ -> new ArrayList<>()).add(value);
      }
    }
    List<String> warnings = new ArrayList<>();
    values.forEach(
        (flag, given) -> {
          List<String> lost =
              given.stream().filter(value -> !value.equals(given.getLast())).distinct().toList();
          if (!lost.isEmpty()) {
            warnings.add(
                flag
                    + " is repeated: "
                    + given.getLast()
                    + " is used, and not "
                    + String.join(" or ", lost));
          }
        });
    return warnings;
  }
}
