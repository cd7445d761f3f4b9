package dev.sprox.tools.command;

import dev.sprox.SproxException;
import dev.sprox.Status;
import dev.sprox.StoppedException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** The command line. */
public final class Main {
  static final int FAILED = 1;
  static final int BAD_USAGE = 2;
  static final int INTERRUPTED = 130;

  private Main() {}

  public static void main(String[] arguments) {
    // Keeps picocli from searching for classes that no flag uses, which would slow every start.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time|net)\\..*");
    System.setProperty("picocli.disable.closures", "true");
    String rehearsal = System.getProperty(Rehearsal.PROPERTY);
    if (rehearsal != null) {
      Rehearsal.run(Path.of(rehearsal));
    }
    runAndExit(arguments, Terminal.ofProcess());
  }

  static void runAndExit(String[] arguments, Terminal terminal) {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> terminal.interrupt().request(terminal), "sprox-interrupt"));
    int code;
    try {
      code = run(arguments, terminal);
    } finally {
      terminal.interrupt().finish();
    }
    System.exit(code);
  }

  /** Returns the exit code. */
  static int run(String[] arguments, Terminal terminal) {
    try {
      try {
        return dispatch(arguments, terminal);
      } finally {
        terminal.out().flush();
      }
    } catch (ParameterException e) {
      return fail(terminal, UsageErrors.explain(e), BAD_USAGE);
    } catch (IllegalArgumentException e) {
      return fail(terminal, String.valueOf(e.getMessage()), BAD_USAGE, e);
    } catch (StoppedException e) {
      return fail(
          terminal,
          e.getMessage() + "; nothing was saved",
          e.status() == Status.CANCELLED ? INTERRUPTED : FAILED,
          e);
    } catch (SproxException e) {
      String message = String.valueOf(e.getMessage());
      String origin = " (the budget is what the machine or its container has free, or --memory)";
      return fail(
          terminal,
          message + (message.contains("memory budget") ? origin + terminal.memoryAdvice() : ""),
          FAILED,
          e);
    } catch (IOException | UncheckedIOException e) {
      boolean readerLeft = String.valueOf(e.getMessage()).contains("Broken pipe");
      return readerLeft
          ? 0
          : fail(terminal, "cannot write the output: " + e.getMessage(), FAILED, e);
    } catch (OutOfMemoryError e) {
      return fail(
          terminal,
          "out of memory (" + e.getMessage() + "); SPROX_JAVA_OPTS=-Xmx16g allows a larger heap",
          FAILED,
          e);
    } catch (InternalError e) {
      return fail(
          terminal,
          "a mapped file was cut short or failed while it was in use (" + e.getMessage() + ")",
          FAILED,
          e);
    } catch (RuntimeException | LinkageError e) {
      return fail(terminal, "internal error: " + e + "; SPROX_DEBUG=1 shows where", FAILED, e);
    }
  }

  private static int dispatch(String[] arguments, Terminal terminal) throws IOException {
    String name = arguments.length == 0 ? "" : arguments[0];
    if (name.equals("--version") || name.equals("-V")) {
      terminal.out().write("sprox " + version() + "\n");
      return 0;
    } else if (name.isEmpty()) {
      terminal.tell(Commands.all().getUsageMessage().stripTrailing());
      return BAD_USAGE;
    } else if (name.equals("--help") || name.equals("-h") || name.equals("help")) {
      terminal
          .out()
          .write(
              arguments.length > 1
                  ? Commands.help(Commands.named(arguments[1]))
                  : Commands.all().getUsageMessage());
      return 0;
    }
    CommandLine command = Commands.named(name);
    if (command
        .parseArgs(Arrays.copyOfRange(arguments, 1, arguments.length))
        .isUsageHelpRequested()) {
      terminal.out().write(Commands.help(command));
      return 0;
    }
    RepeatedFlags.warnings(command).forEach(terminal::warn);
    return command.<Action>getCommand().run(terminal);
  }

  static String version() {
    return Objects.requireNonNullElse(
        Main.class.getPackage().getImplementationVersion(), "unknown");
  }

  private static int fail(Terminal terminal, String message, int code, Throwable cause) {
    if (System.getenv("SPROX_DEBUG") != null) {
      StringWriter trace = new StringWriter();
      cause.printStackTrace(new PrintWriter(trace));
      terminal.tell(trace.toString());
    }
    return fail(terminal, message, code);
  }

  private static int fail(Terminal terminal, String message, int code) {
    terminal.tell("sprox: " + FlagNames.spell(message));
    return code;
  }
}
