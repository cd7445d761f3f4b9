package dev.sprox.solver.dual;

import dev.sprox.kernels.layout.ColumnSet;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.objective.Certificate;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Run;
import dev.sprox.solver.dual.ProximalTerms.ColumnSums;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Any elastic net without bounds, by the proximal point method on a working set of columns. The
 * centres of the {@link ProximalTerms} move to the weights after every sweep.
 *
 * <p>A larger proximal weight conditions the inner problem and slows the outer one. {@code
 * condition}, the mean of q·h over the rows that matter, is steered so that neither lags. The
 * numbers here were chosen on text, click logs and wide one-hot data.
 */
final class ProximalColumns implements Columns {
  /** The ratio of the centres' distance to the rows' gap at which both converge soonest. */
  private static final double BALANCE = 0.1;

  /** A column is kept if noise this many standard deviations large would make it nonzero. */
  private static final double DEVIATIONS = 3;

  /** How far the null model is taken to lie above the optimum, as a share of its objective. */
  private static final double FIRST_ERROR = 0.3;

  /** The working set is reviewed once the error has fallen by this factor, and then by the next. */
  private static final double FIRST_REVIEW = 60;

  private static final double NEXT_REVIEW = 1000;

  /** A review costs three passes, and pays if the set has this many columns for each nonzero. */
  private static final double SURPLUS = 3;

  private static final double MORE_CAUTION = 4;

  private final Run run;
  private final ColumnSizes sizes;
  private final Doubles allWeights;
  private final Doubles allGradient;
  private final Workspace memory;
  private final double inverseRows;

  /** The penalty at zero weights, which the {@link ProximalTerms} leave out. */
  private final double ofCentres;

  private final ElasticNet net;
  private final Doubles duals;
  private WorkingSet set;
  private ColumnSums sums = new ColumnSums(0, 0, 0, 0, 0, 0);
  private SweepSums last;
  private double condition = 0.5;
  private double reviewBelow;
  private int sweeps;
  private double leastError = Double.POSITIVE_INFINITY;

  /** A factor on the rates that set the σ′. It grows whenever ground is lost. */
  private double caution = 1;

  private record WorkingSet(
      ColumnSet members, ColumnSubset subset, Sweep sweep, ProximalTerms terms) {}

  ProximalColumns(Run run, ElasticNet net, Doubles duals, boolean warm, SweepSums start) {
    Certificate certificate = run.certificate();
    this.run = run;
    this.net = net;
    this.duals = duals;
    this.last = start;
    this.sizes = ColumnSizes.of(run, run.workspace());
    this.allWeights = run.workspace().doubles(net.blocks());
    this.allGradient = run.workspace().doubles(net.blocks());
    this.memory = run.workspace().child();
    this.ofCentres = net.centred() ? run.workers().sumEach(net.blocks(), j -> net.value(j, 0)) : 0;
    this.inverseRows = 1 / start.effectiveRows();
    if (!warm) {
      certificate.offerSlopesOfBest();
    }
    double error = FIRST_ERROR * Math.abs(certificate.objective());
    if (warm) {
      error = Math.min(error, 0.1 * certificate.gap());
    }
    if (warm || net.centred()) {
      allWeights.copyFrom(certificate.bestWeights(), 0, net.blocks());
    }
    if (warm && certificate.hasFreeWeights()) {
      certificate
          .products()
          .gradient(duals, allGradient); // The certificate's is of repaired duals.
    } else {
      takeGradient(certificate);
    }
    this.reviewBelow = error / FIRST_REVIEW;
    this.set = select(error, null);
    recentre(!warm);
  }

