package dev.sprox.objective;

import dev.sprox.SproxException;
import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.LossKernels.Rows;
import dev.sprox.linalg.Products;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.Penalty;

/**
 * Keeps the best weights and the best lower bound that a solver has offered; their difference is
 * the gap. By Fenchel's duality, each u that sums to zero (given an intercept) bounds the optimum:
 *
 * <pre>F* ≥ D(u) = −Σ s·loss*(u/s) + u·offsets − penalty*(−Xᵀu)</pre>
 *
 * <p>Any u may be offered: it is repaired and shrunk until it is feasible. The arrays of the last
 * offer stay readable, so that a solver need not compute them again.
 */
public final class Certificate {
  private final Workers workers;
  private final Products products;
  private final DualRepair repair;
  private final DenseKernels dense = Kernels.chosen().dense();
  private final double tolerance;
  private final Rows rows;
  private final Doubles duals;
  private final Doubles scratch;
  private final Doubles gradient;
  private final Doubles bestWeights;
  private final double[] bestIntercepts;
  private final Objective objective;
  private final boolean hasFreeWeights;
  private double best = Double.POSITIVE_INFINITY;
  private double bound = Double.NEGATIVE_INFINITY;
  private double roundingLevel;
  private double latest;

  public Certificate(Objective objective, double tolerance, Workers workers, Workspace workspace) {
    this.objective = objective;
    this.tolerance = tolerance;
    this.workers = workers;
    this.products = new Products(objective.matrix(), objective.outputs(), workers, workspace);
    this.repair =
        objective.loss().isScalar()
            ? new ScalarRepair(objective, objective.scalarLoss(), products, workers, workspace)
            : new MultinomialRepair(objective, products, workers, workspace);
    long margins = (long) objective.rows() * objective.outputs();
    this.rows =
        new Rows(
            objective.labels(),
            objective.rowWeights(),
            workspace.doubles(margins),
            workspace.doubles(margins),
            workspace.doubles(margins));
    this.duals = workspace.doubles(margins);
    this.scratch = workspace.doubles(margins);
    this.gradient = workspace.doubles(objective.weights());
    this.bestWeights = workspace.doubles(objective.weights());
    this.bestIntercepts = new double[objective.outputs()];
    this.hasFreeWeights = objective.penalty().hasFreeWeights();
  }

  /**
   * Starts from the feasible weights nearest zero, so that there is an answer from the first
   * moment. It reads the matrix only where zero is infeasible.
   */
  public void offerNullModel() {
    Penalty penalty = objective.penalty();
    if (!penalty.isElasticNet() || objective.net().bounded()) {
      workers.forRange(penalty.blocks(), (_, from, to) -> penalty.prox(bestWeights, 0, from, to));
      if (dense.largestMagnitude(bestWeights, 0, objective.weights()) > 0) {
        products.margins(bestWeights, bestIntercepts, rows.margins());
      }
    }
    addOffsets();
    if (objective.intercept()) {
      new BestIntercepts(objective, rows, workers).shift(bestIntercepts);
    }
    double loss = objective.evaluate(rows, workers);
    offerEvaluated(bestWeights, bestIntercepts, loss);
    if (!Double.isFinite(best)) {
      objective.requireModestValues();
      throw new SproxException("the loss overflows with no weights at all; rescale the labels");
    }
    roundingLevel = 1e-15 * Math.abs(best) + 1e-28 * bestIntercepts[0] * bestIntercepts[0];
    raiseBound(duals, gradient, 0, 0);
  }

  /** Offers weights and, for a smooth loss, the dual point that they imply. Returns their F. */
  public double offer(Doubles weights, double[] intercepts) {
    double value = offerPrimal(weights, intercepts);
    if (objective.loss().smooth() && Double.isFinite(value)) {
      offerDual(rows.slopes());
    }
    return value;
  }

  /** Offers weights that meet the constraints, in one pass over the matrix. Returns their F. */
  public double offerPrimal(Doubles weights, double[] intercepts) {
    products.margins(weights, intercepts, rows.margins());
    return offerMargins(weights, intercepts);
  }

  /** Offers weights whose x·w + b the solver has just written to {@link #rows}. Returns their F. */
  public double offerMargins(Doubles weights, double[] intercepts) {
    addOffsets();
    double loss = objective.evaluate(rows, workers);
    if (objective.penalty().vanishes()
        && workers.sum(size(), (_, from, to) -> objective.loss().separates(rows, from, to) ? 0 : 1)
            == 0) {
      throw new SproxException(
          "the classes are separable, so no finite optimum exists; add a penalty, such as --l2 1e-4");
    }
    return offerEvaluated(weights, intercepts, loss);
  }

