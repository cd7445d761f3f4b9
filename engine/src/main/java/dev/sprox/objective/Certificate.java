package dev.sprox.objective;

import dev.sprox.Phase;
import dev.sprox.SproxException;
import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.Products;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.Penalty;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the best weights and the best lower bound that a solver has offered; their difference is
 * the gap. By Fenchel's duality, each u that sums to zero (given an intercept) bounds the optimum:
 *
 * <pre>F* ≥ D(u) = −Σ s·loss*(u/s) + u·offsets − penalty*(−Xᵀu)</pre>
 *
 * <p>Any u may be offered: it is repaired and shrunk until it is feasible. The arrays of the last
 * offer stay readable, so that a solver need not compute them again, but no solver writes to them.
 * It takes no product with the matrix on trust: both sides are computed here, in doubles.
 */
public final class Certificate {
  /** The relative error allowed for in each sum that makes the gap. */
  private static final double ROUNDING = 2 * Math.ulp(1.0);

  /** A fit is exact once this share of the loss at zero weights is left: residuals of 1e-11. */
  private static final double EXACT_SMOOTH_FIT = 1e-22;

  /** The same for a loss that grows with the residual itself. */
  private static final double EXACT_KINKED_FIT = 1e-13;

  /** A repair that costs the bound more than this many targets is not worth its passes. */
  private static final double MOST_REPAIR_COST = 100;

  private final Workers workers;
  private final Products products;
  private final Workspace workspace;
  private final DualDomain domain;
  private final double tolerance;
  private final Rows rows;
  private final Doubles duals;
  private final Doubles scratch;
  private final Doubles gradient;
  private final Doubles bestWeights;
  private final double[] bestIntercepts;
  private Objective objective;
  private final boolean hasFreeWeights;
  private double best = Double.POSITIVE_INFINITY;
  private double bound = Double.NEGATIVE_INFINITY;
  private @Nullable SlackBounds slackBounds;
  private @Nullable String separation;

  /** F₀, the loss if every row were fitted exactly. */
  private double saturated;

  /** F − F₀ at zero weights, feasible or not, so that a poor start can't raise it. */
  private double nullExcess;

  /** The size of the terms that cancel in a margin or a residual, beside the intercept. */
  private double marginSize;

  private double[] nullIntercepts = {};
  private double exactFitLevel;
  private double latest;

  /**
   * Whether the rows are those of the best weights, and whether the gradient is of their slopes.
   */
  private boolean rowsOfBest;

  private boolean gradientOfBest;

  /** Whether the last dual point was offered at the strengths before these. */
  private boolean carried;

  private double bestLoss;

  /** F where the penalty alone is least, if that is not at zero. */
  private double atRest = Double.POSITIVE_INFINITY;

  public Certificate(Objective objective, double tolerance, Workers workers, Workspace workspace) {
    this.objective = objective;
    this.tolerance = tolerance;
    this.workers = workers;
    this.products = new Products(objective.matrix(), objective.outputs(), workers, workspace);
    this.workspace = workspace;

    long margins = (long) objective.rows() * objective.outputs();
    this.rows = objective.newRows(margins, workspace);
    this.duals = workspace.doubles(margins);
    this.scratch = workspace.doubles(margins);
    this.domain = DualDomain.of(objective, scratch, workers, workspace);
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
    double loss = fitIntercepts();
    saturated = -objective.conjugate(duals, 0, scratch, workers);
    nullExcess = loss - saturated;
    nullIntercepts = bestIntercepts.clone();
    if (!penalty.isElasticNet() || objective.net().bounded()) {
      workers.forRange(penalty.blocks(), (_, from, to) -> penalty.prox(bestWeights, 0, from, to));
      if (hasWeights()) {
        Arrays.fill(bestIntercepts, 0);
        products.margins(bestWeights, bestIntercepts, rows.margins());
        loss = fitIntercepts();
      }
    }
    if (!Double.isFinite(nullExcess + saturated) && !Double.isFinite(loss)) {
      objective.requireModestValues();
      throw new SproxException("the loss overflows with no weights at all; rescale the labels");
    }
    offerEvaluated(bestWeights, bestIntercepts, loss);
    rowsOfBest = true;
    saturated = Math.min(saturated, raiseBound(duals, gradient, 0, 0));
    double rounding = 50 * ROUNDING * marginSize;
    exactFitLevel =
        objective.loss().smooth()
            ? EXACT_SMOOTH_FIT * nullExcess + rounding * rounding
            : EXACT_KINKED_FIT * nullExcess + ROUNDING * marginSize;
    exactFitLevel += 4 * ROUNDING * (1 + marginSize) * Math.abs(saturated);
    exactFitLevel = Double.isFinite(exactFitLevel) ? exactFitLevel : 0;
    separation = hasFreeWeights ? Separation.byOneColumn(objective, workers, workspace) : null;
  }

