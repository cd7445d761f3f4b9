package dev.sprox.solver.newton;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.LossKernels.Rows;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.linalg.Products;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;

/**
 * Proximal Newton's method (Lee, Sun and Saunders, "Proximal Newton-type Methods for Minimizing
 * Composite Functions") for a smooth loss with an elastic net and bounds. The model is centred and
 * scaled, so badly scaled, uncentred and collinear columns need no care from the user.
 */
public final class ProxNewton implements Iteration {
  private static final double LEAST_DAMPING = 1e-14;

  private final Run run;
  private final Objective objective;
  private final ElasticNet net;
  private final Workers workers;
  private final Workspace memory;
  private final Doubles weights;
  private final Doubles gradient;
  private final Doubles margins;
  private final Doubles change;
  private final Rows trial;
  private final double firstLoss;
  private final DenseKernels dense = Kernels.chosen().dense();
  private Direction.Advice advice = new Direction.Advice(LEAST_DAMPING, 1e-2, 15);
  private double intercept;
  private double loss;
  private double decrease = Double.POSITIVE_INFINITY;
  private boolean factored;
  private int idleSteps;

  public ProxNewton(Run run) {
    Workspace workspace = run.workspace();
    this.run = run;
    this.objective = run.objective();
    this.net = objective.net();
    this.workers = run.workers();
    this.memory = workspace.child();
    int rows = objective.rows();
    this.weights = workspace.doubles(objective.columns());
    this.gradient = workspace.doubles(objective.columns());
    this.margins = workspace.doubles(rows);
    this.change = workspace.doubles(rows);
    this.trial =
        new Rows(
            objective.labels(),
            objective.rowWeights(),
            workspace.doubles(rows),
            workspace.doubles(rows),
            workspace.doubles(rows));
    weights.copyFrom(run.certificate().bestWeights(), 0, objective.columns());
    intercept = run.certificate().bestIntercepts()[0];
    Products.margins(objective.matrix(), weights, intercept, margins, workers);
    Doubles offsets = objective.offsets();
    if (offsets != null) {
      workers.forRange(rows, (_, f, t) -> dense.combine(1, margins, 1, offsets, margins, f, t));
    }
    loss = lossAt(0);
    firstLoss = loss;
  }

  @Override
  public String name() {
    return factored ? "newton-gram" : "newton-cg";
  }

  @Override
  public double advance() {
    memory.close();
    run.certificate().products().gradient(trial.slopes(), gradient);
    ColumnSubset set = WorkingSet.choose(run, weights, gradient, memory);
    Direction direction = new Direction(run, set, weights, memory);
    direction.find(trial, gradient, advice);
    factored = direction.factored;
    Doubles step = memory.doubles(set.columns());
    set.gather(weights, step);
    workers.forRange(
        set.columns(), (_, f, t) -> dense.combine(1, direction.target, -1, step, step, f, t));
    Products.margins(set.matrix(), step, direction.interceptStep, change, workers);
    double length = search(set, direction.target);
    move(set, direction, length);
    double relative = decrease / Math.abs(run.certificate().objective());
    advice =
        new Direction.Advice(
            length < 0.1
                ? Math.clamp(100 * advice.damping(), 1e-6, 1e6)
                : length < 1 ? advice.damping() : Math.max(LEAST_DAMPING, advice.damping() / 10),
            Math.clamp(relative, 3e-3, 3e-2),
            Math.max(direction.products, 0.8 * advice.products()));
    idleSteps = relative > 1e-16 ? 0 : idleSteps + 1;
    return 2 + direction.work / (objective.matrix().nonzeros() + objective.rows());
  }

  /**
   * Halves the step until F falls. Where no kink is in the way it also doubles while F keeps
   * falling, since the logistic loss flattens faster than its model.
   */
  private double search(ColumnSubset set, Doubles target) {
    double start = loss + penaltyAt(set, target, 0);
    // A Poisson objective may be near zero while its terms are not.
    double rounding = 1e-15 * (Math.abs(loss) + Math.abs(start - loss) + Math.abs(firstLoss));
    double length = 1;
    double value = lossAt(1) + penaltyAt(set, target, 1);
    while (!(value <= start + rounding)) {
      length = length < 1e-12 ? 0 : length / 3;
      value = length == 0 ? start : lossAt(length) + penaltyAt(set, target, length);
    }
    boolean smooth = net.l1().common() == 0 && !net.bounded();
    for (boolean grows = smooth && length == 1; grows && start - value > 0.01 * Math.abs(start); ) {
      double further = lossAt(1.5 * length) + penaltyAt(set, target, 1.5 * length);
      grows = further < value && length < 8;
      if (further < value) {
        length *= 1.5;
        value = further;
      }
    }
    decrease = start - value;
    return length;
  }

  private void move(ColumnSubset set, Direction direction, double length) {
    loss = lossAt(length);
    workers.forRange(
        objective.rows(), (_, from, to) -> margins.copyFrom(trial.margins(), from, to));
    intercept += length == 0 ? 0 : length * direction.interceptStep;
    for (int j = 0; j < set.columns(); j++) {
      weights.set(set.source(j), weightAt(set, direction.target, j, length));
    }
  }

  private double weightAt(ColumnSubset set, Doubles target, int j, double length) {
    double weight = weights.get(set.source(j));
    return length == 0
        ? weight
        : length == 1
            ? target.get(j)
            : net.clamp(set.source(j), weight + length * (target.get(j) - weight));
  }

  private double penaltyAt(ColumnSubset set, Doubles target, double length) {
    return workers.sum(
        set.columns(),
        (_, from, to) -> {
          double sum = 0;
          for (int j = from; j < to; j++) {
            sum += net.value(set.source(j), weightAt(set, target, j, length));
          }
          return sum;
        });
  }

  /** Leaves the margins, slopes and curvatures at that length in {@code trial}. */
  private double lossAt(double length) {
    return workers.sum(
        objective.rows(),
        (_, from, to) -> {
          dense.combine(
              1, margins, length, length == 0 ? margins : change, trial.margins(), from, to);
          return objective.loss().evaluate(trial, from, to);
        });
  }

  /** Near the end each step squares the error, or at least divides it by a few hundred. */
  @Override
  public boolean worthCertifying() {
    double size = Math.abs(run.certificate().objective());
    return !(decrease > 300 * run.certificate().targetAt(Math.min(size, 3 * Math.abs(loss))))
        || net.vanishes();
  }

  @Override
  public void certify(Certificate certificate) {
    certificate.offer(weights, new double[] {intercept});
  }

  @Override
  public boolean exhausted() {
    return idleSteps > 12;
  }
}
