package dev.sprox.solver.newton;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.linalg.Cholesky;
import dev.sprox.linalg.Gram;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.PerWeight;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Newton's step on the coordinates that are off every kink and bound: exact for single weights,
 * whose penalty is then smooth. A coordinate that reaches a kink stays there, and the rest go on,
 * as in an active-set method. The Cholesky factor follows the support for as long as H stands.
 */
final class SupportSolve {

  /**
   * Added to the diagonal, as a share of it. Where columns depend on each other the step then runs
   * along their null space, which lowers the penalty, as far as the first kink.
   */
  private static final double DAMPING = 1e-12;

  /**
   * Kinks that one solve may stop at, beside a share of its size. Past that, sweeps are quicker.
   */
  private static final int FEWEST_KINKS = 64;

  private final Subproblem problem;
  private final GramHessian hessian;
  private final Workers workers;
  private final Cholesky factor;
  private final Ints members;
  private final Ints blockOf; // For a free coordinate; −1 for one that rests.
  private final Ints inFactor;
  private final Doubles norms;
  private final Doubles residual;
  private final Doubles direction;
  private final Doubles values;
  private @Nullable PerWeight factoredRidge;
  private int free;

  SupportSolve(Subproblem problem, GramHessian hessian, Workers workers, Workspace memory) {
    int size = problem.set.size;
    this.problem = problem;
    this.hessian = hessian;
    this.workers = workers;
    this.factor = new Cholesky(size, true, memory);
    this.members = memory.ints(size);
    this.blockOf = memory.ints(size);
    this.inFactor = memory.ints(size);
    this.norms = memory.doubles(problem.set.blocks);
    this.residual = memory.doubles(size);
    this.direction = memory.doubles(size);
    this.values = memory.doubles(size);
  }

  void forget() {
    factor.truncate(0);
    inFactor.clear(0, inFactor.length());
  }

  /** Follows H += multiple·v·vᵀ, for a v that is given by coordinate. */
  void addOuterProduct(double multiple, IntToDoubleFunction v) {
    for (int row = 0; row < factor.size(); row++) {
      direction.set(row, v.applyAsDouble(members.get(row)));
    }
    factor.addOuterProduct(multiple, direction);
    if (factor.size() == 0) {
      forget();
    }
  }

  int size() {
    return factor.size();
  }

  static double factorWork(double size) {
    return size * size * (size / 6 / Gram.TILE_GAIN + 4);
  }

  /** Finds the free coordinates, and returns the work of a solve on them. */
  double work() {
    WorkingSet set = problem.set;
    int changes = 0;
    free = 0;
    for (int block = 0; block < set.blocks; block++) {
      norms.set(block, block < set.singles ? 1 : problem.norm(block, problem.values));
      for (int i = set.start(block); i < set.start(block + 1); i++) {
        boolean moves =
            norms.get(block) > 0
                && !problem.rests(i, problem.values.get(i))
                && hessian.diagonal().get(i) + problem.l2(i) > 0;
        blockOf.set(i, moves ? block : -1);
        free += moves ? 1 : 0;
        changes += moves != (inFactor.get(i) == 1) ? 1 : 0;
      }
    }
    double update = (changes + 1.0) * free * free / 3;
    if (set.blocks > set.singles
        || !problem.net().l2().equals(factoredRidge)
        || update > factorWork(free)) {
      forget();
    }
    return factor.size() == 0 ? factorWork(free) : update;
  }

  /** Takes the step for the support that {@link #work} found. Returns the work. */
  double solve(BlockStep step) {
    double work = work();
    for (int row = factor.size() - 1; row >= 0; row--) {
      if (blockOf.get(members.get(row)) < 0) {
        remove(row);
      }
    }
    for (int i = 0, row = factor.size(); i < problem.set.size; i++) {
      if (blockOf.get(i) >= 0 && inFactor.get(i) == 0) {
        inFactor.set(i, 1);
        members.set(row++, i);
      }
    }
    factoredRidge = problem.net().l2();
    factor.extend(free, this::entry, workers::checkpoint);
    values.copyFrom(problem.values, 0, problem.set.size);
    for (int row = 0; row < free; row++) {
      int i = members.get(row);
      double value = values.get(i);
      residual.set(
          row,
          -problem.gradient.get(i)
              - hessian.product(0, i)
              - problem.ridgeSlope(i, value)
              - ridge(i) * value
              - Math.copySign(problem.l1(i), value));
    }
    for (int kinks = 0; kinks < FEWEST_KINKS + free / 8 && advance(); kinks++) {
      workers.checkpoint();
      work += (double) free * free;
    }
    for (int i = 0; i < problem.set.size; i++) {
      step.moveTo(0, i, values.get(i));
    }
    return work;
  }

  /** Steps as far as the first kink, and returns whether there was one. */
  private boolean advance() {
    direction.copyFrom(residual, 0, factor.size());
    factor.solve(direction);
    double length = 1;
    int blocking = -1;
    for (int row = 0; row < factor.size(); row++) {
      double from = values.get(members.get(row));
      double to = from + direction.get(row);
      double kink = problem.firstKink(members.get(row), from, to);
      if (kink != to && (kink - from) / direction.get(row) <= length) {
        length = (kink - from) / direction.get(row);
        blocking = row;
      }
    }
    for (int row = 0; row < factor.size(); row++) {
      int i = members.get(row);
      double from = values.get(i);
      values.set(
          i,
          problem.firstKink(i, from, from + (row == blocking ? 1 : length) * direction.get(row)));
      if (row != blocking) {
        residual.set(
            blocking >= 0 && row > blocking ? row - 1 : row, (1 - length) * residual.get(row));
      }
    }
    if (blocking >= 0) {
      remove(blocking);
    }
    return blocking >= 0;
  }

  private void remove(int gone) {
    inFactor.set(members.get(gone), 0);
    factor.remove(gone);
    for (int row = gone; row < factor.size(); row++) {
      members.set(row, members.get(row + 1L));
    }
  }

  /** radius/‖w‖ for a coordinate's group, whose norm has the Hessian radius/‖w‖·(I − w·wᵀ/‖w‖²). */
  private double ridge(int i) {
    return problem.radius(blockOf.get(i)) / norms.get(blockOf.get(i));
  }

  private double entry(int row, int column) {
    int i = members.get(row);
    int j = members.get(column);
    double entry = hessian.get(i, j);
    return blockOf.get(i) == blockOf.get(j) ? withPenalty(i, j, entry) : entry;
  }

  private double withPenalty(int i, int j, double entry) {
    double norm = norms.get(blockOf.get(i));
    return (i == j ? (1 + DAMPING) * (entry + problem.l2(i) + ridge(i)) : entry)
        - ridge(i) * (problem.values.get(i) / norm) * (problem.values.get(j) / norm);
  }
}
