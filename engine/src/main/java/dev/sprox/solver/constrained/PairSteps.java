package dev.sprox.solver.constrained;

import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.constraint.Coupling;
import dev.sprox.constraint.SmallCholesky;
import dev.sprox.constraint.Vectors;
import dev.sprox.parallel.Workers;
import dev.sprox.penalty.ElasticNet;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Random pair steps on a subproblem, each of which keeps the equalities.
 *
 * <p>The unit that moves is a weight or, under the fused penalty, a run of equal weights. With m
 * equalities a block is m units, drawn afresh in every sweep. A pair of blocks moves along d = −∇ +
 * Aᵀλ, scaled by the diagonal, with the λ that makes A·d zero, and as far as is best.
 */
final class PairSteps {
  private final CoupledSubproblem problem;
  private final ElasticNet net;
  private final Coupling coupling;
  private final Workers workers;
  private final SplittableRandom random;
  private final ColumnMoves moves;
  private final double[][] constraints;
  private final Line line;
  private final double[][] unitColumns;
  private final double[] slopes;
  private final double[] metrics;
  private final double[] multipliers;
  private final int[] units;

  PairSteps(CoupledSubproblem problem, Workers workers, SplittableRandom random, EpochCount work) {
    this.problem = problem;
    this.net = problem.penalty().net();
    this.coupling = problem.penalty().coupling();
    this.workers = workers;
    this.random = random;
    this.moves = new ColumnMoves(problem, workers, work);
    int equalities = coupling.equalities();
    problem.workspace().reserve(8L * equalities * (coupling.columns() + 3L * equalities));
    this.constraints = new double[equalities][coupling.columns()];
    for (int row = 0; row < equalities; row++) {
      coupling.addRow(row, 1, constraints[row]);
    }
    int most = Math.max(1, 2 * equalities);
    this.line = new Line(problem.penalty(), problem.point(), most);
    this.unitColumns = new double[most][equalities];
    this.slopes = new double[most];
    this.metrics = new double[most];
    this.multipliers = new double[equalities];
    this.units = new int[coupling.columns()];
  }

  /** Visits every unit that can move, several times over. */
  void sweep(int times) {
    double[] point = problem.point();
    int[] ends = new int[point.length];
    moves.resume();
    for (int time = 0; time < times; time++) {
      int count = 0;
      for (int from = 0; from < point.length; from = ends[from]) {
        int to = from + 1;
        while (coupling.fused() > 0 && to < point.length && point[to] == point[from]) {
          to++;
        }
        ends[from] = to;
        if (!CoupledPenalty.atKink(net, from, point[from])) {
          int other = random.nextInt(count + 1);
          units[count++] = units[other];
          units[other] = from;
        }
      }
      for (int first = 0; first + multipliers.length < count; first += slopes.length) {
        line.clear();
        // The last pair wraps round, so that no unit is left out.
        for (int k = 0; k < Math.min(slopes.length, count); k++) {
          int from = units[(first + k) % count];
          line.include(from, ends[from]);
        }
        step();
        if (moves.checkpointDue()) {
          workers.checkpoint();
        }
      }
    }
  }

  private void step() {
    for (int unit = 0; unit < line.size(); unit++) {
      describe(unit);
    }
    if (!findDirection()) {
      return;
    }
    double length =
        line.minimise(Vectors.dot(slopes, line.direction, line.size()), moves.curvatureAlong(line));
    for (int unit = 0; length != 0 && unit < line.size(); unit++) {
      double value = line.valueAfter(unit, length);
      for (int j = line.from(unit); j < line.to(unit); j++) {
        moves.move(j, value);
      }
    }
  }

  private void describe(int unit) {
    slopes[unit] = 0;
    metrics[unit] = 0;
    Arrays.fill(unitColumns[unit], 0);
    for (int j = line.from(unit); j < line.to(unit); j++) {
      slopes[unit] += moves.slope(j) + net.ridgeSlope(j, problem.point()[j]);
      metrics[unit] += problem.hessian().metric()[j] + net.l2().get(j);
      for (int row = 0; row < constraints.length; row++) {
        unitColumns[unit][row] += constraints[row][j];
      }
    }
  }

  /** Sets the line's direction. Two units under one equality have just one way to go. */
  private boolean findDirection() {
    double[] direction = line.direction;
    if (multipliers.length <= 1) {
      boolean alone = multipliers.length == 0 || (unitColumns[0][0] == 0 && unitColumns[1][0] == 0);
      direction[0] = alone ? 1 : unitColumns[1][0];
      Arrays.fill(direction, 1, direction.length, alone ? 0 : -unitColumns[0][0]);
      return true;
    }
    double[][] gram = SmallCholesky.triangle(multipliers.length);
    for (int unit = 0; unit < line.size(); unit++) {
      SmallCholesky.addOuter(1 / metrics[unit], unitColumns[unit], gram);
      direction[unit] = -(slopes[unit] + line.kinkSlope(unit)) / metrics[unit];
    }
    SmallCholesky factor = new SmallCholesky(gram);
    // The first projection cancels most of the gradient; the second removes its rounding.
    for (int pass = 0; pass < 2; pass++) {
      measureResiduals();
      factor.solve(multipliers);
      for (int unit = 0; unit < line.size(); unit++) {
        direction[unit] -= Vectors.dot(unitColumns[unit], multipliers) / metrics[unit];
      }
    }
    measureResiduals();
    for (int row = 0; row < multipliers.length; row++) {
      double magnitude = 0;
      for (int unit = 0; unit < line.size(); unit++) {
        magnitude += Math.abs(unitColumns[unit][row] * direction[unit]);
      }
      if (Math.abs(multipliers[row]) > Coupling.SLACK * magnitude) {
        return false;
      }
    }
    return true;
  }

  private void measureResiduals() {
    Arrays.fill(multipliers, 0);
    for (int unit = 0; unit < line.size(); unit++) {
      Vectors.add(line.direction[unit], unitColumns[unit], multipliers);
    }
  }
}
