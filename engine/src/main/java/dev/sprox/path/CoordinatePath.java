package dev.sprox.path;

import dev.sprox.kernels.Csr;
import dev.sprox.kernels.LaneKernels;
import dev.sprox.kernels.Matrix;
import dev.sprox.linalg.Transpose;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.platform.Machine;
import java.util.ArrayList;
import java.util.List;

/**
 * The quick way down a path with a smooth loss and an l1 penalty: coordinate descent, after
 * Friedman, Hastie and Tibshirani, "Regularization Paths for Generalized Linear Models via
 * Coordinate Descent". It may leave any answer to {@link PointByPoint}.
 *
 * <p>Workers share nothing that is written. Each takes every n-th point, as a chain of its own, for
 * some of the bundles.
 */
public record CoordinatePath(PathProblems family, double tolerance, long seed, Workers workers) {
  /** With more chains, a point is too far from the one that it starts from. */
  private static final int MOST_CHAINS = 4;

  /** A full register costs about as much as this many single lanes. */
  private static final int FEWEST_IN_LANES = 3;

  private static final long SURELY_AFFORDABLE = 1 << 28;

  /** Throws {@link dev.sprox.parallel.Stopped} at a deadline or a cancellation. */
  public void attempt(OrderedResults ledger, Workspace workspace) {
    if (!suits()) {
      return;
    }
    Matrix matrix = family.whole().matrix();
    int chains = Math.min(Math.min(MOST_CHAINS, workers.parts(matrix)), (family.points() + 7) / 8);
    List<LaneKernels> plan = plan(matrix);
    if (!affordable(plan, chains, workspace)) {
      return;
    }
    try (Workspace memory = workspace.child()) {
      Csr columns = Transpose.of(matrix, workers, memory);
      List<Bundle> bundles = new ArrayList<>();
      int first = 0;
      for (LaneKernels kernels : plan) {
        bundles.add(new Bundle(family, first, kernels, columns, workers, memory));
        first += kernels.width();
      }
      if (!bundles.stream().allMatch(Bundle::screenable)) {
        return;
      }
      int teams = Math.min(workers.parts(matrix) / chains, bundles.size());
      workers.runOn(
          chains * teams,
          worker -> {
            List<Chain> own = new ArrayList<>();
            Workspace local = memory.child();
            for (int bundle = worker / chains; bundle < bundles.size(); bundle += teams) {
              own.add(new Chain(bundles.get(bundle), tolerance, seed, workers, local));
            }
            walk(own, worker, chains, ledger);
          });
    }
  }

  private void walk(List<Chain> own, int worker, int chains, OrderedResults ledger) {
    for (int point = worker % chains; point < family.points(); point += chains) {
      int here = point;
      int next = point + chains < family.points() ? point + chains : point;
      own.removeIf(chain -> !chain.solve(here, next, ledger));
      if (worker == 0) {
        ledger.publish();
      }
    }
  }

  /** Zero must be feasible, and l1 must act on every weight, for a column to be screened out. */
  private boolean suits() {
    Objective whole = family.whole();
    if (!(whole.loss() instanceof ScalarLoss && whole.loss().smooth())
        || !(whole.penalty() instanceof ElasticNet net)
        || family.l1Ratio() == 0
        || tolerance < 1e-13) {
      return false;
    }
    for (int j = 0; j < (net.uniform() ? Math.min(1, net.blocks()) : net.blocks()); j++) {
      if (net.l1().get(j) == 0 || net.clamp(j, 0) != 0) {
        return false;
      }
    }
    return true;
  }

  private List<LaneKernels> plan(Matrix matrix) {
    List<LaneKernels> plan = new ArrayList<>();
    for (int left = family.size(); left > 0; left -= plan.getLast().width()) {
      plan.add(
          left < FEWEST_IN_LANES ? LaneKernels.single() : LaneKernels.widest(matrix.nonzeros()));
    }
    return plan;
  }

  private boolean affordable(List<LaneKernels> plan, int chains, Workspace workspace) {
    Matrix matrix = family.whole().matrix();
    long bytes = 12 * matrix.nonzeros() + 8L * (1 + workers.size()) * (matrix.columns() + 1L);
    for (LaneKernels kernels : plan) {
      long elements = (long) matrix.rows() * kernels.width();
      if (elements > Integer.MAX_VALUE) {
        return false;
      }
      bytes += 8 * elements * (2 + (long) chains * RowModel.ARRAYS);
      bytes += 8L * matrix.columns() * (1 + chains) + 64L * RowBlock.ROWS * chains;
    }
    return bytes <= workspace.remaining()
        && (bytes <= SURELY_AFFORDABLE || bytes <= Machine.detect().memoryBytes() / 3);
  }
}
