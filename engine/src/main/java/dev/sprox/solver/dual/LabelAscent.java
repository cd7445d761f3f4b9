package dev.sprox.solver.dual;

import dev.sprox.Phase;
import dev.sprox.kernels.layout.OutputAscent;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.LabelCertificates;
import dev.sprox.objective.LabelFits;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Dual coordinate ascent for many binary problems that differ only in their labels, under a ridge.
 * A block of labels shares each pass over the rows, side by side in SIMD lanes, and workers take
 * different blocks. Labels that lag are left unfinished, for the solvers of one problem.
 */
public final class LabelAscent {
  public static final String NAME = "dual-ascent";

  /** A column's floats then fill two cache lines, and the registers hold a row's margins. */
  private static final int BLOCK = 32;

  /** The sweeps in which a block must halve its labels' relative gaps, and the same at a kink. */
  private static final int PATIENCE = 20;

  private static final int KINK_PATIENCE = 150;

  /** A float and a double for each label of a block, in each row and each column. */
  private static final long BLOCK_BYTES = 12L * BLOCK;

  private final Objective objective;
  private final LabelFits fits;
  private final Workers workers;
  private final OutputSweep.Rows rows;
  private final OutputSweep.Step step;
  private final int patience;

  /** The objective's own labels are ignored. */
  public LabelAscent(Objective objective, LabelFits fits, Workers workers, Workspace workspace) {
    this.objective = objective;
    this.fits = fits;
    this.workers = workers;
    this.rows = OutputSweep.Rows.of(objective, workers, workspace);
    ScalarLoss loss = objective.scalarLoss();
    this.patience = loss.smooth() ? PATIENCE : KINK_PATIENCE;
    float curvature = (float) (1 / loss.smoothness());
    float cap = (float) -loss.lowestSlope(1);
    this.step =
        loss.hasSigmoidSlope()
            ? (lanes, row, weight, q) -> lanes.logisticStep(row, weight, q)
            : (lanes, row, weight, q) -> lanes.hingeStep(row, weight, q, curvature, cap);
  }

  /** Whether it takes the problem, and the memory allows a block for each worker twice over. */
  public static boolean takes(Objective objective, Workers workers, Workspace workspace) {
    long blocks = workers.size() * BLOCK_BYTES * ((long) objective.rows() + objective.columns());
    long indices = objective.matrix().dense() ? 4 * objective.matrix().nonzeros() : 0;
    return objective.penalty().ridge() > 0 && 2 * blocks + indices < workspace.remaining();
  }

  /** Leaves a certified fit for each label that it began, even if the workers are stopped. */
  public void solve(double maxEpochs, long seed, Workspace workspace) {
    int lanes = OutputAscent.lanes(objective.matrix().nonzeros());
    int vectors = Math.ceilDiv(fits.count(), lanes);
    int rounds = Math.ceilDiv(fits.count(), Math.max(BLOCK, lanes) * workers.size());
    int blocks = Math.min(vectors, rounds * workers.size());
    AtomicInteger taken = new AtomicInteger();
    workers.runApart(
        workers.size(),
        _ -> {
          for (int block; (block = taken.getAndIncrement()) < blocks; ) {
            workers.checkpoint();
            int first = lanes * Math.ceilDiv(vectors * block, blocks);
            int end = Math.min(fits.count(), lanes * Math.ceilDiv(vectors * (block + 1), blocks));
            try (Workspace memory = workspace.child()) {
              new Block(first, end - first, seed, memory).solve(maxEpochs);
            }
          }
        });
  }

  private final class Block {
    private final int first;
    private final int count;
    private final Workers alone = workers.single();
    private final OutputSweep sweep;
    private final LabelCertificates certificates;
    private double sweeps;
    private double certifiedAt;

    Block(int first, int count, long seed, Workspace memory) {
      this.first = first;
      this.count = count;
      this.sweep = new OutputSweep(rows, count, step, seed, alone, memory);
      this.certificates = new LabelCertificates(objective, fits, first, count, memory);
      OutputAscent lanes = sweep.lanes;
      for (int k = 0; k < lanes.width; k++) {
        int label = first + Math.min(k, count - 1); // Spare lanes repeat the last label.
        double mean = 0;
        for (int row = 0; row < objective.rows(); row++) {
          double sign = fits.sign(row, label);
          lanes.duals.set((long) row * lanes.width + k, (float) (0 * sign));
          mean += sign * objective.rowWeights().get(row);
        }
        lanes.centres[k] =
            objective.intercept()
                ? (float) objective.scalarLoss().nullMargin(Math.min(mean, 1 - 1e-12))
                : 0;
      }
    }

    void solve(double maxEpochs) {
      try {
        int open = count;
        double markedGap = Double.POSITIVE_INFINITY;
        double deadline = patience;
        while (open > 0 && sweeps < Math.min(maxEpochs, deadline)) {
          try (var _ = alone.enter(Phase.SWEEPS)) {
            double epochs = sweep.run();
            alone.countEpochs(epochs, objective.matrix());
            sweeps += epochs;
          }
          open = 0;
          double gap = 0;
          for (int k = 0; k < count; k++) {
            float importance = (float) (1 / Math.max(sweep.value(k), sweep.gap(k)));
            sweep.lanes.importances[k] = importance;
            gap += fits.objectives[first + k] == 0 ? 0 : importance * sweep.gap(k);
            open +=
                !fits.converged(first + k) && sweep.gap(k) > fits.tolerance() * sweep.value(k)
                    ? 1
                    : 0;
          }
          open = open == 0 ? certify() : open;
          if (gap < markedGap / 2) {
            markedGap = gap;
            deadline = sweeps + patience;
          }
        }
      } finally {
        if (certifiedAt < sweeps) {
          certify();
        }
      }
    }

    /** Returns how many labels are short of the tolerance. */
    private int certify() {
      certifiedAt = sweeps;
      OutputAscent lanes = sweep.lanes;
      try (var _ = alone.enter(Phase.CERTIFICATES)) {
        sweep.copyWeights(certificates.weights(), 0, objective.columns());
        certificates.offer(
            sweep.intercepts(), (row, k) -> lanes.duals.get((long) row * lanes.width + k), sweeps);
        alone.countPass(objective.matrix()); // The margins,
        alone.countPass(objective.matrix()); // and the gradient.
      }
      int open = 0;
      for (int k = 0; k < count; k++) {
        if (!fits.converged(first + k) && Double.isFinite(sweep.gap(k))) {
          sweep.calibrate(k, fits.gap(first + k));
          open++;
        }
      }
      return open;
    }
  }
}
