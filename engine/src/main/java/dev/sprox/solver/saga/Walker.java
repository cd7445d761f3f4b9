package dev.sprox.solver.saga;

import static dev.sprox.kernels.arithmetic.SparseLoops.AVERAGE;
import static dev.sprox.kernels.arithmetic.SparseLoops.STEP;
import static dev.sprox.kernels.arithmetic.SparseLoops.WEIGHT;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Objective;

/**
 * One worker's inner loop.
 *
 * @param slopes each row's weighted slope at its last visit
 * @param contended whether two workers can hold one row at once
 */
record Walker(
    Objective objective,
    ScalarLoss loss,
    StepSizes steps,
    Doubles slopes,
    boolean contended,
    Store interceptStore,
    SagaStep rowStep) {

  /** Takes a step for each row. Returns Σ change²/weight, which falls with the gap. */
  double visit(int from, int to) {
    double movement = 0;
    for (int row = from, loaded = from; row < to; row++) {
      loaded = row < loaded ? loaded : rowStep.load(row, to);
      double intercept = objective.intercept() ? interceptStore.get(0, WEIGHT) : 0;
      double weight = objective.rowWeights().get(row);
      double change = 0;
      if (weight > 0) {
        double margin = rowStep.dot(row) + intercept + objective.offset(row);
        change = remember(row, weight * loss.slope(objective.labels().get(row), margin));
        movement += change * (change / weight);
      }
      rowStep.apply(row, steps.epoch() * change, change);
      if (objective.intercept()) {
        moveIntercept(intercept, change);
      }
    }
    rowStep.finish();
    return movement;
  }

  /** An exchange, so that the average gains exactly what the remembered slopes gain. */
  private double remember(int row, double slope) {
    if (contended) {
      return slope - slopes.getAndSetAtomic(row, slope);
    }
    double change = slope - slopes.get(row);
    slopes.set(row, slope);
    return change;
  }

  private void moveIntercept(double seen, double change) {

    double stride = steps.intercept() * steps.epoch() * change;
    interceptStore.move(
        0, seen, seen - stride - interceptStore.get(0, STEP) * interceptStore.get(0, AVERAGE));
    interceptStore.addToAverage(0, change);
  }
}
