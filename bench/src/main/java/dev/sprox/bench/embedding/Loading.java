package dev.sprox.bench.embedding;

import dev.sprox.Dataset;
import dev.sprox.tools.timing.PeakMemory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Loads a file in this fresh JVM, and then five times more: {@code embedding.Loading FILE}. */
public final class Loading {
  private Loading() {}

  public static void main(String[] arguments) throws IOException {
    Path file = Path.of(arguments[0]);
    long peakBefore = PeakMemory.bytes().orElseThrow();
    double first = secondsToLoad(file);
    long peak = PeakMemory.bytes().orElseThrow() - peakBefore;
    double[] later = new double[5];
    Arrays.setAll(later, _ -> secondsToLoad(file));
    Arrays.sort(later);
    double megabytes = (double) Files.size(file) / 1e6;
    System.out.printf(
        "%s: first %.3f s (%.0f MB/s), then %.3f s (%.0f MB/s); peak memory rose by %d MB%n",
        file.getFileName(),
        first,
        megabytes / first,
        later[2],
        megabytes / later[2],
        peak / 1_000_000);
  }

  private static double secondsToLoad(Path file) {
    long began = System.nanoTime();
    try (var _ = Dataset.read(file)) {
      return (double) (System.nanoTime() - began) / 1e9;
    }
  }
}
