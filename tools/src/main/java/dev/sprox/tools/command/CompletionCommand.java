package dev.sprox.tools.command;

import java.io.IOException;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    description = "Print the completion script for bash and zsh.",
    footer = "  source <(sprox completion)")
final class CompletionCommand implements Action {
  @Override
  public int run(Terminal terminal) throws IOException {
    terminal.out().write(AutoComplete.bash("sprox", Commands.all()));
    return 0;
  }
}
