package dev.sprox.path;

import dev.sprox.kernels.Csr;
import dev.sprox.kernels.LaneKernels;
import dev.sprox.penalty.ElasticNet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/** Coordinate descent on a {@link RowModel} plus an elastic net, in every lane at once. */
final class Descent {
  /** Centring a column that is constant leaves no more than this share of its curvature. */
  private static final double ROUNDING = 1e-13;

  /** A zero weight dozes while its gradient is below this share of l1. */
  private static final double DOZE_BELOW = 0.98;

  final List<Coordinate> coordinates = new ArrayList<>();
  private final Bundle bundle;
  private final RowModel model;
  private final Effort effort;
  private final LaneKernels kernels;
  private final Csr columns;
  private final double[] steps;
  private final SplittableRandom random;

  Descent(Bundle bundle, RowModel model, Effort effort, long seed) {
    this.random = new SplittableRandom(seed);
    this.bundle = bundle;
    this.model = model;
    this.effort = effort;
    this.kernels = bundle.kernels;
    this.columns = bundle.columns;
    this.steps = new double[bundle.width];
  }

  /** Goes on by {@code stride} times the last move. No weight passes zero or a bound. */
  void extrapolate(double stride, ElasticNet[] nets) {
    model.extrapolate(stride);
    for (Coordinate at : coordinates) {
      for (int lane = 0; lane < nets.length; lane++) {
        double weight = at.weights[lane];
        double ahead = weight + stride * (weight - at.earlierWeights[lane]);
        at.earlierWeights[lane] = weight;
        at.weights[lane] = ahead * weight > 0 ? nets[lane].clamp(at.column, ahead) : 0;
        steps[lane] = at.weights[lane] - ahead;
      }
      addToMargins(at.column, steps);
    }
  }

  /** Builds the margins afresh from the weights. */
  void buildMargins() {
    model.clearMargins();
    for (Coordinate at : coordinates) {
      addToMargins(at.column, at.weights);
    }
  }

  private void addToMargins(int column, double[] factors) {
    if (!Coordinate.allZero(factors)) {
      effort.visit(column);
      kernels.axpy(columns, column, factors, model.margins());
    }
  }

  void linearise(boolean curve) {
    model.linearise(curve);
    for (Coordinate at : coordinates) {
      at.measured &= !curve;
      at.dozing = false;
    }
  }

  /**
   * Steps along each coordinate, in a fresh random order. Returns the largest violation of the
   * optimality conditions that it met, as a share of l1.
   *
   * @param negligible a violation that is not worth a step
   */
  double sweep(ElasticNet[] nets, double negligible) {
    double largest = 0;
    Collections.shuffle(coordinates, random);
    for (Coordinate at : coordinates) {
      if (!at.dozing) {
        differentiate(at, nets);
        double violation = propose(at, nets);
        largest = Math.max(largest, violation);
        if (violation > negligible) {
          step(at, nets.length);
        }
      }
    }
    return largest;
  }

  /** Brings every gradient up to date. */
  void differentiate(ElasticNet[] nets) {
    for (Coordinate at : coordinates) {
      differentiate(at, nets);
    }
  }

  private void differentiate(Coordinate at, ElasticNet[] nets) {
    if (!at.measured) {
      measure(at);
    }
    effort.visit(at.column);
    kernels.dot(columns, at.column, model.slopes, at.gradients);
    at.dozing = true;
    for (int lane = 0; lane < nets.length; lane++) {
      at.gradients[lane] += model.lag[lane] * at.moments[lane];
      at.dozing &=
          at.weights[lane] == 0
              && Math.abs(at.gradients[lane]) < DOZE_BELOW * nets[lane].l1().get(at.column);
    }
  }

  private void measure(Coordinate at) {
    effort.visit(at.column);
    kernels.moments(columns, at.column, model.curvatures, at.moments, at.stiffness);
    for (int lane = 0; lane < bundle.lanes; lane++) {
      double raw = at.stiffness[lane];
      double centred = raw - at.moments[lane] * at.moments[lane] * model.compliance[lane];
      at.stiffness[lane] = centred > ROUNDING * raw ? centred : 0;
    }
    at.measured = true;
  }

  /** Leaves the best weights in {@link #steps}, and returns the violation. */
  private double propose(Coordinate at, ElasticNet[] nets) {
    double violation = 0;
    for (int lane = 0; lane < nets.length; lane++) {
      ElasticNet net = nets[lane];
      double stiffness = at.stiffness[lane];
      double weight = at.weights[lane];
      double slope = stiffness * weight - at.gradients[lane];
      steps[lane] = stiffness > 0 ? net.maximiser(at.column, slope, stiffness) : 0;
      double change = Math.abs(steps[lane] - weight) * (stiffness + net.l2().get(at.column));
      violation = Math.max(violation, change / net.l1().get(at.column));
    }
    return violation;
  }

  private void step(Coordinate at, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      double best = steps[lane];
      steps[lane] -= at.weights[lane];
      at.weights[lane] = best;
      model.lag[lane] -= steps[lane] * at.moments[lane] * model.compliance[lane];
    }
    effort.visit(at.column);
    kernels.weightedAxpy(columns, at.column, steps, model.curvatures, model.slopes);
  }
}
