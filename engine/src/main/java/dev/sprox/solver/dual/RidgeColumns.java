package dev.sprox.solver.dual;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.Matrix;
import dev.sprox.linalg.ColumnSet;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.objective.Certificate;
import dev.sprox.parallel.Workers;
import dev.sprox.solver.Run;
import org.jspecify.annotations.Nullable;

/**
 * A plain ridge penalty: w = z/l2 with z = −Xᵀu, so a step is one dot and one axpy.
 *
 * <p>In very wide data most columns belong to one row. They are left out of z, which may then fit
 * in cache, and act through that row's margin alone: −u·(their sum of squares)/l2.
 */
final class RidgeColumns implements Columns {
  private static final int CACHED_COLUMNS = 1 << 18;

  private final Matrix whole;
  private final @Nullable ColumnSubset shared;
  private final @Nullable ColumnSet set;
  private final Matrix matrix;
  private final double l2;
  private final boolean kinked;
  private final Workers workers;
  private final Doubles duals;
  private final Doubles z;
  private final Doubles scratch;
  private final DenseKernels dense = Kernels.chosen().dense();

  /** For each row, ‖x‖² and then the part of it in columns of its own. */
  private final Doubles norms;

  RidgeColumns(Run run, double l2, Doubles duals, boolean warm) {
    this.whole = run.objective().matrix();
    this.l2 = l2;
    this.kinked = !run.objective().loss().smooth();
    this.workers = run.workers();
    this.duals = duals;
    this.set = sharedColumns(run);
    this.shared = set == null ? null : ColumnSubset.of(whole, set, workers, run.workspace());
    this.matrix = shared == null ? whole : shared.matrix();
    this.z = run.workspace().doubles(matrix.columns());
    this.scratch = run.workspace().doubles(whole.columns());
    this.norms = run.workspace().doubles(2L * whole.rows());
    if (warm) {
      run.certificate().products().gradient(duals, scratch);
      scale(-1, scratch);
      if (shared == null) {
        z.copyFrom(scratch, 0, whole.columns());
      } else {
        shared.gather(scratch, z);
      }
    }
  }

  private static @Nullable ColumnSet sharedColumns(Run run) {
    Matrix whole = run.objective().matrix();
    if (whole.columns() < Math.max(CACHED_COLUMNS, whole.nonzeros() / 16)) {
      return null;
    }
    ColumnSet set = ColumnSet.shared(whole, run.workers(), run.workspace());
    return set.size() > whole.columns() / 2 ? null : set;
  }

  @Override
  public Matrix matrix() {
    return matrix;
  }

  @Override
  public Doubles z() {
    return z;
  }

  @Override
  public Reader reader() {
    return new Reader() {
      private final double gain = 1 / l2;
      private double norm;

      @Override
      public double margin(int row, Doubles copy) {
        double dot = matrix.dot(row, copy);
        norm = norms.get(2L * row);
        if (norm == 0) {
          norm = measure(row);
        }
        return gain * (shared == null ? dot : dot - duals.get(row) * norms.get(2L * row + 1));
      }

      @Override
      public double stiffness() {
        return gain * norm;
      }
    };
  }

  /** Done at a row's first visit, while it is in cache. */
  private double measure(int row) {
    double norm = whole.squaredNorm(row);
    norms.set(2L * row, norm);
    if (shared != null) {
      norms.set(2L * row + 1, Math.max(0, norm - matrix.squaredNorm(row)));
    }
    return norm;
  }

  @Override
  public Sharing sharing(double awake) {
    int parts = Sharing.of(matrix, awake, workers.size()).parts();
    // A kink couples the rows strongly, and sharing them about doubles the sweeps.
    return new Sharing(kinked && parts < 4 ? 1 : parts, 1);
  }

  @Override
  public @Nullable Doubles magnifications() {
    return null;
  }

  @Override
  public void settle(SweepSums sweep) {}

  @Override
  public double value() {
    double squares = workers.sum(matrix.columns(), (_, from, to) -> dense.dot(z, z, from, to));
    for (int row = 0; shared != null && row < whole.rows(); row++) {
      squares += duals.get(row) * duals.get(row) * norms.get(2L * row + 1);
    }
    return -squares / (2 * l2);
  }

  @Override
  public double gap(double objective) {
    return 0;
  }

  @Override
  public void certify(Certificate certificate, double intercept) {
    if (shared == null || set == null) {
      scale(-1, z);
      certificate.offerDual(duals, scratch);
      scale(-1 / l2, scratch);
      certificate.offerPrimal(scratch, new double[] {intercept});
      return;
    }
    Doubles margins = certificate.rows().margins();
    workers.forRows(
        whole,
        (_, from, to) -> {
          for (int row = from; row < to; row++) {
            margins.set(row, (matrix.dot(row, z) + unfold(row, set)) / l2 + intercept);
          }
        });
    shared.scatter(z, scratch);
    scale(-1, scratch);
    certificate.offerDual(duals, scratch);
    scale(-1 / l2, scratch);
    certificate.offerMargins(scratch, new double[] {intercept});
  }

  /** Writes z at the row's own columns to the scratch array, and returns their part of x·z. */
  private double unfold(int row, ColumnSet sharedColumns) {
    double dot = 0;
    for (long k = whole.start(row), end = whole.start(row + 1); k < end; k++) {
      if (sharedColumns.count(whole.column(k)) == 0) {
        double entry = -duals.get(row) * whole.value(k);
        scratch.set(whole.column(k), entry);
        dot += entry * whole.value(k);
      }
    }
    return dot;
  }

  private void scale(double factor, Doubles source) {
    workers.forRange(
        whole.columns(),
        (_, from, to) -> dense.combine(factor, source, 0, source, scratch, from, to));
  }
}
