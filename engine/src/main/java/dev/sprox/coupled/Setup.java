package dev.sprox.coupled;

import dev.sprox.SeparablePenalty;
import dev.sprox.constraint.Vectors;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.PerWeight;
import dev.sprox.training.RunSpec;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A problem made ready for steps. */
record Setup(
    CoupledProblem problem,
    Pairwise method,
    RunSpec controls,
    Workers workers,
    Blocks blocks,
    Edges edges,
    SeparablePenalty penalty) {

  static Setup of(
      CoupledProblem problem,
      Pairwise method,
      RunSpec controls,
      Workers workers,
      Workspace workspace) {
    CoupledProblem.Terms terms = problem.terms;
    int[][] units = units(problem);
    Graph graph = method.graph;
    if (graph.isGiven()) {
      graph.on(units.length); // Its faults are reported before the costly ranks.
    }
    SeparablePenalty penalty = penalty(problem, workspace);
    if (terms.blockSum) {
      Blocks blocks = new SumBlocks(units, problem.cost);
      return new Setup(
          problem, method, controls, workers, blocks, edges(graph, units.length), penalty);
    }
    double[][] columns = terms.columns.length > 0 ? terms.columns : new double[problem.size][0];
    BlockForming.Formed formed = new BlockForming(columns, workers).form(units, !graph.isGiven());
    Edges edges = edges(graph, formed.groups().length);
    long spare = Math.min(controls.memoryBudget, Runtime.getRuntime().maxMemory() / 2);
    FactorStore factors =
        new FactorStore(
            terms.targets.length, edges.count(), problem.composite() ? 0 : spare, workspace);
    Blocks blocks = new DenseBlocks(formed, columns, problem.cost, factors);
    return new Setup(problem, method, controls, workers, blocks, edges, penalty);
  }

  private static Edges edges(Graph graph, int blocks) {
    return blocks == 1 ? Edges.clique(2) : graph.on(blocks);
  }

  private static int[][] units(CoupledProblem problem) {
    int[] sizes = problem.terms.blockSizes;
    int common = problem.terms.blockSum ? problem.terms.targets.length : 1;
    int[][] units = new int[sizes.length > 0 ? sizes.length : problem.size / common][];
    for (int unit = 0, first = 0; unit < units.length; first += units[unit++].length) {
      units[unit] =
          IntStream.range(first, first + (sizes.length > 0 ? sizes[unit] : common)).toArray();
    }
    return units;
  }

  private static SeparablePenalty penalty(CoupledProblem problem, Workspace workspace) {
    CoupledProblem.Terms terms = problem.terms;
    if (terms.custom != null) {
      return terms.custom;
    }
    ElasticNet net = ElasticNet.of(problem.size, terms.l1, 0);
    return terms.lower.length == 0
        ? net
        : new ElasticNet(
            problem.size,
            net.l1(),
            net.l2(),
            new PerWeight(1, workspace.doubles(terms.lower)),
            new PerWeight(1, workspace.doubles(terms.upper)));
  }

  /** The number of workers that take steps. */
  int threads() {
    return method.stochastic ? 1 : Math.min(workers.size(), blocks.count() / 2);
  }

  /** All variables, block after block. */
  int[] order() {
    return Arrays.stream(blocks.variables).flatMapToInt(Arrays::stream).toArray();
  }

  double[] start() {
    return method.start == null ? Vectors.filled(problem.size, 0) : method.start.clone();
  }

  /** f + h. */
  double objective(double[] x) {
    double sum = problem.cost.value(x);
    for (int j = 0; problem.composite() && j < x.length; j++) {
      sum += penalty.value(j, x[j]);
    }
    return sum;
  }
}