  /**
   * Keeps the columns whose gradient may yet reach its threshold. With the duals {@code error} from
   * optimal, a gradient can grow in proportion, and by noise of variance 2·error·h·Σ (s·x)².
   */
  private WorkingSet select(double error, @Nullable WorkingSet before) {
    double[] pending = before == null ? new double[0] : before.sweep.pending();
    int[] sources = new int[pending.length];
    Arrays.setAll(sources, j -> Objects.requireNonNull(before).subset.source(j));
    memory.rewind();
    double growth = 1 + 1.5 * Math.sqrt(error / Math.abs(run.certificate().objective()));
    double noise = DEVIATIONS * DEVIATIONS * 2 * error * curvature() * inverseRows;
    ColumnSet members =
        ColumnSubset.choose(
            net.blocks(),
            j -> {
              double shortfall =
                  net.l1().get(j) - growth * Math.abs(allGradient.get(j) + net.ridgeSlope(j, 0));
              return shortfall <= 0
                  || shortfall * shortfall <= noise * sizes.squares(j)
                  || allWeights.get(j) != 0;
            },
            run.workers());
    ColumnSubset subset = ColumnSubset.of(run.objective().matrix(), members, run.workers(), memory);
    Sweep sweep =
        new Sweep(
            new Walk.Rows(run.objective(), subset.matrix(), duals, 0, 1),
            subset.columns(),
            run.workers(),
            memory);
    // What the damping held back stays pending, or the weights would jump.
    double[] held = sweep.pending();
    for (int k = 0, j = 0; k < sources.length; k++) {
      while (j < held.length && subset.source(j) < sources[k]) {
        j++;
      }
      if (j < held.length && subset.source(j) == sources[k]) {
        held[j] = pending[k];
        allGradient.add(sources[k], pending[k]);
      }
    }
    return new WorkingSet(
        members,
        subset,
        sweep,
        new ProximalTerms(
            sweep, subset, net, sizes, allWeights, allGradient, run.workers(), memory));
  }

  private void takeGradient(Certificate certificate) {
    run.workers()
        .forRange(
            net.blocks(), (_, from, to) -> allGradient.copyFrom(certificate.gradient(), from, to));
  }

  private void reselect() {
    run.certificate().products().gradient(duals, allGradient);
    set = select(last.gap + sums.distance(), set);
    leastError = Double.POSITIVE_INFINITY; // New columns may raise it.
    recentre(false);
  }

  private void recentre(boolean zeroDuals) {
    double trace = Math.max(set.terms.trace(), 1e-3);
    double proximalWeight = curvature() * trace / (condition * last.effectiveRows());
    set.terms.recentre(proximalWeight, caution * curvature() / (1 + condition), zeroDuals);
  }

  private double curvature() {
    return Math.max(last.curvature, 1e-3 * run.objective().scalarLoss().smoothness());
  }

  @Override
  public Sweep sweep() {
    return set.sweep;
  }

  @Override
  public WeightMap map() {
    return set.terms.map;
  }

  @Override
  public void update(SweepSums sweep) {
    last = sweep;
    sums = set.terms.read();
    if (++sweeps > 1 && sweep.gap > 0) {
      double lag = Math.pow(sums.distance() / (BALANCE * sweep.gap), 0.25);
      condition = Math.clamp(condition * Math.clamp(lag, 0.7, 1.5), 0.1, 1e3);
    }
    double error = sweep.gap + sums.distance();

    if (error > Sharing.LOST_GROUND * leastError) {
      caution *= MORE_CAUTION;
      leastError = error;
    }
    leastError = Math.min(leastError, error);
    if (error < reviewBelow && set.members.size() > SURPLUS * sums.nonzeros()) {
      reviewBelow = error / NEXT_REVIEW;
      set.terms.scatterWeights(allWeights);
      reselect();
    } else {
      recentre(false);
    }
  }

  @Override
  public double value() {
    return sums.penalty() + sums.product() + ofCentres;
  }

  @Override
  public double gap(double objective) {
    double shrink = Math.max(0, 1 - 1 / sums.gauge());
    return Math.max(0, sums.penalty() + sums.product() + sums.conjugate() - shrink * sums.product())
        + shrink * shrink * objective
        + sums.distance();
  }

  @Override
  public void certify(Certificate certificate, double intercept) {
    set.terms.scatterWeights(allWeights);
    certificate.offerPrimal(allWeights, new double[] {intercept});
    certificate.offerDual(duals);
    if (!certificate.converged() && run.workers().max(net.blocks(), this::missed) > 0) {
      reselect();
    }
  }

  /** 1 if a column outside the working set has a gradient past its threshold, else 0. */
  private double missed(int unusedWorker, int from, int to) {
    for (int j = from; j < to; j++) {
      if (Math.abs(run.certificate().gradient().get(j) + net.ridgeSlope(j, 0)) > net.l1().get(j)
          && set.members.count(j) == 0) {
        return 1;
      }
    }
    return 0;
  }
}
