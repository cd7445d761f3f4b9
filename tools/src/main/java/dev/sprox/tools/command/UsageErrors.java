package dev.sprox.tools.command;

import dev.sprox.tables.text.Spelling;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says what is wrong with a command line, and what was probably meant. */
final class UsageErrors {
  /** Other tools' names for our flags. */
  private static final Map<String, String> ELSEWHERE =
      Map.of(
          "-c",
          "--cost",
          "-C",
          "--cost",
          "-s",
          "--loss",
          "-e",
          "--tol",
          "-b",
          "--probabilities",
          "--tolerance",
          "--tol",
          "--lambda",
          "--l1",
          "--max-iter",
          "--max-epochs",
          "--weights",
          "--row-weights",
          "--delimiter",
          "--separator");

  private UsageErrors() {}

  static String explain(ParameterException error) {
    String message = String.valueOf(error.getMessage());
    CommandLine command = error.getCommandLine();
    if (error instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().getFirst();
      message =
          word.startsWith("-")
              ? unknownFlag(word.split("=", -1)[0], command.getCommandSpec().optionsMap().keySet())
              : extraWord(word, command);
    }
    return Character.toLowerCase(message.charAt(0))
        + message.substring(1)
        + "\nTry '"
        + command.getCommandName()
        + " --help'.";
  }

  private static String unknownFlag(String flag, Set<String> flags) {
    String ours = ELSEWHERE.getOrDefault(flag, "");
    return "there is no flag "
        + flag
        + (flags.contains(ours) ? "; did you mean " + ours + "?" : Spelling.suggest(flag, flags));
  }

  private static String extraWord(String word, CommandLine command) {
    String flag = command.getCommandSpec().findOption("--model") != null ? "--model" : "--output";
    boolean writes = command.getCommandSpec().findOption(flag) != null;
    return "'"
        + word
        + "' is one argument too many"
        + (writes ? "; a file to write goes after " + flag : "");
  }
}
