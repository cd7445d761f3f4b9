package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Matrix;
import dev.sprox.linalg.ColumnSet;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.linalg.Products;
import dev.sprox.objective.Certificate;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Run;

/**
 * Any elastic net without bounds, on a working set of columns whose {@link ProximalTerms} move to
 * the weights after every sweep.
 *
 * <p>A strong pull makes the rows' steps easy and the centres slow; a weak one does the opposite.
 * {@code stiffness}, the mean of q·h over the rows that matter, is steered so that neither lags.
 */
final class ProximalColumns implements Columns {
  /** The ratio of the centres' travel to the rows' gap at which both converge soonest. */
  private static final double BALANCE = 0.1;

  /** A column is kept if noise this many standard deviations large would bring it into play. */
  private static final double DEVIATIONS = 3;

  private final Run run;
  private final ColumnSizes sizes;
  private final Doubles allWeights;
  private final Doubles allGradient;
  private final Workspace memory;
  private final double inverseRows;
  private final ElasticNet net;
  private final Doubles duals;
  private ProximalTerms anchors;
  private ProximalTerms.Harvest harvest = new ProximalTerms.Harvest(0, 0, 0, 0, 0, 0, 0);
  private SweepSums last;
  private double stiffness = 0.5;
  private double reviewBelow;
  private int sweeps;
  private double leastError = Double.POSITIVE_INFINITY;
  private boolean cautious;

  ProximalColumns(Run run, ElasticNet net, Doubles duals, boolean warm, SweepSums start) {
    Certificate certificate = run.certificate();
    this.run = run;
    this.net = net;
    this.duals = duals;
    this.last = start;
    this.sizes = ColumnSizes.of(run);
    this.allWeights = run.workspace().doubles(net.blocks());
    this.allGradient = certificate.gradient();
    this.memory = run.workspace().child();
    this.inverseRows = 1 / start.effectiveRows();
    certificate.offerDual(certificate.rows().slopes());
    double size = Math.abs(certificate.objective());
    double error = warm ? Math.min(0.3 * size, 0.1 * certificate.gap()) : 0.3 * size;
    this.reviewBelow = error / 60;
    if (warm) {
      allWeights.copyFrom(certificate.bestWeights(), 0, net.blocks());
    }
    this.anchors = select(error);
    if (warm) {
      certificate.products().gradient(duals, allGradient);
      resume();
    } else {
      // The duals start at zero, and the null model's gradient only says which columns play.
      anchors.set.gather(allGradient, anchors.z);
      anchors.anchor(pull(anchors.load(anchors.z)), sharedCurvature(), anchors.z);
    }
  }

  /**
   * Keeps the columns whose gradient may yet reach its threshold. With the duals {@code error} from
   * optimal, a gradient can grow in proportion, and by noise of variance 2·error·h·Σ (s·x)².
   */
  private ProximalTerms select(double error) {
    memory.close();
    double growth = 1 + 1.5 * Math.sqrt(error / Math.abs(run.certificate().objective()));
    double noise = DEVIATIONS * DEVIATIONS * 2 * error * curvature() * inverseRows;
    ColumnSet chosen =
        ColumnSet.of(
            net.blocks(),
            j -> {
              double shortfall = net.l1().get(j) - growth * Math.abs(allGradient.get(j));
              return shortfall <= 0
                  || shortfall * shortfall <= noise * sizes.squares(j)
                  || allWeights.get(j) != 0;
            },
            run.workers(),
            memory);
    ColumnSubset set = ColumnSubset.of(run.objective().matrix(), chosen, run.workers(), memory);
    return new ProximalTerms(set, net, sizes, run.workers(), memory);
  }

  private void reselect(double error) {
    anchors = select(error);
    leastError = Double.POSITIVE_INFINITY; // New columns may raise it.
    resume();
  }

  private void resume() {
    anchors.set.gather(allWeights, anchors.weights);
    anchors.set.gather(allGradient, anchors.gradient);
    anchors.anchor(pull(anchors.load(anchors.gradient)), sharedCurvature(), anchors.gradient);
  }

  private double curvature() {
    return Math.max(last.curvature, 1e-3 * run.objective().scalarLoss().smoothness());
  }

  /** The curvature that sets the magnifications. Once a sweep has lost ground, all are full. */
  private double sharedCurvature() {
    return cautious ? 1e100 : curvature();
  }

  private double pull(double load) {
    return curvature() * Math.max(load, 1e-3) / (stiffness * last.effectiveRows());
  }

  @Override
  public Matrix matrix() {
    return anchors.set.matrix();
  }

  @Override
  public Doubles z() {
    return anchors.z;
  }

  @Override
  public Reader reader() {
    return Reader.thresholded(matrix().compressed(run.workspace()::bytes), anchors.shape);
  }

  @Override
  public Sharing sharing(double awake) {
    return anchors.sharing;
  }

  @Override
  public Doubles magnifications() {
    return anchors.scales;
  }

  @Override
  public void settle(SweepSums sweep) {
    last = sweep;
    harvest = anchors.harvest();
    if (++sweeps > 1 && sweep.gap > 0) {
      double lag = Math.pow(harvest.travel() / (BALANCE * sweep.gap), 0.25);
      stiffness = Math.clamp(stiffness * Math.clamp(lag, 0.7, 1.5), 0.1, 1e3);
    }
    double error = sweep.gap + harvest.travel();
    cautious |= error > 10 * leastError;
    leastError = Math.min(leastError, error);
    if (error < reviewBelow && anchors.set.columns() > 3 * harvest.nonzeros()) {
      reviewBelow = error * 1e-3;
      anchors.set.scatter(anchors.weights, allWeights);
      run.certificate().products().gradient(duals, allGradient);
      reselect(error);
    } else {
      anchors.anchor(pull(harvest.load()), sharedCurvature(), anchors.gradient);
    }
  }

  @Override
  public double value() {
    return harvest.penalty() + harvest.product();
  }

  @Override
  public double gap(double objective) {
    double shrink = Math.max(0, 1 - 1 / harvest.gauge());
    return Math.max(0, value() + harvest.conjugate() - shrink * harvest.product())
        + shrink * shrink * objective
        + harvest.travel();
  }

  @Override
  public void certify(Certificate certificate, double intercept) {
    double[] intercepts = {intercept};
    anchors.set.scatter(anchors.weights, allWeights);
    Products.margins(
        matrix(), anchors.weights, intercept, certificate.rows().margins(), run.workers());
    certificate.offerMargins(allWeights, intercepts);
    certificate.offerDual(duals);
    if (!certificate.converged() && missesColumns()) {
      certificate.products().gradient(duals, allGradient);
      reselect(last.gap + harvest.travel());
    }
  }

  /** Whether a column outside the working set has a gradient past its threshold. */
  private boolean missesColumns() {
    int inside = 0;
    for (int j = 0; j < anchors.set.columns(); j++) {
      inside += violates(anchors.set.source(j)) ? 1 : 0;
    }
    double all =
        run.workers()
            .sum(
                net.blocks(),
                (_, from, to) -> {
                  int count = 0;
                  for (int j = from; j < to; j++) {
                    count += violates(j) ? 1 : 0;
                  }
                  return count;
                });
    return all > inside;
  }

  private boolean violates(int column) {
    return Math.abs(allGradient.get(column)) > net.l1().get(column);
  }
}
