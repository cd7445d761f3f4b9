package dev.sprox.coupled;

import dev.sprox.SeparablePenalty;
import dev.sprox.SproxException;
import dev.sprox.constraint.Vectors;
import dev.sprox.parallel.Workers;
import java.util.Arrays;

/**
 * Keeps a point feasible, and bounds the optimum from it. For any multipliers ν, with G = ∇f + Aᵀν
 * and the cost's convexities μ,
 *
 * <pre>F* ≥ f(x) + ν·(A·x − c) + Σ min over y of Gⱼ·(y − xⱼ) + (μⱼ/2)·(y − xⱼ)² + hⱼ(y)</pre>
 */
abstract sealed class LowerBound permits SmoothBound, CompositeBound {
  /** Work on one block, with sums of the worker's own, and an array as long as any block. */
  interface Visit {
    void accept(int block, double[] sums, double[] magnitudes, double[] local);
  }

  /** Residuals above this share of their terms are projected away. */
  static final double DRIFT = 1e-12;

  final Setup setup;
  final Blocks blocks;
  final double[] gradient;
  final double[] convexities;
  final double[] residuals;
  final double[] magnitudes;
  double[] multipliers;

  /**
   * What a step on all blocks at once would gain by its model: a sign of the error, not a bound.
   */
  double predictedDecrease;

  LowerBound(Setup setup) {
    this.setup = setup;
    this.blocks = setup.blocks();
    this.gradient = new double[setup.problem().size];
    this.convexities = new double[gradient.length];
    this.residuals = new double[blocks.constraints];
    this.magnitudes = new double[blocks.constraints];
    this.multipliers = new double[blocks.constraints];
    Cost cost = setup.problem().cost;
    Arrays.setAll(
        convexities,
        j -> Checks.requireNonNegative("the convexity of variable", j, cost.convexity(j)));
  }

  /** Moves the point onto the constraints, or throws the reason why none can be met. */
  abstract void project(double[] x);

  /** Moves a point that is almost feasible onto the constraints. */
  void repair(double[] x) {
    project(x);
  }

  /** Sets the multipliers and the predicted decrease, and adds Aᵀν to the gradient. */
  abstract void findMultipliers(double[] x);

  /** May move the point, just bounded, to a better one that pair steps can't reach. */
  void improve(double[] x, double objective) {}

  /** Removes the drift of rounding, and tells whether there was any to speak of. */
  boolean settle(double[] x) {
    boolean drifted = measure(x) > DRIFT;
    if (drifted) {
      repair(x);
      measure(x);
    }
    return drifted;
  }

  /** Fills the residuals A·x − c and their magnitudes, and returns the largest ratio. */
  double measure(double[] x) {
    visitAll(
        (block, sums, sizes, _) -> blocks.measure(block, x, sums, sizes), residuals, magnitudes);
    double worst = 0;
    for (int row = 0; row < residuals.length; row++) {
      residuals[row] -= setup.problem().terms.targets[row];
      magnitudes[row] += Math.abs(setup.problem().terms.targets[row]);
      worst =
          residuals[row] == 0 ? worst : Math.max(worst, Math.abs(residuals[row]) / magnitudes[row]);
    }
    return worst;
  }

  /** The bound at a settled point with this objective. It may be −∞. */
  double bound(double[] x, double objective) {
    visitAll((block, _, _, local) -> readGradient(block, x, local));
    findMultipliers(x);
    SeparablePenalty penalty = setup.penalty();
    return objective
        + Vectors.dot(multipliers, residuals)
        + setup
            .workers()
            .sum(
                x.length,
                (_, from, to) -> {
                  double sum = 0;
                  for (int j = from; j < to; j++) {
                    sum += least(penalty, j, x[j]) - penalty.value(j, x[j]);
                  }
                  return sum;
                });
  }

  private double least(SeparablePenalty penalty, int j, double value) {
    double slope = gradient[j];
    if (convexities[j] > 0) {
      double best = penalty.prox(j, value - slope / convexities[j], 1 / convexities[j]);
      return (slope + convexities[j] / 2 * (best - value)) * (best - value)
          + penalty.value(j, best);
    }
    boolean finite = -slope >= penalty.lowestSlope(j) && -slope <= penalty.highestSlope(j);
    return finite ? -slope * value - penalty.conjugate(j, -slope) : Double.NEGATIVE_INFINITY;
  }

  private void readGradient(int block, double[] x, double[] local) {
    int[] variables = blocks.variables[block];
    if (variables.length > 0) {
      setup.problem().cost.gradient(x, variables, local);
    }
    for (int k = 0; k < variables.length; k++) {
      if (!Double.isFinite(local[k])) {
        throw new SproxException(
            "the cost's derivative in variable " + variables[k] + " is " + local[k]);
      }
      gradient[variables[k]] = local[k];
    }
  }

  void visitAll(Visit visit) {
    visitAll(visit, new double[residuals.length], new double[residuals.length]);
  }

  /** Visits every block, and writes the totals of the workers' sums and magnitudes. */
  void visitAll(Visit visit, double[] totalSums, double[] totalMagnitudes) {
    Workers workers = setup.workers();
    int parts = setup.threads();
    double[][][] partials = new double[parts][][];
    workers.run(
        worker -> {
          if (worker < parts) {
            double[][] own = new double[2][residuals.length];
            double[] local = new double[blocks.longest];
            int end = Workers.share(blocks.count(), worker + 1, parts);
            for (int block = Workers.share(blocks.count(), worker, parts); block < end; block++) {
              if (block % 16 == 0) {
                workers.checkpoint();
              }
              visit.accept(block, own[0], own[1], local);
            }
            partials[worker] = own;
          }
        });
    Arrays.fill(totalSums, 0);
    Arrays.fill(totalMagnitudes, 0);
    for (double[][] own : partials) {
      Vectors.add(1, own[0], totalSums);
      Vectors.add(1, own[1], totalMagnitudes);
    }
  }
}
