package dev.sprox.solver.approx;

import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.Products;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Run;
import org.jspecify.annotations.Nullable;

/**
 * Coordinates are the rows' weighted slopes u, and terms are the columns: minimise Σⱼ
 * penaltyⱼ*(−(Xᵀu)ⱼ) + Σᵢ sᵢ·loss*(uᵢ/sᵢ) − u·offsets. The weights are penalty*'s derivatives.
 */
final class DualSide implements Side {
  private static final int STRIDE = 2;

  private final Run run;
  private final Objective objective;
  private final Products products;
  private final ScalarLoss loss;
  private final ElasticNet penalty;
  private final Blocks blocks;
  private final Doubles gradient;
  private final Doubles weights;
  private final boolean ridgeOnly;

  DualSide(Run run) {
    this.run = run;
    this.objective = run.objective();
    this.products = run.certificate().products();
    this.loss = objective.scalarLoss();
    this.penalty = objective.net();
    this.blocks = new Blocks(objective.matrix(), null, null);
    this.gradient = run.workspace().doubles(objective.columns());
    this.weights = run.workspace().doubles(objective.columns());
    this.ridgeOnly = penalty.plain() && penalty.l1().common() == 0;
  }

  static @Nullable String refusal(Objective objective) {
    if (Variant.primalRefusal(objective) != null) {
      return Variant.primalRefusal(objective);
    } else if (!objective.penalty().isElasticNet()) {
      return "takes no penalty but l1, l2 and bounds";
    } else if (!stronglyConvex(objective.net())) {
      return "needs an l2 penalty on every column";
    }
    return objective.intercept() ? "can't fit an intercept" : null;
  }

  private static boolean stronglyConvex(ElasticNet net) {
    for (int j = 0; !net.l2().uniform() && j < net.blocks(); j++) {
      if (net.l2().get(j) == 0) {
        return false;
      }
    }
    return !net.l2().isZero();
  }

  @Override
  public Blocks blocks() {
    return blocks;
  }

  @Override
  public int terms() {
    return objective.columns();
  }

  @Override
  public int stride() {
    return STRIDE;
  }

  @Override
  public double termWeight(int column) {
    return 1 / penalty.l2().get(column);
  }

  @Override
  public double curvature() {
    return 1;
  }

  @Override
  public void countBlocks(Doubles counts) {
    products.scatter(counts, present(), (_, _) -> 1);
  }

  @Override
  public void sumSquares(Doubles squares) {
    products.squares(present(), squares);
  }

  /** 1 for each row that counts, and 0 for the rest. */
  private Doubles present() {
    Doubles present = run.workspace().doubles(objective.rows());
    for (int i = 0; i < objective.rows(); i++) {
      present.set(i, Math.signum(objective.rowWeights().get(i)));
    }
    return present;
  }

  /** Zero. Weights say little of the dual point, so a warm start is only the answer to beat. */
  @Override
  public void start(Doubles x) {
    x.clear(0, objective.rows());
  }

  @Override
  public void multiply(Doubles x, Doubles product) {
    products.gradient(x, product);
  }

  @Override
  public void fill(Doubles records, Doubles product, int from, int to) {
    for (long j = from; j < to; j++) {
      records.set(STRIDE * j, product.get(j));
      records.set(STRIDE * j + 1, 0);
    }
  }

  @Override
  public double derivative(
      Matrix lines, int line, Doubles records, double scale, Gathered scratch) {
    long from = lines.start(line);
    long to = lines.start(line + 1);
    return ridgeOnly
        ? dot(lines, from, to, records, scale) / penalty.l2().common()
        : -margin(lines, from, to, records, scale);
  }

  private static double dot(Matrix lines, long from, long to, Doubles records, double scale) {
    double sum = 0;
    for (long entry = from; entry < to; entry++) {
      long record = (long) STRIDE * lines.column(entry);
      sum += lines.value(entry) * (records.get(record) + scale * records.get(record + 1));
    }
    return sum;
  }

  private double margin(Matrix lines, long from, long to, Doubles records, double scale) {
    double sum = 0;
    for (long entry = from; entry < to; entry++) {
      int column = lines.column(entry);
      long record = (long) STRIDE * column;
      double slope = -records.get(record) - scale * records.get(record + 1);
      sum += lines.value(entry) * penalty.maximiser(column, slope, 0);
    }
    return sum;
  }

  @Override
  public void prox(int row, Doubles x, double step) {
    double weight = objective.rowWeights().get(row);
    double label = objective.labels().get(row);
    double slope = x.get(row) / weight;
    if (step > 0 && weight > 0) {
      slope = loss.dualStep(label, slope, objective.offset(row), weight / step);
    }
    x.set(row, weight > 0 ? weight * loss.clampSlope(label, slope) : 0);
  }

  @Override
  public boolean certify(Doubles x, Certificate certificate) {
    products.gradient(x, gradient);
    run.workers()
        .forRange(
            objective.columns(),
            (_, from, to) -> {
              for (int j = from; j < to; j++) {
                weights.set(j, penalty.maximiser(j, -gradient.get(j), 0));
              }
            });
    certificate.offerPrimal(weights, new double[1]);
    certificate.offerDual(x);
    return false;
  }

  @Override
  public void gradient(Doubles gradient) {
    Doubles margins = run.certificate().rows().margins();
    run.workers()
        .forRange(
            objective.rows(),
            (_, from, to) -> {
              for (int i = from; i < to; i++) {
                gradient.set(i, objective.offset(i) - margins.get(i));
              }
            });
  }
}
