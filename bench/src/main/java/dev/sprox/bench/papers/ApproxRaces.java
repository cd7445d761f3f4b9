package dev.sprox.bench.papers;

import static dev.sprox.bench.papers.Trace.EPOCHS;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Progress;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import dev.sprox.bench.Workload;
import dev.sprox.tools.report.Chart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Sections 6.2 to 6.4 of the APPROX paper: the method against itself without momentum. */
final class ApproxRaces {
  private static final Options DEFAULT = Options.defaults().threads(1).solver(Solver.APPROX);

  /** Blocks drawn with replacement, none left out, and no restarts. */
  private static final Options PRINTED = plain(Solver.APPROX).setting("restart", "never");

  private ApproxRaces() {}

  private static Options plain(Solver solver) {
    return DEFAULT.solver(solver).setting("tau", "1").setting("working-set", "off");
  }

  /** Table 5: ‖Ax − b‖₁ + ‖x‖₁, smoothed for an error of 0.1. Errors are on that scale. */
  static void absolute(Experiment experiment) {
    try (Dataset data = experiment.data(ApproxRaces::molecules)) {
      int rows = data.rows();
      Problem problem = Problem.of(data, Loss.absolute()).l1(1.0 / rows).intercept(false);
      double optimum = Sprox.solve(problem, DEFAULT.tolerance(1e-5).maxEpochs(3000)).objective();
      ToDoubleFunction<Progress> error = point -> rows * (point.objective() - optimum);
      String width = Double.toString(0.1 / rows);
      List<Trace> traces =
          List.of(
              Trace.of(
                  "APPROX, as printed",
                  problem,
                  PRINTED.setting("smoothing", width).maxEpochs(2000),
                  error,
                  0.1),
              Trace.of(
                  "SPCDM, as printed",
                  problem,
                  plain(Solver.PCDM).setting("smoothing", width).maxEpochs(2000),
                  error,
                  0.1),
              Trace.of("APPROX", problem, DEFAULT.maxEpochs(2000), error, 0.1));
      report(
          experiment,
          "approx-absolute",
          "l1-regularised l1 regression",
          "F - F*",
          traces,
          102.4,
          25.6,
          6.4,
          1.6,
          0.4,
          0.1);
    }
  }

  /** Figure 2: ‖Ax − b‖²/2 + ‖x‖₁. */
  static void lasso(Experiment experiment) {
    try (Dataset data = experiment.data(() -> Workload.CLICKS.dataset(10_000))) {
      Problem problem = Problem.squared(data).l1(1.0 / data.rows()).intercept(false);
      double optimum = Sprox.solve(problem, DEFAULT.tolerance(1e-6).maxEpochs(500)).objective();
      ToDoubleFunction<Progress> error = point -> point.objective() / optimum - 1;
      List<Trace> traces =
          List.of(
              Trace.of("APPROX, as printed", problem, PRINTED.maxEpochs(200), error, 1e-6),
              Trace.of("PCDM, as printed", problem, plain(Solver.PCDM).maxEpochs(200), error, 1e-6),
              Trace.of("APPROX", problem, DEFAULT.maxEpochs(200), error, 1e-6));
      report(
          experiment,
          "approx-lasso",
          "Lasso",
          "(F - F*) / F*",
          traces,
          1e-1,
          1e-2,
          1e-3,
          1e-4,
          1e-5);
    }
  }

  /** Table 6: the dual of a support vector machine with no bias, and l2 = 1/rows. */
  static void svm(Experiment experiment) {
    try (Dataset data = experiment.data(() -> Workload.CLICKS.dataset(10_000))) {
      Problem problem = Problem.of(data, Loss.hinge()).l2(1.0 / data.rows()).intercept(false);
      ToDoubleFunction<Progress> gap = point -> point.gap().orElse(Double.POSITIVE_INFINITY);
      List<Trace> traces =
          List.of(
              Trace.of("APPROX, as printed", problem, PRINTED.maxEpochs(500), gap, 1e-4),
              Trace.of("SDCA, as printed", problem, plain(Solver.SDCA).maxEpochs(500), gap, 1e-4),
              Trace.of("APPROX", problem, DEFAULT.maxEpochs(500), gap, 1e-4),
              Trace.of("SDCA", problem, DEFAULT.solver(Solver.SDCA).maxEpochs(500), gap, 1e-4));
      report(
          experiment,
          "approx-svm",
          "Dual of a support vector machine",
          "duality gap",
          traces,
          0.0256,
          0.0064,
          0.0016,
          0.0004,
          0.0001);
    }
  }

  private static void report(
      Experiment experiment,
      String name,
      String title,
      String measure,
      List<Trace> traces,
      double... levels) {
    List<String> header = new ArrayList<>(List.of("epochs until " + measure + " is"));
    Arrays.stream(levels).mapToObj(Double::toString).forEach(header::add);
    List<List<String>> table = new ArrayList<>(List.of(header));
    for (Trace trace : traces) {
      List<String> row = new ArrayList<>(List.of(trace.name()));
      Arrays.stream(levels).mapToObj(level -> trace.describe(EPOCHS, level, 1)).forEach(row::add);
      table.add(row);
    }
    experiment.table(name, table);
    Chart chart = new Chart(title, "epochs", measure).logX().logY();
    experiment.plot(name, chart, traces.stream().map(trace -> trace.curve(EPOCHS)).toList());
  }

  /** Dorothea at half size: 400 rows of ones in 50,000 columns, under 1% full, a tenth positive. */
  private static Dataset molecules() {
    int columns = 50_000;
    SplittableRandom random = new SplittableRandom(1);
    double[] shares =
        random.doubles(columns).map(draw -> 0.003 / Math.pow(draw + 1e-4, 0.7)).toArray();
    double[] ones = new double[columns];
    Arrays.fill(ones, 1);
    try (Dataset.Builder builder = Dataset.builder().columns(columns)) {
      for (int row = 0; row < 400; row++) {
        int[] present =
            IntStream.range(0, columns)
                .filter(j -> random.nextDouble() < Math.min(0.2, shares[j]))
                .toArray();
        builder.add(random.nextInt(10) == 0 ? 1 : -1, present, ones, present.length);
      }
      return builder.build();
    }
  }
}
