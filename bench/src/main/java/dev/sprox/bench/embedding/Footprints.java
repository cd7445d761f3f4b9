package dev.sprox.bench.embedding;

import dev.sprox.Model;
import dev.sprox.Sprox;
import dev.sprox.tools.command.ParsedJob;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.openjdk.jol.info.GraphStats;

/**
 * The heap that a dataset and its model hold, by JOL, beside the bytes off the heap: {@code
 * embedding.Footprints FILE [FLAGS OF TRAIN]}.
 */
public final class Footprints {
  private Footprints() {}

  public static void main(String[] arguments) throws IOException {
    System.setProperty("jol.skipDynamicAttach", "true");
    System.setProperty("jol.skipHotspotSAAttach", "true");
    System.setProperty("jol.magicFieldOffset", "true");
    List<String> words =
        List.of(arguments.length > 0 ? arguments : new String[] {"example", "--l1 1e-5"});
    try (ParsedJob job =
        new ParsedJob(words.getFirst(), String.join(" ", words.subList(1, words.size())))) {
      Model model = Sprox.solve(job.problem(), job.options()).model();
      System.out.printf("%15s %15s%n", "heap bytes", "off the heap");
      report(job.data(), job.data().bytes(), job.data().toString());
      report(model, 0, model + " that uses " + model.usedColumns().length);
      report(model.toFloats(), 0, "the same in floats");
    }
  }

  private static void report(Object root, long offHeap, String name) {
    System.out.printf(
        Locale.ROOT,
        "%,15d %,15d  %s%n",
        GraphStats.parseInstance(root).totalSize(),
        offHeap,
        name);
  }
}