  /** Completes margins that hold X·w with the offsets and the best intercepts. Returns the loss. */
  private double fitIntercepts() {
    addOffsets();
    double[] guess =
        objective.loss().nullIntercepts(rows.labels(), rows.weights(), size(), workers);
    marginSize = Double.isFinite(guess[0]) ? Math.abs(guess[0]) : 0;
    if (objective.intercept()) {
      new BestIntercepts(objective, rows, scratch, workers).shift(guess, bestIntercepts);
    }
    return objective.evaluate(rows, workers);
  }

  /** Forgets every offer, and goes on to the same loss and penalty at other strengths. */
  public void restart(Objective next) {
    objective = next;
    best = Double.POSITIVE_INFINITY;
    bound = saturated;
    atRest = Double.POSITIVE_INFINITY;
    gradientOfBest = false;
  }

  /**
   * After a {@link #restart}, offers the best weights and the last dual point again, with no pass.
   */
  public void carryOver() {
    boolean current = rowsOfBest;
    offerEvaluated(bestWeights, bestIntercepts, bestLoss);
    rowsOfBest = current;
    carried = !hasFreeWeights && !objective.net().bounded();
    if (carried) {
      shrinkAndRaise(objective.penalty(), duals, gradient, Multipliers.NONE, 0);
    }
  }

  /**
   * Writes a dual point to start from, whose {@link #gradient} is at hand unless weights are free.
   */
  public void startingDual(Doubles out) {
    if (!carried) {
      offerSlopesOfBest();
    }
    domain.balance(carried ? duals : rows.slopes(), out);
  }

  /** Whether some weight can grow at no cost, so that dual points need repairs. */
  public boolean hasFreeWeights() {
    return hasFreeWeights;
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
    try (var _ = workers.enter(Phase.CERTIFICATES)) {
      return evaluate(weights, intercepts);
    }
  }

  private double evaluate(Doubles weights, double[] intercepts) {
    rowsOfBest = false;
    gradientOfBest = false;
    products.margins(weights, intercepts, rows.margins());
    if (objective.penalty().vanishes() && Separation.byMargins(objective, rows, workers)) {
      throw Separation.error(objective);
    }
    addOffsets();
    double before = best;
    double value = offerEvaluated(weights, intercepts, objective.evaluate(rows, workers));
    rowsOfBest =
        best < before || (weights.equals(bestWeights) && Arrays.equals(intercepts, bestIntercepts));
    return value;
  }

  /** The margins, slopes and curvatures of the best weights, by a pass unless they are at hand. */
  public Rows rowsOfBest() {
    if (!rowsOfBest) {
      offerPrimal(bestWeights, bestIntercepts.clone());
    }
    return rows;
  }

  /** Offers the best weights' slopes, unless that was the last offer of a dual point. */
  public void offerSlopesOfBest() {
    if (!gradientOfBest) {
      offerDual(rowsOfBest().slopes());
    }
  }

  /** Whether any of the best weights is not zero. */
  public boolean hasWeights() {
    return workers.max(
            objective.weights(), (_, f, t) -> DenseKernels.largestMagnitude(bestWeights, f, t))
        > 0;
  }

  /** Offers the weights at which a centred penalty is least, with these intercepts. */
  public void offerCentres(double[] intercepts) {
    try (Workspace scratch = workspace.child()) {
      Doubles weights = scratch.doubles(objective.weights());
      ElasticNet net = objective.net();
      Penalty penalty = objective.penalty();
      workers.forRange(objective.weights(), (_, from, to) -> net.minimise(weights, from, to));
      if (!penalty.isElasticNet()) {
        workers.forRange(penalty.blocks(), (_, from, to) -> penalty.prox(weights, 0, from, to));
      }
      offerPrimal(weights, intercepts);
      atRest = best;
    }
  }

