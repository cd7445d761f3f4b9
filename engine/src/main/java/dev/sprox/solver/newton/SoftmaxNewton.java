package dev.sprox.solver.newton;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.linalg.Products;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.SoftmaxSystem;
import dev.sprox.parallel.Workers;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Point;
import dev.sprox.solver.Run;

/** Truncated Newton steps with a backtracking line search, which needs no pass over the matrix. */
public final class SoftmaxNewton implements Iteration {
  /**
   * A long row that is classed with confidence has no curvature, so a step may overshoot it badly.
   * The Hessian therefore takes this share of its probabilities from the last few full steps.
   */
  private static final double OVERSHOOT_SHARE = 0.1;

  private final Run run;
  private final Workers workers;
  private final Products products;
  private final ElasticNet penalty;
  private final DenseKernels dense = Kernels.chosen().dense();
  private final SoftmaxSystem system;
  private final Doubles gradient;
  private final Doubles slopes;
  private final Doubles fullSteps;
  private final Doubles scratch;
  private final Point direction;
  private Point current;
  private Point trial;
  private double value;
  private double gain = Double.POSITIVE_INFINITY;
  private boolean stuck;

  public SoftmaxNewton(Run run, ElasticNet penalty) {
    this.run = run;
    this.workers = run.workers();
    this.products = run.certificate().products();
    this.penalty = penalty;
    this.system = new SoftmaxSystem(run.objective(), products, workers, run.workspace());
    this.current = Point.best(run);
    this.trial = new Point(run);
    this.direction = new Point(run);
    this.gradient = run.workspace().doubles(penalty.blocks());
    this.slopes = run.workspace().doubles(current.margins().length());
    this.fullSteps = run.workspace().doubles(slopes.length());
    this.scratch = run.workspace().doubles(slopes.length());
    workers.forRange(
        penalty.blocks(),
        (_, from, to) -> {
          for (int j = from; j < to; j++) {
            system.ridges().set(j, penalty.l2().get(j));
          }
        });
    this.value = evaluate(current);
    fullSteps.copyFrom(slopes, 0, slopes.length());
  }

  @Override
  public String name() {
    return "newton-cg";
  }

  @Override
  public double advance() {
    workers.forRange(
        penalty.blocks(),
        (_, from, to) -> dense.multiply(system.ridges(), current.weights(), gradient, from, to));
    products.addGradient(slopes, gradient);
    double[] slopeSums = products.totals(slopes);
    mix(1 - OVERSHOOT_SHARE, slopes, OVERSHOOT_SHARE, fullSteps, scratch);
    system.prepare(scratch);
    // Far from the optimum a rough solve does as well as an exact one.
    double reduction = gain < 1e-2 * value ? 1e-2 : 1e-1;
    int steps = system.solve(gradient, slopeSums, reduction, 250, Double.POSITIVE_INFINITY);
    Doubles solution = system.weights();
    double descent =
        workers.sum(
            penalty.blocks(),
            (_, from, to) -> {
              direction.weights().copyFrom(solution, from, to);
              return dense.dot(gradient, solution, from, to);
            });
    double[] shifts = system.intercepts();
    for (int k = 0; k < shifts.length; k++) {
      direction.intercepts()[k] = shifts[k];
      descent += slopeSums[k] * shifts[k];
    }
    direction.computeMargins();
    search(descent);
    return steps + 2;
  }

  private void search(double descent) {
    for (double length = 1; length > 1e-15 && descent < 0; length /= 2) {
      trial.mix(1, current, length, direction);
      double reached = evaluate(trial);
      if (length == 1 && Double.isFinite(reached)) {
        mix(0.5, fullSteps, 0.5, slopes, fullSteps);
      }
      // Steps below the objective's rounding level still shrink the gradient, and so the gap.
      if (reached <= value + 1e-4 * length * descent + 1e-14 * value) {
        gain = value - reached;
        stuck = -descent < 1e-28 * value;
        value = reached;
        Point spare = current;
        current = trial;
        trial = spare;
        return;
      }
    }
    stuck = true;
  }

  private void mix(double a, Doubles x, double b, Doubles y, Doubles out) {
    workers.forRange((int) out.length(), (_, from, to) -> dense.combine(a, x, b, y, out, from, to));
  }

  private double evaluate(Point point) {
    double loss = point.evaluate(slopes, scratch);
    return loss + workers.sum(penalty.blocks(), (_, f, t) -> penalty.value(point.weights(), f, t));
  }

  @Override
  public void certify(Certificate certificate) {
    certificate.offer(current.weights(), current.intercepts());
  }

  /** Near the optimum, a step gains far more than the next one will. */
  @Override
  public boolean worthCertifying() {
    return gain < 1000 * run.certificate().targetAt(value);
  }

  @Override
  public boolean exhausted() {
    return stuck;
  }
}
