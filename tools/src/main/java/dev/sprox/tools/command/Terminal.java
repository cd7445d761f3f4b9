package dev.sprox.tools.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprox.tools.input.InputOptions;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.output.WholeFile;
import dev.sprox.tools.report.Page;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The three standard streams. Results go to {@link #out}, and everything else to the third. */
final class Terminal {
  private static final String CLEAR_LINE = "\r\033[K";

  private final InputStream in;
  private final Writer out;
  private final PrintStream err;
  private final boolean interactive;
  private boolean outputIsSeen;
  private boolean statusShown;
  private final Interrupt interrupt = new Interrupt();
  private Supplier<String> memoryAdvice = () -> "";
  private final List<String> remarks = new ArrayList<>();

  Terminal(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
    this.in = in;
    this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
    this.err = new PrintStream(err, true, UTF_8);
    this.interactive = interactive;
  }

  static Terminal ofProcess() {
    Terminal terminal =
        new Terminal(
            System.in,
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            !"dumb".equals(System.getenv("TERM")) && isTerminal(2));
    return terminal.seen(isTerminal(1));
  }

  /** Says whether standard output goes to a person, and not to a program. */
  Terminal seen(boolean byPerson) {
    outputIsSeen = byPerson;
    return this;
  }

  boolean outputIsSeen() {
    return outputIsSeen;
  }

  /** Java can only say whether input and output both are a terminal, so Linux is asked first. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException _) {
      return System.console() != null && System.console().isTerminal();
    }
  }

  Writer out() {
    return out;
  }

  /** Writes to the file, whole or not at all, or to standard output if there is none. */
  void write(@Nullable Path file, WholeFile.Content content) throws IOException {
    if (file == null) {
      content.writeTo(out);
    } else {
      WholeFile.write(file, content);
    }
  }

  Interrupt interrupt() {
    return interrupt;
  }

  /** What to add if the memory budget turns out too small. */
  void adviseOnMemory(Supplier<String> advice) {
    memoryAdvice = advice;
  }

  String memoryAdvice() {
    return memoryAdvice.get();
  }

  boolean isInteractive() {
    return interactive;
  }

  /** A table may be read twice, and each note is told once. */
  Inputs inputs(InputOptions flags) {
    Set<String> told = ConcurrentHashMap.newKeySet();
    return new Inputs(
        flags,
        in,
        message -> {
          if (told.add(message)) {
            note(message);
          }
        },
        false);
  }

  void note(String message) {
    remark("note: " + FlagNames.spell(message));
  }

  void warn(String message) {
    remark("warning: " + FlagNames.spell(message));
  }

  private synchronized void remark(String line) {
    remarks.add(line);
    tell(line);
  }

  /** A report that starts with the notes and warnings so far. */
  synchronized Page page(String title) {
    Page page = new Page(title, this::note);
    remarks.forEach(page::warning);
    return page;
  }

  synchronized void tell(String line) {
    clearStatus();
    err.println(line);
  }

  /** Shows a line that the next one replaces. It is cut at the screen's edge, not wrapped. */
  synchronized void status(String line) {
    err.print(CLEAR_LINE + "\033[?7l" + line + "\033[?7h");
    statusShown = true;
  }

  synchronized void clearStatus() {
    if (statusShown) {
      err.print(CLEAR_LINE);
      statusShown = false;
    }
  }
}
