package dev.sprox.tools.timing;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;

/** The most memory that this process has had resident. */
public final class PeakMemory {
  private PeakMemory() {}

  /** Empty elsewhere than on Linux. */
  public static OptionalLong bytes() {
    try {
      return Files.readAllLines(Path.of("/proc/self/status"), StandardCharsets.ISO_8859_1).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
          .findAny();
    } catch (IOException _) {
      return OptionalLong.empty();
    }
  }
}
