package dev.sprox.solver.dual;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.RowSample;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Coordinate ascent on the dual, one variable u for each row (Shalev-Shwartz and Zhang, "Stochastic
 * Dual Coordinate Ascent Methods for Regularized Loss Minimization"), shared between workers as in
 * Ma and others, "Adding vs. Averaging in Distributed Primal-Dual Optimization".
 *
 * <p>The dual needs a strongly convex penalty. The intercept, and weights with little or no ridge,
 * get one from a proximal term whose centre follows them after each sweep.
 *
 * <p>With row weights s and the penalty h, it maximises
 *
 * <pre>D(u) = −Σ sᵢ·loss*(uᵢ) − h*(−Xᵀ(s·u)),  with w = ∇h*(−Xᵀ(s·u))</pre>
 *
 * A step takes the a that maximises a·mᵢ − loss*(a) − (q/2)·(a − uᵢ)², where mᵢ is the row's margin
 * and q = σ′·sᵢ·‖xᵢ‖²/l2. On one worker σ′ is 1.
 */
public final class DualAscent implements Iteration {
  /**
   * The intercept's error is corrected this many times in a sweep, with 20 rows or more for each.
   */
  private static final double INTERCEPT_RATE = 200;

  /**
   * Under a ridge it moves at least as a constant column with this share of a row's squared norm.
   * Fields of one-hot columns add up to a constant, and would otherwise pass it their part slowly.
   */
  private static final double INTERCEPT_SHARE = 0.05;

  /** Shrinking skips rows further from the kink than this share of the largest violation. */
  private static final double CLEARANCE = 0.3;

  /**
   * All rows are restored once the active ones have cut their gap to this share, or had 4 epochs.
   */
  private static final double SHRUNK_GAP = 0.03;

  private static final double SHRUNK_EPOCHS = 4;

  /** The conjugate of a scalar loss needs none. */
  private static final Doubles NO_SCRATCH = Doubles.of(new double[0]);

  private final Run run;
  private final Objective objective;
  private final ScalarLoss loss;
  private final Doubles duals;
  private final SplittableRandom random;
  private final Columns columns;

  /** Null under proximal terms, whose centres set the pace. */
  private final @Nullable Revisits revisits;

  private SweepSums last;
  private final double leastGain;

  /** A first sweep from zero gains most on its first rows, whatever they are. */
  private boolean revisiting;

  private double intercept;
  private double dualSum;
  private double previousGap = Double.POSITIVE_INFINITY;
  private double gapOfAllRows = Double.POSITIVE_INFINITY;
  private double shrunkWork;
  private double guess = Double.POSITIVE_INFINITY;
  private double caution = 1;

  private DualAscent(Run run, boolean proximal) {
    this.run = run;
    this.objective = run.objective();
    this.loss = objective.scalarLoss();
    this.duals = run.workspace().doubles(objective.rows());
    this.random = new SplittableRandom(run.seed());
    Certificate certificate = run.certificate();
    this.intercept = certificate.bestIntercepts()[0];
    certificate.rowsOfBest();
    boolean warm = loss.smooth() && certificate.isWarm();
    if (warm) {
      certificate.startingDual(duals);
    }
    this.revisiting = warm;
    this.last = new SweepSums();
    Doubles curvatures = certificate.rows().curvatures();
    last.curvature = sum((_, from, to) -> DenseKernels.sum(curvatures, from, to));
    last.curvatureSquares =
        sum((_, from, to) -> DenseKernels.dot(curvatures, curvatures, from, to));
    double ridge = proximal ? 0 : objective.typicalRidge();
    this.leastGain =
        proximal || !objective.intercept()
            ? 0
            : INTERCEPT_SHARE * RowSample.meanSquaredNorm(objective.matrix()) / ridge;
    this.revisits =
        proximal ? null : new Revisits(objective.rows(), run.workers(), run.workspace());
    ElasticNet net = objective.net();
    this.columns =
        proximal
            ? new ProximalColumns(run, net, duals, warm, last)
            : new RidgeColumns(run, ridge, duals, warm);
  }

  /** For a penalty that has a {@link Objective#typicalRidge}. */
  public static DualAscent ridge(Run run) {
    return new DualAscent(run, false);
  }

  /** For a loss of bounded curvature, and any elastic net without bounds. */
  public static DualAscent proximal(Run run) {
    return new DualAscent(run, true);
  }

  @Override
  public String name() {
    return "dual-ascent";
  }

  @Override
  public double advance() {
    Sweep sweep = columns.sweep();
    boolean sweptAll = sweep.allRows.count() == objective.rows();
    double gain =
        Math.max(
            leastGain,
            interceptGain(
                objective,
                loss.smooth() ? last.curvature : 1 / Math.abs(run.certificate().objective())));
    last = visit(gain);
    double time = (double) last.entries / sweep.parts();
    columns.update(last);
    if (!loss.smooth()) {
      sweep.allRows.shrink(CLEARANCE * last.violation);
    }
    if (revisits != null && revisiting) {
      revisits.run(sweep.allRows, time, rows -> revisit(rows, gain));
      sweep.list(sweep.allRows);
    }
    revisiting = true;
    double work = (double) last.entries / (objective.matrix().nonzeros() + objective.rows());
    // The sum lags the sweep's end by about one sweep's progress.
    double rowGap = last.gap * Math.min(1, 1.5 * last.gap / previousGap);
    guess =
        (previousGap == Double.POSITIVE_INFINITY ? last.gap : rowGap)
            + last.lag
            + gain * dualSum * dualSum / 2;
    previousGap = last.gap;
    if (!loss.smooth()) {
      restoreIfDue(sweep.allRows, sweptAll, work);
    }
    return Math.max(work, 1e-3);
  }

  private SweepSums visit(double gain) {
    SweepSums sums =
        columns
            .sweep()
            .run(
                columns.map(),
                random.nextLong(),
                intercept - gain * dualSum,
                gain,
                revisits == null ? null : revisits.gains());
    dualSum += sums.moved;
    intercept -= gain * dualSum;
    return sums;
  }

  /** The intercept's centre stays, since it answers to whole sweeps. Returns the time. */
  private double revisit(Shard rows, double gain) {
    double centre = intercept;
    columns.sweep().list(rows);
    long entries = visit(gain).entries;
    intercept = centre;
    last.entries += entries;
    return (double) entries / columns.sweep().parts();
  }

  /**
   * 1/κ of the intercept's proximal term. It should answer within a small part of a sweep, but not
   * so fast that it echoes the last few rows. For a kinked loss, 1/F stands in for the curvature.
   */
  static double interceptGain(Objective objective, double curvature) {
    if (!objective.intercept()) {
      return 0;
    }
    ScalarLoss loss = objective.scalarLoss();
    double rate = Math.min(INTERCEPT_RATE, 1 + objective.rows() / 20.0);
    return rate / (loss.smooth() ? Math.max(curvature, 1e-3 * loss.smoothness()) : curvature);
  }

  private void restoreIfDue(Shard rows, boolean sweptAll, double work) {
    if (sweptAll) {
      gapOfAllRows = last.gap;
      shrunkWork = 0;
    }
    shrunkWork += Math.max(work, 1e-3);
    boolean done = last.gap < SHRUNK_GAP * gapOfAllRows || rows.count() == 0;
    if (done || shrunkWork > SHRUNK_EPOCHS) {
      rows.restore();
    }
  }

  @Override
  public boolean worthCertifying() {
    Certificate certificate = run.certificate();
    if (!Double.isFinite(guess)) {
      return true;
    } else if (caution * guess > certificate.target()) {
      return false;
    }
    double value = Math.min(certificate.objective(), dualObjective());
    return caution * (guess + columns.gap(Math.abs(value))) <= certificate.targetAt(value);
  }

  /** F, if every row's dual were its slope: loss = u·margin − conjugate. */
  private double dualObjective() {

    return columns.value()
        + intercept * dualSum
        - objective.conjugate(duals, 1, NO_SCRATCH, run.workers());
  }

  @Override
  public void certify(Certificate certificate) {
    double guessed = guess + columns.gap(Math.abs(certificate.objective()));
    columns.certify(certificate, intercept);
    if (guessed * caution <= certificate.target() * 2) {
      caution = Math.max(caution, Math.min(2 * caution, certificate.gap() / guessed));
      columns.sweep().allRows.restore();
    }
  }

  private double sum(Workers.RangeValue terms) {
    return run.workers().sum(objective.rows(), terms);
  }
}
