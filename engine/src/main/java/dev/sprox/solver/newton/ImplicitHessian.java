package dev.sprox.solver.newton;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.layout.MatrixKernels;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.ConjugateGradient;
import dev.sprox.linalg.Products;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Run;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * H by its products, for conjugate gradients on a penalty with no kinks. The working set is then
 * all the weights, in their own order. All outputs share the columns' centres.
 */
final class ImplicitHessian implements Hessian, ConjugateGradient.Operator {
  private static final int MOST_STEPS = 1000;

  /** Each step has a new H, and a model that is solved more closely than this is seldom so true. */
  private static final double LEAST_REDUCTION = 0.12;

  /**
   * The preconditioner may cost as much as the last few steps' products did, and at first so many.
   */
  private static final double FIRST_STEPS = 2;

  /**
   * Under a ridge, rows below this share of the mean curvature are at first left out of H. On
   * classes that are nearly separable, that is most rows.
   */
  private static final double FIRST_NEGLIGIBLE = 0.25;

  /** The share falls whenever those rows hold more than this of the curvature along a step. */
  private static final double MOST_OMITTED = 0.25;

  private final Objective objective;
  private final Products products;
  private final Workers workers;
  private final WorkingSet set;
  private final Workspace scratch;
  private final Doubles diagonal;
  private final Doubles means;
  private final Doubles ridges;
  private final BlockPreconditioner preconditioner;

  /** For each column after the constant, whose centre is −1. */
  private final Doubles centres;

  /** A direction's weights as an array of their own, which sparse rows gather from sooner. */
  private final Doubles gathered;

  private double sketchSteps = FIRST_STEPS;
  private @Nullable RowCurvatures curvatures;
  private double negligibleShare = FIRST_NEGLIGIBLE;
  private double negligible;
  private double ridgeAlongStep;
  private boolean unreviewed;
  private double keptShare = 1;
  private int steps;

  ImplicitHessian(Run run, WorkingSet set, Workspace memory) {
    this.objective = run.objective();
    this.products = run.certificate().products();
    this.workers = run.workers();
    this.set = set;
    this.scratch = memory.child();
    this.diagonal = memory.doubles(set.size);
    this.means = memory.doubles(set.size);
    this.ridges = memory.doubles(set.size);
    this.preconditioner = new BlockPreconditioner(run, diagonal, ridges, memory);
    this.centres = memory.doubles(objective.columns() + 1L);
    this.gathered = memory.gatheredDoubles(objective.outputs() == 1 ? objective.weights() : 0);
    centres.set(0, -1);
  }

  private Doubles weights(Doubles coordinates) {
    return coordinates.slice(set.intercepts, objective.weights());
  }

  private double[] intercepts(Doubles coordinates) {
    return Arrays.copyOf(coordinates.slice(0, set.intercepts).toArray(), objective.outputs());
  }

  @Override
  public String name() {
    return "newton-cg";
  }

  @Override
  public void margins(Doubles values, Doubles out) {
    products.margins(weights(values), intercepts(values), out);
    if (unreviewed) {
      unreviewed = false;
      reviewOmissions(Objects.requireNonNull(curvatures).at(), out);
    }
  }

  /** Compares the curvature that H left out along the step to these margins with all of it. */
  private void reviewOmissions(Rows at, Doubles end) {
    double[] along =
        workers.sums(
            objective.rows(),
            2,
            (from, to, sums) -> {
              for (int i = from; i < to; i++) {
                double curvature = at.curvatures().get(i);
                double step = end.get(i) + objective.offset(i) - at.margins().get(i);
                sums[curvature > negligible ? 0 : 1] += curvature * step * step;
              }
            });
    double omitted = along[1] / (along[0] + along[1] + ridgeAlongStep);
    if (omitted > MOST_OMITTED) {
      negligibleShare *= (1 - omitted) / 2;
    }
  }

  @Override
  public void gradient(Doubles slopes, Doubles out) {
    products.gradient(slopes, weights(out));
    if (set.intercepts > 0) {
      out.slice(0, set.intercepts).copyFrom(products.totals(slopes));
    }
  }

  @Override
  public void form(RowCurvatures rows) {
    curvatures = rows;
    Doubles factors = rows.at().curvatures();
    if (objective.outputs() == 1) {
      factors = rows.scratch().curvatures();
      double mean = rows.masses(0, factors) / objective.rows();
      negligible =
          objective.loss().isScalar() && objective.penalty().ridge() > 0
              ? negligibleShare * mean
              : 0;
      int kept = 0;
      for (int i = 0; i < objective.rows(); i++) {
        kept += factors.get(i) > negligible ? 1 : 0;
      }
      keptShare = (kept + 1.0) / objective.rows();
    }
    products.squares(factors, weights(diagonal));
    if (set.intercepts == 0) {
      return;
    }
    gradient(factors, means);
    double[] totals = intercepts(means);
    means.clear(0, set.intercepts);
    diagonal.slice(0, set.intercepts).copyFrom(totals);
    double total = Arrays.stream(totals).sum();
    workers.forEach(objective.columns(), j -> centre(j, totals, total));
  }

