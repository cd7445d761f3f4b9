package dev.sprox.bench.papers;

import static dev.sprox.bench.papers.Trace.EPOCHS;
import static dev.sprox.bench.papers.Trace.SECONDS;

import dev.sprox.Dataset;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import dev.sprox.bench.Workload;
import dev.sprox.tools.report.Chart;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Figure 1 of the ProxASAGA paper: elastic-net logistic regression, to an error of 1e-10. */
final class SagaRace {
  private static final double GOAL = 1e-10;
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private SagaRace() {}

  static void run(Experiment experiment, Workload workload, int rows) {
    try (Dataset data = experiment.data(() -> workload.dataset(rows))) {
      int[] counts = columnCounts(data);
      long present = Arrays.stream(counts).filter(count -> count > 0).count();
      Problem problem =
          withSparsity(Problem.logistic(data).l2(1.0 / data.rows()).intercept(false), present / 10);
      double optimum = Sprox.solve(problem, Options.defaults().tolerance(1e-13)).objective();
      System.out.println(
          "Δ = " + Trace.number(Arrays.stream(counts).max().orElse(0) / (double) data.rows()));
      List<Trace> traces = new ArrayList<>();
      entrants()
          .forEach(
              (name, options) -> {
                Sprox.solve(problem, options.maxEpochs(8)); // Warms up.
                traces.add(
                    Trace.of(
                        name,
                        problem,
                        options.timeLimit(PATIENCE),
                        p -> p.objective() - optimum,
                        GOAL));
              });
      double unit = traces.getFirst().cost(SECONDS, GOAL);
      List<List<String>> table =
          new ArrayList<>(
              List.of(List.of("solver", "epochs", "seconds", "times ProxASAGA's", "last error")));
      for (Trace trace : traces) {
        table.add(
            List.of(
                trace.name(),
                trace.describe(EPOCHS, GOAL, 1),
                trace.describe(SECONDS, GOAL, 1),
                trace.describe(SECONDS, GOAL, unit),
                Trace.small(trace.lastError())));
      }
      String name = "proxasaga-" + workload;
      experiment.table(name, table);
      Chart chart = new Chart("Elastic-net logistic regression: " + workload, "seconds", "F - F*");
      experiment.plot(
          name, chart.logX().logY(), traces.stream().map(trace -> trace.curve(SECONDS)).toList());
    }
  }

  private static Map<String, Options> entrants() {
    Options saga = Options.defaults().solver(Solver.PROXASAGA);
    Options fista = Options.defaults().solver(Solver.FISTA);
    Map<String, Options> entrants = new LinkedHashMap<>();
    entrants.put("ProxASAGA", saga);
    entrants.put("ProxASAGA, as printed", saga.setting("form", "paper"));
    entrants.put("FISTA", fista);
    entrants.put("FISTA, plain", fista.setting("scaling", "none").setting("restart", "never"));
    entrants.put("AsySPCD", Options.defaults().solver(Solver.ASYSPCD));
    entrants.put("PCDM", Options.defaults().solver(Solver.PCDM));
    return entrants;
  }

  private static int[] columnCounts(Dataset data) {
    int[] counts = new int[data.columns()];
    int[] columns = new int[data.columns()];
    double[] values = new double[data.columns()];
    for (int row = 0; row < data.rows(); row++) {
      for (int k = 0, count = data.copyRow(row, columns, values); k < count; k++) {
        counts[columns[k]]++;
      }
    }
    return counts;
  }

  /** Bisects l1 until about so many weights are nonzero. */
  private static Problem withSparsity(Problem problem, long nonzeros) {
    double high = Sprox.lambdaMax(problem);
    double low = 1e-5 * high;
    for (int round = 0; round < 6; round++) {
      double middle = Math.sqrt(low * high);
      if (Sprox.solve(problem.l1(middle), Options.defaults().tolerance(1e-3))
              .model()
              .usedColumns()
              .length
          > nonzeros) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return problem.l1(Math.sqrt(low * high));
  }
}
