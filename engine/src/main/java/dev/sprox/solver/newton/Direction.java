package dev.sprox.solver.newton;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.LossKernels.Rows;
import dev.sprox.kernels.Matrix;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.linalg.Products;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Run;

/** One Newton step: builds the quadratic model over a working set, and finds its minimum. */
final class Direction {
  /** A row with less than this share of the mean curvature may be left out of the model. */
  private static final double FAINT = 0.25;

  /**
   * What earlier steps have taught.
   *
   * @param damping the share of each column's curvature that is added to the diagonal
   * @param reduction how far to shrink the model's squared gradient
   * @param products how many products the last step's conjugate gradients took
   */
  record Advice(double damping, double reduction, double products) {}

  /** The weights at the model's minimum, over the working set. */
  final Doubles target;

  double interceptStep;
  double products;
  double work;
  boolean factored;

  private final Objective objective;
  private final ElasticNet net;
  private final ColumnSubset set;
  private final Workers workers;
  private final Workspace memory;
  private final DenseKernels dense = Kernels.chosen().dense();

  Direction(Run run, ColumnSubset set, Doubles weights, Workspace memory) {
    this.objective = run.objective();
    this.net = objective.net();
    this.set = set;
    this.workers = run.workers();
    this.memory = memory;
    this.target = memory.doubles(set.columns());
    set.gather(weights, target);
  }

  void find(Rows rows, Doubles allGradient, Advice advice) {
    Matrix matrix = set.matrix();
    int columns = set.columns();
    Doubles bends = memory.doubles(matrix.rows());
    double[] kept = keepRows(rows, bends, advice.damping());
    double total = kept[0];
    double slopeSum =
        objective.intercept()
            ? workers.sum(matrix.rows(), (_, f, t) -> dense.sum(rows.slopes(), f, t))
            : 0;
    Products passes = new Products(matrix, 1, workers, memory);
    Curvature curvature =
        new Curvature(
            matrix, passes, bends, total, memory.doubles(columns), memory.doubles(columns));
    Doubles diagonal = memory.doubles(columns);
    Doubles gradient = memory.doubles(columns);
    passes.squares(bends, diagonal);
    if (objective.intercept()) {
      passes.gradient(bends, curvature.means());
    }
    workers.forRange(
        columns,
        (_, from, to) -> {
          for (int j = from; j < to; j++) {
            double mean = centre(j, curvature, diagonal, advice.damping());
            double ridge = net.l2().get(set.source(j)) * target.get(j);
            gradient.set(j, allGradient.get(set.source(j)) - mean * slopeSum + ridge);
          }
        });
    double before = dot(curvature.means(), target);
    minimise(curvature, kept[1], kept[2], diagonal, gradient, advice);
    interceptStep = before - dot(curvature.means(), target) - slopeSum / total;
  }

  /** Turns column j's sums into its mean and its diagonal, and returns the mean. */
  private double centre(int j, Curvature curvature, Doubles diagonal, double damping) {
    double squares = diagonal.get(j);
    double mean = curvature.means().get(j) / curvature.total();
    double spread = Math.max(0, squares - curvature.total() * mean * mean);
    // The last term outweighs what rounding loses when a large mean is taken out.
    double extra = net.l2().get(set.source(j)) + damping * spread + 1e-14 * squares;
    curvature.means().set(j, mean);
    curvature.extra().set(j, extra);
    diagonal.set(j, spread + extra);
    return mean;
  }

  private void minimise(
      Curvature curvature,
      double entries,
      double pairs,
      Doubles diagonal,
      Doubles gradient,
      Advice advice) {
    int columns = set.columns();
    double pass = entries + 4.0 * columns + 1;
    double gramCost = GramHessian.cost(pairs, columns);
    boolean fits = columns <= GramHessian.MOST_COLUMNS;
    factored = fits && gramCost <= Math.max(1e5, 1.5 * advice.products() * pass);
    // Conjugate gradients stop once the Gram matrix would have been cheaper.
    int mostProducts =
        (int) Math.min(fits ? Math.max(30, gramCost / pass) : 1100, 100 + 2 * advice.products());
    Hessian hessian =
        factored
            ? new GramHessian(curvature, workers, memory)
            : new ImplicitHessian(curvature, entries, mostProducts, workers, memory);
    new QuadraticModel(set, net, hessian, diagonal, target, gradient, workers, memory)
        .minimise(
            factored ? 1e-12 : advice.reduction(),
            factored ? 100 : 20,
            factored ? Math.max(3e7, 3 * gramCost) : pass * mostProducts);
    products = factored ? advice.products() : hessian.work() / pass;
    work = 2 * entries + hessian.work() + (factored ? gramCost : 0);
  }

  /**
   * Writes the model's row curvatures. Returns their sum, and the entries and the pairs of entries
   * in the rows that are kept. With a ridge to hold every weight, faint rows are left out. Without
   * one, each row keeps a floor, so that no column loses all its curvature.
   */
  private double[] keepRows(Rows rows, Doubles bends, double damping) {
    Matrix matrix = set.matrix();
    double mean = workers.sum(matrix.rows(), (_, f, t) -> dense.sum(rows.curvatures(), f, t));
    double smoothness = objective.scalarLoss().smoothness();
    boolean prunes = net.l2().uniform() && net.l2().common() > 0 && damping < 1e-6 && mean > 0;
    double floor =
        Math.max(1e-12, damping) * (smoothness < Double.POSITIVE_INFINITY ? smoothness : mean);
    return workers.sums(
        matrix.rows(),
        3,
        (from, to, sums) -> {
          for (int row = from; row < to; row++) {
            double weight = rows.weights().get(row);
            double bend = Math.max(rows.curvatures().get(row), floor * weight);
            if (bend > (prunes ? FAINT * mean * weight : 0)) {
              double length = (double) (matrix.start(row + 1) - matrix.start(row));
              bends.set(row, bend);
              sums[0] += bend;
              sums[1] += length + 4;
              sums[2] += length * (length + 12) / 2;
            }
          }
        });
  }

  private double dot(Doubles x, Doubles y) {
    return workers.sum(set.columns(), (_, from, to) -> dense.dot(x, y, from, to));
  }
}