  /** Turns a column's sums in the means and the diagonal into those about its centre. */
  private void centre(int column, double[] totals, double total) {
    int first = set.intercepts + column * totals.length;
    double sum = 0;
    for (int k = 0; k < totals.length; k++) {
      sum += means.get((long) first + k);
    }
    double mean = total > 0 ? sum / total : 0;
    centres.set(column + 1L, mean);
    for (int k = 0, i = first; k < totals.length; k++, i++) {
      double centred = diagonal.get(i) - mean * (2 * means.get(i) - mean * totals[k]);
      diagonal.set(i, Math.max(centred, Math.ulp(diagonal.get(i)) * 64));
      means.set(i, mean);
    }
  }

  @Override
  public Doubles diagonal() {
    return diagonal;
  }

  @Override
  public Doubles means() {
    return means;
  }

  @Override
  public double passWork() {
    return Costs.pass(objective.matrix(), objective.outputs());
  }

  /** None that could be saved: the products always read the present curvatures. */
  @Override
  public double formWork() {
    return 0;
  }

  @Override
  public double minimise(Subproblem problem, Accuracy accuracy) {
    scratch.rewind();
    Doubles residual = scratch.doubles(set.size);
    workers.forRange(
        set.size,
        (_, from, to) -> {
          for (int i = from; i < to; i++) {
            ridges.set(i, problem.l2(i));

            residual.set(
                i, -problem.gradient.get(i) - problem.ridgeSlope(i, problem.origin.get(i)));
          }
        });
    RowCurvatures rows = Objects.requireNonNull(curvatures);
    double productWork = 2 * keptShare * passWork();
    double sketchWork =
        preconditioner.form(
            (objective.outputs() == 1 ? rows.scratch() : rows.at()).curvatures(),
            centres,
            sketchSteps * productWork);
    steps = 0;
    int most = (int) Math.clamp(accuracy.mostWork() / productWork, 2, MOST_STEPS);
    problem.reduction =
        objective.loss().quadratic()
            ? accuracy.required()
            : Math.max(accuracy.required(), LEAST_REDUCTION);
    Doubles step =
        ConjugateGradient.solve(
            this,
            residual,
            problem.reduction * problem.reduction,
            most,
            Double.POSITIVE_INFINITY,
            workers,
            scratch);
    workers.forRange(
        set.size,
        (_, f, t) -> DenseKernels.combine(1, problem.origin, 1, step, problem.values, f, t));
    unreviewed = negligible > 0;
    ridgeAlongStep =
        unreviewed ? workers.sumEach(set.size, i -> ridges.get(i) * step.get(i) * step.get(i)) : 0;
    problem.sweeps = steps;
    sketchSteps = (sketchSteps + steps) / 2;

    return steps * productWork + sketchWork;
  }

  @Override
  public void multiply(Doubles direction, Doubles out) {
    RowCurvatures rows = Objects.requireNonNull(curvatures);
    int outputs = objective.outputs();
    double[] shifts = intercepts(direction);
    if (set.intercepts > 0) {
      double[] moved =
          workers.sums(
              set.size,
              outputs,
              (from, to, sums) -> {
                for (int i = from, k = from % outputs;
                    i < to;
                    i++, k = k + 1 == outputs ? 0 : k + 1) {
                  sums[k] += means.get(i) * direction.get(i);
                }
              });
      Arrays.setAll(shifts, k -> shifts[k] - moved[k]);
    }
    if (objective.loss().isScalar()) {
      workers.forRange(
          objective.weights(), (_, from, to) -> gathered.copyFrom(weights(direction), from, to));
      multiplyByRows(gathered, shifts[0], rows.scratch(), out);
    } else {
      products.margins(weights(direction), shifts, rows.scratch().margins());
      objective.curvatureProduct(
          rows.at(), rows.scratch().margins(), rows.scratch().slopes(), workers);
      gradient(rows.scratch().slopes(), out);
    }
    double[] totals = intercepts(out);
    workers.forRange(
        set.size,
        (_, from, to) -> {
          for (int i = from, k = from % outputs; i < to; i++, k = k + 1 == outputs ? 0 : k + 1) {
            out.add(i, ridges.get(i) * direction.get(i) - means.get(i) * totals[k]);
          }
        });
    steps++;
  }

  private void multiplyByRows(Doubles direction, double shift, Rows scratch, Doubles out) {
    products.scatter(
        weights(out),
        (from, to, sum) ->
            MatrixKernels.hessianProduct(
                objective.matrix(),
                scratch.curvatures(),
                negligible,
                direction,
                shift,
                scratch.slopes(),
                sum,
                from,
                to));
    if (set.intercepts > 0) {
      out.set(0, products.totals(scratch.slopes())[0]);
    }
  }

  @Override
  public void precondition(Doubles residual, Doubles out) {
    preconditioner.solve(residual, out);
  }
}
