package dev.sprox.bench.papers;

import dev.sprox.Options;
import dev.sprox.Progress;
import dev.sprox.coupled.CoupledProblem;
import dev.sprox.coupled.Graph;
import dev.sprox.coupled.Pairwise;
import dev.sprox.tools.report.Chart;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Figure 1 of the pairwise paper: 10,000 steps on four graphs. */
final class PairwiseGraphs {
  private static final int BLOCKS = 1000;
  private static final int STEPS = 10_000;

  private PairwiseGraphs() {}

  static void run(Experiment experiment) {
    CoupledProblem problem =
        CoupledQuadratic.problem(CoupledQuadratic.cost(BLOCKS, 50), BLOCKS, 10);
    double optimum = CoupledQuadratic.optimum(problem);
    List<List<String>> table =
        new ArrayList<>(List.of(List.of("graph", "objective", "above the optimum")));
    List<Experiment.Curve> curves = new ArrayList<>();
    for (var graph :
        List.of(
            Map.entry("clique", Graph.clique()),
            Map.entry("star + ring", Graph.starAndRing()),
            Map.entry("tree + ring", Graph.treeAndRing()),
            Map.entry("ring", Graph.ring()))) {
      List<Progress> trace = new ArrayList<>();
      Options options =
          Options.defaults()
              .threads(1)
              .tolerance(0)
              .maxEpochs(2 * STEPS / BLOCKS)
              .listener(trace::add);
      double objective =
          Pairwise.defaults().graph(graph.getValue()).solve(problem, options).objective();
      table.add(
          List.of(
              graph.getKey(),
              String.format(Locale.ROOT, "%.2f", objective),
              String.format(Locale.ROOT, "%.3g", objective - optimum)));
      curves.add(
          new Experiment.Curve(
              graph.getKey(),
              trace.stream().mapToDouble(p -> p.epochs() * BLOCKS / 2).toArray(),
              trace.stream().mapToDouble(p -> p.objective() - optimum).toArray()));
    }
    experiment.table("pairwise-graphs", table);
    experiment.plot(
        "pairwise-graphs",
        new Chart("Pair steps on four graphs", "steps", "objective - optimum").logY(),
        curves);
  }
}
