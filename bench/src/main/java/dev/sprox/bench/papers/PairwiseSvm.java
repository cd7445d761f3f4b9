package dev.sprox.bench.papers;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;

/** Figure 3 of the pairwise paper: an SVM with C = 1, to 99.99% of the dual's decrease. */
final class PairwiseSvm {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private PairwiseSvm() {}

  static void run(Experiment experiment) {
    try (Dataset data = experiment.data(PairwiseSvm::census)) {
      Problem problem = Problem.of(data, Loss.hinge()).l2(1.0 / data.rows());
      Options pairwise = Options.defaults().solver(Solver.PAIRWISE);
      double goal = 0.9999 * Sprox.solve(problem, pairwise.tolerance(1e-7)).objective();
      Options random = pairwise.setting("pairs", "random");
      Sprox.solve(problem, random.maxEpochs(50)); // Warms up.
      List<List<String>> table =
          new ArrayList<>(List.of(List.of("pairs", "threads", "epochs", "seconds")));
      for (int threads = 1; threads <= Runtime.getRuntime().availableProcessors(); threads *= 2) {
        table.add(row("random", threads, problem, random, goal));
      }
      table.add(row("active", 1, problem, pairwise, goal));
      experiment.table("pairwise-svm", table);
    }
  }

  private static List<String> row(
      String name, int threads, Problem problem, Options options, double goal) {
    AtomicBoolean reached = new AtomicBoolean();
    Fit fit =
        Sprox.solve(
            problem,
            options
                .threads(threads)
                .tolerance(1e-7)
                .timeLimit(PATIENCE)
                .cancelWhen(reached::get)
                .listener(p -> reached.set(p.objective() - p.gap().orElseThrow() >= goal)));
    return List.of(
        name,
        Integer.toString(threads),
        String.format(Locale.ROOT, "%.0f", fit.epochs()),
        String.format(
            Locale.ROOT, "%s%.2f", reached.get() ? "" : "over ", fit.elapsed().toNanos() / 1e9));
  }

  /** The shape of a7a: 14 attributes, one-hot, with skewed levels and noisy labels. */
  private static Dataset census() {
    int attributes = 14;
    int levels = 9;
    SplittableRandom random = new SplittableRandom(1);
    double[] effects = random.doubles((long) attributes * levels, -1, 1).toArray();
    double[] ones = new double[attributes];
    Arrays.fill(ones, 1);
    int[] columns = new int[attributes];
    try (Dataset.Builder builder = Dataset.builder()) {
      for (int row = 0; row < 16_100; row++) {
        Arrays.setAll(columns, a -> a * levels + (int) (levels * Math.pow(random.nextDouble(), 3)));
        double margin = Arrays.stream(columns).mapToDouble(j -> effects[j]).sum();
        builder.add(margin + 1.5 * random.nextGaussian() > 0 ? 1 : -1, columns, ones, attributes);
      }
      return builder.build();
    }
  }
}