  /** Whether the best weights know more than the penalty does, which zero duals stand for. */
  public boolean isWarm() {
    return best < atRest && hasWeights();
  }

  /** Whether {@link #gradient} is of the best weights' slopes. */
  public boolean holdsGradientOfBest() {
    return gradientOfBest;
  }

  /** Offers weights whose loss the solver has computed from fresh margins. Returns their F. */
  public double offerEvaluated(Doubles weights, double[] intercepts, double loss) {
    latest = loss + penalty(weights);
    // An equal point within rounding is no gain, and would cost the null model its exact zeros.
    if (Double.isFinite(latest) && !(latest >= best - Math.ulp(latest))) {
      if (!weights.equals(bestWeights)) {
        workers.unstoppably(
            () ->
                workers.forRange(
                    objective.weights(), (_, from, to) -> bestWeights.copyFrom(weights, from, to)));
      }
      System.arraycopy(intercepts, 0, bestIntercepts, 0, bestIntercepts.length);
      best = latest;
      bestLoss = loss;
      rowsOfBest = false;
      gradientOfBest = false;
      if (hasFreeWeights && Separation.byLoss(objective, best - saturated, nullExcess)) {
        throw Separation.error(objective);
      }
    }
    return latest;
  }

  /** Offers any estimate of the weighted slopes at the optimum, in one pass. Returns its bound. */
  public double offerDual(Doubles estimate) {
    return offerDual(estimate, Multipliers.NONE);
  }

  /** Offers the estimate after this many steps of a correction on these weights' support. */
  public void offerDualOnSupport(Doubles estimate, Doubles weights, int steps) {
    if (objective.penalty().isElasticNet() && objective.net().l1().common() > 0 && !converged()) {
      gradientOfBest = false;
      domain.balance(estimate, duals);
      products.gradient(duals, gradient);
      if (new DualRepair(objective, domain, products, workers, workspace)
          .alignWithSupport(weights, duals, gradient, steps)) {
        offerDual(duals);
      }
    }
  }

  /** Offers an estimate with the multipliers of a penalty that couples the weights. */
  public double offerDual(Doubles estimate, Multipliers multipliers) {
    try (var _ = workers.enter(Phase.CERTIFICATES)) {
      return bound(estimate, multipliers);
    }
  }

  private double bound(Doubles estimate, Multipliers multipliers) {
    Penalty penalty = objective.penalty();
    gradientOfBest = false;
    carried = false;
    double value = offerDual(penalty, hasFreeWeights, estimate, multipliers);
    if (!converged() && SlackBounds.possible(penalty)) {
      slackBounds = slackBounds != null ? slackBounds : new SlackBounds(penalty, workspace);
      Penalty relaxed = slackBounds.drop(penalty, bestWeights);
      value = Math.max(value, offerDual(relaxed, relaxed.hasFreeWeights(), estimate, multipliers));
    }
    gradientOfBest = rowsOfBest && estimate.equals(rows.slopes());
    return value;
  }

  private double offerDual(
      Penalty penalty, boolean anyFree, Doubles estimate, Multipliers multipliers) {
    domain.balance(estimate, duals);
    products.gradient(duals, gradient);
    multipliers.begin(gradient);
    double value = shrinkAndRaise(penalty, duals, gradient, multipliers, 0);
    if (!anyFree || best - value <= target()) {
      return value;
    }
    // A kinked loss has no curvature to measure the move by, so only its domain limits it.
    double mostCost = objective.loss().smooth() ? MOST_REPAIR_COST * target() : 0.01;
    double allowance =
        new DualRepair(objective, domain, products, workers, workspace)
            .repair(penalty, bestWeights, duals, gradient, multipliers, mostCost);
    return allowance < Double.POSITIVE_INFINITY
        ? Math.max(value, shrinkAndRaise(penalty, duals, gradient, multipliers, allowance))
        : value;
  }

