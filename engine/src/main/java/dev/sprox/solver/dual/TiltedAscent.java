package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.LossKernels.Rows;
import dev.sprox.kernels.Matrix;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import org.jspecify.annotations.Nullable;

/**
 * Dual ascent on F(w, b) − tilt·(w, b), on the calling thread: one machine's part in a distributed
 * method, where the tilt stands for the other machines' rows. The loss is smooth, and the penalty
 * is an elastic net with one positive l2 and no bounds.
 *
 * <p>The duals u start as the slopes at a given point. The caller states the tilt through z = tilt
 * − Xᵀu at that point, so it need not know these rows' own gradient.
 */
public final class TiltedAscent {
  private final Objective objective;
  private final Workspace workspace;
  private final Doubles duals;
  private double curvature;
  private double intercept;

  public TiltedAscent(Objective objective, Doubles weights, double intercept, Workspace workspace) {
    this.objective = objective;
    this.workspace = workspace;
    this.intercept = intercept;
    int count = objective.rows();
    Doubles margins = workspace.doubles(count);
    Doubles curvatures = workspace.doubles(count);
    duals = workspace.doubles(count);
    Kernels.chosen().sparse().margins(objective.matrix(), weights, intercept, margins, 0, count);
    Rows rows = new Rows(objective.labels(), objective.rowWeights(), margins, duals, curvatures);
    objective.loss().evaluate(rows, 0, count);
    curvature = Kernels.chosen().dense().sum(curvatures, 0, count);
  }

  /**
   * Sweeps, and returns the new intercept. The new weights are softThreshold(z, l1)/l2.
   *
   * @param z follows the duals, in place
   * @param slope Σ u − the intercept's tilt
   */
  public double solve(Doubles z, double slope, int sweeps, long seed) {
    Swept columns = new Fixed(objective.matrix(), z, reader());
    Shrinking rows = new Shrinking(objective.rows(), false, workspace);
    try (Workers workers = new Workers(1)) {
      Sweep sweep = new Sweep(objective, duals, rows, seed, workers, workspace);
      double dualSum = slope;
      for (int done = 0; done < sweeps; done++) {
        double gain = DualAscent.interceptGain(objective, curvature);
        SweepSums tally = sweep.run(columns, intercept - gain * dualSum, gain);
        dualSum += tally.moved;
        intercept -= gain * dualSum;
        curvature = tally.curvature;
      }
    }
    return intercept;
  }

  private Swept.Reader reader() {
    ElasticNet net = objective.net();
    double gain = 1 / net.l2().common();
    if (net.l1().common() == 0) {
      return new RidgeReader(objective.matrix(), gain);
    }
    Doubles shape = workspace.doubles(2L * objective.columns());
    for (int j = 0; j < objective.columns(); j++) {
      shape.set(2L * j, gain);
      shape.set(2L * j + 1, net.l1().get(j));
    }
    return Swept.Reader.thresholded(objective.matrix().compressed(workspace::bytes), shape);
  }

  /** Reads one array of columns and not two, which halves the cache misses of wide data. */
  private static final class RidgeReader implements Swept.Reader {
    private final Matrix matrix;
    private final double gain;
    private int lastRow;

    RidgeReader(Matrix matrix, double gain) {
      this.matrix = matrix;
      this.gain = gain;
    }

    @Override
    public double margin(int row, Doubles z) {
      lastRow = row;
      return gain * matrix.dot(row, z);
    }

    @Override
    public double stiffness() {
      return gain * matrix.squaredNorm(lastRow);
    }
  }

  private record Fixed(Matrix matrix, Doubles z, Reader reader) implements Swept {
    @Override
    public Sharing sharing(double awake) {
      return new Sharing(1, 1);
    }

    @Override
    public @Nullable Doubles magnifications() {
      return null;
    }
  }
}
