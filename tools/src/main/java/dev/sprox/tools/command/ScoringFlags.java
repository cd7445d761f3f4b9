package dev.sprox.tools.command;

import dev.sprox.tools.input.InputOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of the commands that apply a model. */
final class ScoringFlags {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A sprox or LIBLINEAR model.")
  String model = "";

  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description = "A data file, - for standard input, or 'example' for built-in rows.")
  String data = "";

  @Option(
      names = "--offsets",
      paramLabel = "FILE",
      description = "A number added to each row's margin, as in training.")
  @Nullable String offsets;

  @Mixin InputOptions input = new InputOptions();
}