  /** A point that must shrink to zero bounds nothing new, and gets −∞. */
  private double shrinkAndRaise(
      Penalty penalty, Doubles point, Doubles itsGradient, Multipliers more, double allowance) {
    double gauge = workers.max(penalty.blocks(), (_, f, t) -> penalty.gauge(itsGradient, f, t));
    double scale = 1 / Math.max(1, Math.max(gauge, more.gauge()));
    return scale > 0
        ? raiseBound(penalty, point, itsGradient, scale, allowance + scale * more.linearTerm())
        : Double.NEGATIVE_INFINITY;
  }

  /** Writes the point near an estimate that lies in the loss's domain and suits the intercept. */
  public void balance(Doubles estimate, Doubles out) {
    domain.balance(estimate, out);
  }

  /** Offers D(scale·point) − allowance, for a balanced point that the scale makes feasible. */
  private double raiseBound(Doubles point, Doubles itsGradient, double scale, double allowance) {
    return raiseBound(objective.penalty(), point, itsGradient, scale, allowance);
  }

  private double raiseBound(
      Penalty penalty, Doubles point, Doubles itsGradient, double scale, double allowance) {
    double ofLoss = scale == 0 ? -saturated : objective.conjugate(point, scale, scratch, workers);
    double ofPenalty =
        scale == 0 && penalty.isElasticNet() && !objective.net().bounded()
            ? 0
            : workers.sum(
                penalty.blocks(), (_, f, t) -> penalty.conjugate(itsGradient, scale, f, t));
    // Each margin is rounded at the size of its terms, and moves F and D by its dual times that.
    double ofMargins =
        scale == 0 ? 0 : (marginSize + Math.abs(bestIntercepts[0])) * sumOfMagnitudes(point);
    double magnitude = Math.abs(ofLoss) + Math.abs(ofPenalty) + Math.abs(allowance) + ofMargins;
    double value = -ofLoss - ofPenalty - allowance - ROUNDING * magnitude;
    if (Double.isFinite(value) && value > bound) {
      bound = value;
    }
    return value;
  }

  private double sumOfMagnitudes(Doubles ofRows) {
    return workers.sum(
        size() * objective.outputs(),
        (_, from, to) -> DenseKernels.sumOfMagnitudes(ofRows, from, to));
  }

  private double penalty(Doubles weights) {
    Penalty penalty = objective.penalty();
    return workers.sum(penalty.blocks(), (_, from, to) -> penalty.value(weights, from, to));
  }

  private void addOffsets() {
    Doubles offsets = objective.offsets();
    if (offsets != null) {
      workers.forRange(
          size(),
          (_, f, t) -> DenseKernels.combine(1, rows.margins(), 1, offsets, rows.margins(), f, t));
    }
  }

  private int size() {
    return objective.rows();
  }

  /** F of the best weights. */
  public double objective() {
    return best;
  }

  /** The best intercepts at zero weights, feasible or not. */
  public double[] nullIntercepts() {
    return nullIntercepts.clone();
  }

  /**
   * The larger of F − F₀ at zero weights and at the best ones, up to this multiple of the first.
   */
  public double excess(double mostGrowth) {
    double most = nullExcess > 0 ? mostGrowth * nullExcess : Double.MAX_VALUE;
    return Math.min(most, Math.max(nullExcess, best - saturated));
  }

  /** F of the weights offered last, best or not. */
  public double latest() {
    return latest;
  }

  public double gap() {
    return Math.max(0, best - bound);
  }

  public double tolerance() {
    return tolerance;
  }

  /** The gap that counts as converged. */
  public double target() {
    return targetAt(best);
  }

  /** tolerance·min(|F|, F − F₀), or the rounding level where the fit is exact. */
  public double targetAt(double value) {
    double excess = value - saturated;
    return excess <= exactFitLevel
        ? 2 * exactFitLevel
        : tolerance * Math.min(Math.abs(value), excess);
  }

  /** Whether the gap is so near the rounding of F and D that no solver could close it. */
  public boolean atRoundingLevel() {
    double slopes = sumOfMagnitudes(duals);
    double magnitude = Math.abs(best) + slopes * (marginSize + Math.abs(bestIntercepts[0]));
    return gap() <= 100 * ROUNDING * magnitude;
  }

  /** Which column's weight has no finite optimum, as a sentence, if one is known. */
  public @Nullable String separation() {
    return separation;
  }

  public boolean converged() {
    return best < Double.POSITIVE_INFINITY && gap() <= target();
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