  /** Offers weights whose loss the solver has computed from fresh margins. Returns their F. */
  public double offerEvaluated(Doubles weights, double[] intercepts, double loss) {
    latest = loss + penalty(weights);
    // An equal point within rounding is no gain, and would cost the null model its exact zeros.
    if (Double.isFinite(latest) && !(latest >= best - 2e-16 * Math.abs(latest))) {
      if (!weights.equals(bestWeights)) {
        workers.unstoppably(
            () ->
                workers.forRange(
                    objective.weights(), (_, from, to) -> bestWeights.copyFrom(weights, from, to)));
      }
      System.arraycopy(intercepts, 0, bestIntercepts, 0, bestIntercepts.length);
      best = latest;
    }
    return latest;
  }

  /** Offers any estimate of the weighted slopes at the optimum, in one pass. Returns its bound. */
  public double offerDual(Doubles estimate) {
    repair.balance(estimate, duals);
    products.gradient(duals, gradient);
    double allowance =
        hasFreeWeights
            ? repair.pin(objective.penalty(), bestWeights, duals, gradient, 100 * target())
            : 0;
    return allowance < Double.POSITIVE_INFINITY
        ? raiseBound(duals, gradient, largestScale(gradient), allowance)
        : Double.NEGATIVE_INFINITY;
  }

  /**
   * Offers a point in the loss's domain whose product with Xᵀ the solver already holds. It costs no
   * pass, unless an intercept or a free weight calls for a repair.
   */
  public double offerDual(Doubles point, Doubles itsGradient) {
    return objective.intercept() || hasFreeWeights
        ? offerDual(point)
        : raiseBound(point, itsGradient, largestScale(itsGradient), 0);
  }

  private double largestScale(Doubles itsGradient) {
    Penalty penalty = objective.penalty();
    double gauge = workers.max(penalty.blocks(), (_, f, t) -> penalty.gauge(itsGradient, f, t));
    return gauge <= 1 ? 1 : 1 / gauge;
  }

  /** Writes the point near an estimate that lies in the loss's domain and suits the intercept. */
  public void balance(Doubles estimate, Doubles out) {
    repair.balance(estimate, out);
  }

  /** Offers D(scale·point) − allowance, for a balanced point that the scale makes feasible. */
  public double raiseBound(Doubles point, Doubles itsGradient, double scale, double allowance) {
    Penalty penalty = objective.penalty();
    double value =
        -allowance
            - objective.conjugate(point, scale, scratch, workers)
            - (scale == 0 && penalty.isElasticNet() && !objective.net().bounded()
                ? 0
                : workers.sum(
                    penalty.blocks(), (_, f, t) -> penalty.conjugate(itsGradient, scale, f, t)));
    if (Double.isFinite(value) && value > bound) {
      bound = value;
    }
    return value;
  }

  private double penalty(Doubles weights) {
    Penalty penalty = objective.penalty();
    return workers.sum(penalty.blocks(), (_, from, to) -> penalty.value(weights, from, to));
  }

  private void addOffsets() {
    Doubles offsets = objective.offsets();
    if (offsets != null) {
      workers.forRange(
          size(), (_, f, t) -> dense.combine(1, rows.margins(), 1, offsets, rows.margins(), f, t));
    }
  }

  private int size() {
    return objective.rows();
  }

  /** F of the best weights. */
  public double objective() {
    return best;
  }

  /** F of the weights offered last, best or not. */
  public double latest() {
    return latest;
  }

  public double gap() {
    return Math.max(0, best - bound);
  }

  /** The gap that counts as converged. */
  public double target() {
    return targetAt(best);
  }

  public double targetAt(double value) {
    return Math.max(tolerance * Math.abs(value), roundingLevel);
  }

  public boolean converged() {
    return gap() <= target();
  }

  /** Read only. Before a solver's first step these are the weights to start from. */
  public Doubles bestWeights() {
    return bestWeights;
  }

  public double[] bestIntercepts() {
    return bestIntercepts.clone();
  }

  /** The margins, slopes and curvatures of the weights last offered with a pass. */
  public Rows rows() {
    return rows;
  }

  /** Xᵀu for the dual point last offered with a pass: repaired, but not shrunk. */
  public Doubles gradient() {
    return gradient;
  }

  public Products products() {
    return products;
  }
}
