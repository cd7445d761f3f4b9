package dev.sprox.tools.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.training.Result;
import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Signals need a process of their own. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class InterruptTest extends Cli {
  /**
   * Runs the command line with the progress bar on, which tells the test when solving has begun.
   */
  static final class Child {
    public static void main(String[] arguments) {
      Main.runAndExit(arguments, new Terminal(System.in, System.out, System.err, true));
    }
  }

  @Test
  void ctrlCSavesTheBestModelAndExitsWith130() throws Exception {
    Path data = file(Sample.binary(500, 40, 1).libsvm());
    Path model = newPath();
    // A shell's background jobs ignore SIGINT, and their children would inherit that.
    String[] command =
        words(
            "env --default-signal=INT",
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-cp",
            Path.of(System.getProperty("java.class.path")),
            Child.class.getName(),
            "train --json --l2 1e-9 --tol 0 --threads 1 --solver proxasaga --set step=1e-6 --max-seconds 100",
            data,
            "--model",
            model);
    Process child = new ProcessBuilder(command).start();
    try (BufferedReader progress = child.errorReader(UTF_8)) {
      assertThat(progress.lines().anyMatch(line -> line.contains("epoch"))).isTrue();
      assertThat(new ProcessBuilder("sh", "-c", "kill -INT " + child.pid()).start().waitFor())
          .isZero();
      Result result = new Result(0, new String(child.getInputStream().readAllBytes(), UTF_8), "");
      assertThat(child.waitFor()).isEqualTo(130);
      assertThat(result.json()).containsEntry("status", "cancelled");
      assertThat(sprox("eval --json", model, data).number("log_loss"))
          .isCloseTo(result.number("objective"), within(1e-6));
    } finally {
      child.destroyForcibly();
    }
  }

  @Test
  void ctrlCBeforeAnyResultSaysThatNothingWasSaved() throws Exception {
    Path data = file(Sample.binary(500, 40, 1).libsvm());
    for (String job :
        List.of(
            "path --lambdas 1e-9 --tol 0 --solver proxasaga --set step=1e-6 --max-seconds 100 "
                + data
                + " --model",
            "convert -")) {
      Path output = Files.createDirectory(newPath());
      Process child =
          new ProcessBuilder(
                  words(
                      "env --default-signal=INT",
                      Path.of(System.getProperty("java.home"), "bin", "java"),
                      "-cp",
                      Path.of(System.getProperty("java.class.path")),
                      Child.class.getName(),
                      job,
                      output.resolve("saved")))
              .start();
      try (BufferedReader progress = child.errorReader(UTF_8)) {
        assertThat(
                progress
                    .lines()
                    .anyMatch(line -> line.contains("solving") || line.contains("converting")))
            .isTrue();
        new ProcessBuilder("sh", "-c", "kill -INT " + child.pid()).start().waitFor();
        assertThat(progress.lines()).anyMatch(line -> line.contains("nothing was saved"));
        assertThat(child.waitFor()).isEqualTo(130);
        assertThat(output).isEmptyDirectory();
      } finally {
        child.destroyForcibly();
      }
    }
  }
}
