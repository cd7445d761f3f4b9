package dev.sprox.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sprox.Dataset;
import dev.sprox.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems whose optima come from other solvers, where the folder that holds them is at hand. */
class KnownOptimaTest {
  private static final Path SHARED = Path.of("../../shared");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "heart-l2", "housing-lasso", "cadata-ridge", "cadata-lasso", "cadata-ols", "three-rows",
        "above-lambda-max", "tiny-targets", "mixed-scales", "degenerate", "empty-rows", "uncentred",
        "one-positive"
      })
  void reachesTheOptimum(String name) throws IOException {
    assumeTrue(Files.isDirectory(SHARED), "there is no ../shared");
    String[] fields =
        Files.readAllLines(SHARED.resolve("problems.tsv")).stream()
            .filter(line -> line.startsWith(name + "\t"))
            .findFirst()
            .orElseThrow()
            .split("\t", -1);
    List<String> flags = List.of(fields[3].split(" ", -1));
    boolean logistic = flags.contains("logistic");
    Terms terms =
        Sample.terms(logistic, strength(flags, "--l1"), strength(flags, "--l2"), true, false);
    double optimum = Double.parseDouble(fields[4]);
    try (Dataset data = Dataset.read(SHARED.resolve("data").resolve(fields[2]))) {
      for (int partitions : new int[] {1, 5}) {
        FitSummary summary = cluster(data, logistic, partitions).fit(terms, 1e-6, 500).summary();
        assertThat(summary.status()).isEqualTo(Status.CONVERGED);
        assertThat(summary.objective() / optimum - 1)
            .isBetween(-1e-10, summary.gap().orElse(1e-6 * optimum) / optimum + 1e-10);
      }
    }
  }

  private static double strength(List<String> flags, String flag) {
    return flags.contains(flag) ? Double.parseDouble(flags.get(flags.indexOf(flag) + 1)) : 0;
  }

  private static LocalCluster cluster(Dataset data, boolean logistic, int partitions) {
    double positive = Arrays.stream(data.labels()).max().orElseThrow();
    return new LocalCluster(
        logistic,
        data.rows(),
        partitions,
        (builder, row) -> {
          int[] columns = new int[data.rowLength(row)];
          double[] values = new double[columns.length];
          data.copyRow(row, columns, values);
          double label = !logistic ? data.label(row) : data.label(row) == positive ? 1 : 0;
          builder.add(label, 1, data.columns(), columns, values);
        });
  }
}
