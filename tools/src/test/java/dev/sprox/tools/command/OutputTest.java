package dev.sprox.tools.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprox.tools.output.WholeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What an output's path may be besides a plain file. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class OutputTest extends Cli {
  /** Writes each of its arguments into the file that it names. */
  static final class Child {
    public static void main(String[] files) {
      for (String file : files) {
        WholeFile.write(Path.of(file), out -> out.write(file + "\n"));
      }
    }
  }

  @Test
  void descriptorsAndPipesAreWrittenThrough() throws Exception {
    String script =
        """
        set -e
        echo old | tee log >third
        mkfifo fifo
        ln -s /dev/stdout link
        timeout 100 cat fifo >piped &
        { echo before >&2
          "$@" /dev/stdout link /dev/stderr /dev/fd/3 fifo
          echo after >&2
        } >>log 2>shared 3>>third
        wait
        test -p fifo
        """;
    ProcessBuilder shell =
        new ProcessBuilder(
            "sh",
            "-c",
            script,
            "sh",
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            Child.class.getName());
    shell.environment().keySet().removeIf(name -> name.matches("(JAVA_TOOL|JDK_JAVA)_OPTIONS"));
    assertThat(shell.directory(folder.toFile()).start().waitFor()).isZero();
    assertThat(folder.resolve("log")).hasContent("old\n/dev/stdout\nlink");
    assertThat(folder.resolve("shared")).hasContent("before\n/dev/stderr\nafter");
    assertThat(folder.resolve("third")).hasContent("old\n/dev/fd/3");
    assertThat(folder.resolve("piped")).hasContent("fifo");
  }

  @Test
  void aReplacedOutputKeepsItsLinkModeAndOwner() throws IOException {
    Path data = file("1 1:1\n-1 1:-1\n");
    Path model = train(data, "--l2 1");
    Path target = newPath();
    Path link = Files.createSymbolicLink(newPath(), target.getFileName());
    sprox("predict", model, data, "--output", link).ok();
    Files.writeString(target, "old");
    Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rw-r-----"));
    if (Files.getAttribute(target, "unix:uid").equals(0)) {
      Files.setAttribute(target, "unix:uid", 4321);
      Files.setAttribute(target, "unix:gid", 4322);
    }
    var before = Files.readAttributes(target, "unix:uid,gid,mode");
    sprox("predict", model, data, "--output", link).ok();
    assertThat(link).isSymbolicLink();
    assertThat(target).hasContent("1\n-1");
    assertThat(Files.readAttributes(target, "unix:uid,gid,mode")).isEqualTo(before);
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).hasSize(4);
    }
  }
}
