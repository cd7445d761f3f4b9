package dev.sprox.tools.command;

import java.io.IOException;

/** A command whose flags are parsed. */
interface Action {
  /** Returns the exit code. */
  int run(Terminal terminal) throws IOException;
}
