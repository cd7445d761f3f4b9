package dev.sprox.solver.interior;

import dev.sprox.constraint.Cholesky;
import dev.sprox.kernels.Doubles;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;

/**
 * Mehrotra's predictor and corrector, for few columns. It takes a few dozen steps, however the
 * columns are scaled or correlated.
 */
public final class InteriorPoint implements Iteration {
  private static final int MOST_STEPS = 200;

  private final Run run;
  private final Objective objective;
  private final ElasticNet penalty;
  private final NormalEquations terms;
  private final Multipliers multipliers;
  private final Doubles residuals;
  private final Doubles scratch;
  private final Doubles weights;
  private final double[] x;

  /** Each column's root mean square about its centre. */
  private final double[] sizes;

  /** The size of a typical residual. */
  private final double unit;

  private double complementarity = Double.POSITIVE_INFINITY;
  private int steps;

  public InteriorPoint(Run run, ElasticNet penalty) {
    this.run = run;
    this.objective = run.objective();
    this.penalty = penalty;
    this.terms = new NormalEquations(run, penalty);
    this.multipliers = new Multipliers(terms.count(), run.workers(), run.workspace());
    this.residuals = run.workspace().doubles(terms.count());
    this.scratch = run.workspace().doubles(terms.count());
    this.weights = run.workspace().doubles(objective.columns());
    this.unit = run.certificate().objective();
    this.x = new double[objective.columns() + 1];
    this.sizes = new double[objective.columns()];
    run.certificate()
        .products()
        .scatter(
            weights, objective.rowWeights(), (j, value) -> Math.pow(value - terms.centre(j), 2));
    x[0] = run.certificate().bestIntercepts()[0];
    for (int j = 0; j < sizes.length; j++) {
      x[j + 1] = run.certificate().bestWeights().get(j);
      sizes[j] = weights.get(j) > 0 ? Math.sqrt(weights.get(j)) : 1;
    }
    startMultipliers();
  }

  private void startMultipliers() {
    ScalarLoss loss = objective.scalarLoss();
    double mu = unit / objective.rows();
    terms.residuals(x, residuals);
    for (int i = 0; i < objective.rows(); i++) {
      double weight = objective.rowWeights().get(i);
      double label = objective.labels().get(i);
      if (weight > 0) {
        multipliers.startBetween(
            i,
            weight * loss.lowestSlope(label),
            weight * loss.highestSlope(label),
            residuals.get(i),
            mu);
      }
    }
    for (int j = 0; j < sizes.length; j++) {
      double l1 = penalty.l1().get(j);
      if (l1 > 0) {
        multipliers.startBetween(terms.l1(j), -l1, l1, x[j + 1], mu);
      }
      startBound(terms.upper(j), penalty.upper().get(j), unit / sizes[j], mu);
      startBound(terms.lower(j), penalty.lower().get(j), unit / sizes[j], mu);
    }
  }

  private void startBound(int term, double bound, double typicalWeight, double mu) {
    if (Double.isFinite(bound)) {
      multipliers.startConstraint(term, Math.max(-residuals.get(term), typicalWeight), mu);
    }
  }

  @Override
  public String name() {
    return "interior-point";
  }

  @Override
  public double advance() {
    terms.residuals(x, residuals);
    Cholesky system = terms.factor(multipliers.predict());
    solve(system);
    multipliers.correct();
    double[] direction = solve(system);
    double step = 0.995 * multipliers.longestStep();
    steps = step > 1e-10 ? steps + 1 : MOST_STEPS;
    if (step > 1e-10) {
      multipliers.move(step);
      for (int k = 0; k < x.length; k++) {
        x[k] += step * direction[k];
      }
      complementarity = multipliers.complementarity();
    }
    return 3;
  }

  private double[] solve(Cholesky system) {
    multipliers.drift(residuals, scratch);
    double[] direction = terms.imbalance(scratch, x);
    terms.solve(system, direction);
    terms.multiply(direction, scratch);
    multipliers.follow(scratch);
    return direction;
  }

  /** An interior point has no exact zeros, so a weight takes the kink that a prox step would. */
  @Override
  public void certify(Certificate certificate) {
    certificate.products().gradient(multipliers.values(), weights);
    double slopeSum = certificate.products().totals(multipliers.values())[0];
    double intercept = x[0];
    for (int j = 0; j < sizes.length; j++) {
      double l1 = penalty.l1().get(j);
      double step = unit / (sizes[j] * (l1 > 0 ? l1 : sizes[j]));
      double stepped =
          penalty.prox(j, x[j + 1] - step * (weights.get(j) - terms.centre(j) * slopeSum), step);
      boolean kink =
          stepped == 0 || stepped == penalty.lower().get(j) || stepped == penalty.upper().get(j);
      weights.set(j, kink ? stepped : penalty.clamp(j, x[j + 1]));
      intercept += terms.centre(j) * (x[j + 1] - weights.get(j));
    }
    certificate.offerPrimal(weights, new double[] {intercept});
    certificate.offerDual(multipliers.values());
  }

  @Override
  public boolean worthCertifying() {
    return complementarity < 3 * run.certificate().target();
  }

  @Override
  public boolean exhausted() {
    return steps >= MOST_STEPS || complementarity < 1e-18 * unit;
  }
}
