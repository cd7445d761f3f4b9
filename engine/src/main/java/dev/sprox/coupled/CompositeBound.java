package dev.sprox.coupled;

import dev.sprox.SeparablePenalty;
import dev.sprox.constraint.CoupledProx;
import dev.sprox.constraint.Coupling;
import dev.sprox.constraint.Feasibility;
import dev.sprox.constraint.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Takes the multipliers from a prox step on all variables. Under several constraints, pair steps
 * can stall where no two blocks can gain alone; that step is then also taken.
 */
final class CompositeBound extends LowerBound {
  private final int[] order;
  private final SeparablePenalty penalty;
  private final Coupling coupling;
  private final CoupledProx prox;
  private final double[] stepped;
  private final boolean merelyConvex;
  private boolean steppedFeasibly;
  private double lipschitz = 1;

  CompositeBound(Setup setup) {
    super(setup);
    this.order = setup.order();
    this.penalty = new Renumbered(setup.penalty(), order);
    this.coupling =
        blocks.coupling(
            setup.problem().terms.targets, IntStream.range(0, blocks.count()).toArray());
    this.prox = new CoupledProx(penalty, coupling, setup.workers()::checkpoint);
    this.stepped = new double[order.length];
    this.merelyConvex = Arrays.stream(convexities).allMatch(convexity -> convexity == 0);
  }

  static boolean pairsCanStall(Setup setup) {
    return setup.problem().composite()
        && !setup.problem().terms.blockSum
        && setup.blocks().constraints > 1;
  }

  @Override
  void project(double[] x) {
    Feasibility feasibility =
        new Feasibility(penalty, coupling, row -> "constraint " + row, setup.workers()::checkpoint);
    Vectors.place(feasibility.project(Vectors.pick(x, order)), order, x);
  }

  @Override
  void repair(double[] x) {
    double[] point = Vectors.pick(x, order);
    double[] moved = new double[point.length];
    CoupledProx gentle =
        new CoupledProx(new Pinned(penalty, point), coupling, setup.workers()::checkpoint);
    if (gentle.solve(point, Vectors.filled(point.length, 1), moved)) {
      Vectors.place(moved, order, x);
    } else if (coupling.violation(point) > Coupling.SLACK) {
      project(x);
    }
  }

  @Override
  void findMultipliers(double[] x) {
    double[] point = Vectors.pick(x, order);
    double[] slope = Vectors.pick(gradient, order);
    double[] metric = new double[order.length];
    for (int block = 0, first = 0;
        block < blocks.count();
        first += blocks.variables[block++].length) {
      Arrays.fill(
          metric,
          first,
          first + blocks.variables[block].length,
          lipschitz / blocks.stepSizes[block]);
    }
    double[] linearTerm = new double[order.length];
    Arrays.setAll(linearTerm, k -> metric[k] * point[k] - slope[k]);
    steppedFeasibly = prox.solve(linearTerm, metric, stepped);
    Vectors.add(-1, stepped, point);
    predictedDecrease = lipschitz * Vectors.squares(metric, point) / 2;
    multipliers = prox.multipliers(stepped);
    coupling.addRows(1, multipliers, slope);
    if (merelyConvex) {
      coupling.shiftIntoDomain(penalty, slope, multipliers);
    }
    Vectors.place(slope, order, gradient);
  }

  @Override
  void improve(double[] x, double objective) {
    if (steppedFeasibly && pairsCanStall(setup)) {
      double[] trial = new double[x.length];
      Vectors.place(stepped, order, trial);
      boolean better = setup.objective(trial) <= objective + 1e-14 * Math.abs(objective);
      lipschitz = Math.clamp(better ? lipschitz / 1.5 : lipschitz * 4, 1e-3, 4.0 * blocks.count());
      if (better) {
        System.arraycopy(trial, 0, x, 0, x.length);
      }
    }
  }
}
