package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.LossKernels.Rows;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import java.util.SplittableRandom;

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
    try (Workers workers = new Workers(1)) {
      Sweep sweep = new Sweep(objective, duals, null, false, workers, workspace);
      sweep.z.copyFrom(z, 0, objective.columns());
      WeightMap map = map();
      SplittableRandom random = new SplittableRandom(seed);
      double dualSum = slope;
      for (int done = 0; done < sweeps; done++) {
        double gain = DualAscent.interceptGain(objective, curvature);
        SweepSums sums = sweep.run(map, random.nextLong(), intercept - gain * dualSum, gain);
        dualSum += sums.moved;
        intercept -= gain * dualSum;
        curvature = sums.curvature;
      }
      z.copyFrom(sweep.z, 0, objective.columns());
    }
    return intercept;
  }

  private WeightMap map() {
    ElasticNet net = objective.net();
    double gain = 1 / net.l2().common();
    Doubles shape = net.l1().common() == 0 ? null : workspace.doubles(2L * objective.columns());
    for (int j = 0; shape != null && j < objective.columns(); j++) {
      shape.set(2L * j, gain);
      shape.set(2L * j + 1, net.l1().get(j));
    }
    return new WeightMap(shape, null, gain, 1, 0);
  }
}
