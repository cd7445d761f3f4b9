package dev.sprox.tools.command;

import dev.sprox.Solver;
import dev.sprox.tables.text.Spelling;
import dev.sprox.tools.input.FeatureOptions;
import dev.sprox.tools.input.InputOptions;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** The list of commands. A run builds only the one that it needs. */
final class Commands {
  private static final List<String> NAMES =
      List.of(
          "fit",
          "train",
          "path",
          "cv",
          "predict",
          "eval",
          "weights",
          "info",
          "convert",
          "bench",
          "compare",
          "completion");
  private static final int HELP_WIDTH = 80;

  private Commands() {}

  static CommandLine named(String name) {
    Action action =
        switch (name) {
          case "fit" -> new FitCommand();
          case "train" -> new TrainCommand();
          case "path" -> new PathCommand();
          case "cv" -> new CvCommand();
          case "predict" -> new PredictCommand();
          case "eval" -> new EvalCommand();
          case "weights" -> new WeightsCommand();
          case "info" -> new InfoCommand();
          case "convert" -> new ConvertCommand();
          case "bench" -> new BenchCommand();
          case "compare" -> new CompareCommand();
          case "completion" -> new CompletionCommand();
          default -> {
            String suggestion = Spelling.suggest(name, NAMES);
            throw new IllegalArgumentException(
                "there is no command '"
                    + name
                    + "'"
                    + (suggestion.isEmpty()
                        ? "; the commands are " + String.join(", ", NAMES)
                        : suggestion));
          }
        };
    CommandLine command =
        new CommandLine(action)
            .setExpandAtFiles(false)
            .setOverwrittenOptionsAllowed(true)
            .setCaseInsensitiveEnumValuesAllowed(true);
    ProblemFlags.addLossParameters(command.getCommandSpec());
    Converters.register(command);
    CommandSpec spec = command.getCommandSpec().name("sprox " + name);
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
    spec.usageMessage()
        .width(HELP_WIDTH)
        .longOptionsMaxWidth(26)
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .footerHeading("%nExamples:%n")
        .parameterListHeading("%n")
        .optionListHeading("%n");
    return command;
  }

  static CommandLine all() {
    CommandSpec root = CommandSpec.create().name("sprox").mixinStandardHelpOptions(true);
    for (String name : NAMES) {
      CommandLine command = named(name);
      command.getCommandSpec().name(name);
      root.addSubcommand(name, command);
    }
    root.usageMessage()
        .width(HELP_WIDTH)
        .customSynopsis("sprox COMMAND [ARGUMENTS]")
        .description("Fits sparse linear models, and proves how close each is to the optimum.")
        .commandListHeading("%nCommands:%n")
        .footerHeading("%nExamples:%n")
        .footer(
            "  sprox fit churn.csv --label churned --model churn.sprox",
            "  sprox train example --l1 1e-5 --l2 1e-5 --model example.sprox",
            "  sprox eval example.sprox example",
            "  sprox train --help");
    return new CommandLine(root);
  }

  /** A command's help, with the solvers' settings if it takes them. */
  static String help(CommandLine command) {
    command
        .getHelpSectionMap()
        .put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, Commands::optionsBySection);
    StringBuilder help = new StringBuilder(command.getUsageMessage());
    for (Solver solver :
        command.getCommandSpec().findOption("--set") == null ? new Solver[0] : Solver.values()) {
      if (!solver.settings().isEmpty()) {
        help.append("\nSettings of --solver " + solver.id() + ":\n");
        help.append(command.getHelp().createTextTable(new TreeMap<>(solver.settings())));
      }
    }
    return help.toString();
  }

  private static String optionsBySection(CommandLine.Help help) {
    Map<String, List<OptionSpec>> sections =
        new TreeMap<>(
            Comparator.comparing(List.of("", "Problem", "Run", "Table columns", "Input")::indexOf));
    for (OptionSpec option : help.commandSpec().options()) {
      Class<?> owner =
          option.userObject() instanceof Member field
              ? field.getDeclaringClass()
              : option.userObject() instanceof ProblemFlags ? ProblemFlags.class : Object.class;
      String section =
          owner == ProblemFlags.class
              ? "Problem"
              : owner == RunFlags.class
                  ? "Run"
                  : owner == InputOptions.class
                      ? "Input"
                      : owner == FeatureOptions.class ? "Table columns" : "";
      sections.computeIfAbsent(section, _ -> new ArrayList<>()).add(option);
    }
    StringBuilder text = new StringBuilder();
    sections.forEach(
        (section, options) ->
            text.append(section.isEmpty() ? "" : "\n" + section + ":\n")
                .append(help.optionListExcludingGroups(options)));
    return text.toString();
  }
}
