package dev.sprox.bench.embedding;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/** Samples what this JVM holds, and tells whether that stays level. */
final class Resources {
  private static final long MEGABYTE = 1 << 20;

  /** The heap is what survives a full collection. The resident size is 0 outside Linux. */
  private record Sample(long heap, long resident, long threads, long files) {}

  private final List<Sample> samples = new ArrayList<>();

  void sample(double seconds) throws IOException {
    System.gc();
    MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
    long files =
        ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
            ? unix.getOpenFileDescriptorCount()
            : 0;
    int threads = ManagementFactory.getThreadMXBean().getThreadCount();
    Sample sample = new Sample(heap.getUsed() / MEGABYTE, residentMegabytes(), threads, files);
    samples.add(sample);
    System.out.printf(
        "%5.0f s: heap %4d MB, resident %5d MB, %d threads, %d open files%n",
        seconds, sample.heap(), sample.resident(), threads, files);
  }

  private static long residentMegabytes() throws IOException {
    Path status = Path.of("/proc/self/status");
    for (String line : Files.exists(status) ? Files.readAllLines(status) : List.<String>of()) {
      if (line.startsWith("VmRSS:")) {
        return Long.parseLong(line.replaceAll("\\D", "")) >> 10;
      }
    }
    return 0;
  }

  /** The slack covers the model in service, and the code and arenas that the compiler adds. */
  void requireLevel() {
    requireLevel("the heap in MB", Sample::heap, 16);
    requireLevel("the resident size in MB", Sample::resident, 64);
    requireLevel("the number of threads", Sample::threads, 0);
    requireLevel("the number of open files", Sample::files, 0);
    System.out.println("memory, threads and open files are level");
  }

  /** The last quarter's least against the second quarter's most. The first is the warm-up. */
  private void requireLevel(String name, ToLongFunction<Sample> measure, long slack) {
    int quarter = samples.size() / 4;
    long early =
        samples.subList(quarter, 2 * quarter).stream().mapToLong(measure).max().orElseThrow();
    long late =
        samples.subList(3 * quarter, samples.size()).stream()
            .mapToLong(measure)
            .min()
            .orElseThrow();
    if (late > early + slack) {
      throw new IllegalStateException(name + " grew from " + early + " to " + late);
    }
  }
}
