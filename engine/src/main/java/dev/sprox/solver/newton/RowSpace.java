package dev.sprox.solver.newton;

import dev.sprox.kernels.layout.DenseMatrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.Cholesky;
import dev.sprox.linalg.Gram;
import dev.sprox.linalg.Products;
import dev.sprox.linalg.RowGram;
import dev.sprox.linalg.Symmetric;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import dev.sprox.solver.Settings;

/**
 * Newton's method in the span of the rows, where the optimum under l2 lies. With Z the centred
 * columns over the roots of their l2, and Z·Zᵀ = L·Lᵀ, the square matrix L under a unit ridge has
 * the same margins and the same objective, at weights v that stand for Zᵀ·L⁻ᵀ·v.
 */
public final class RowSpace implements Iteration {
  /** Newton's Hessians and factors of the square problem. */
  private static final double HESSIANS = 4;

  private static final int MOST_ROWS = 4000;

  private final Run run;
  private final Run square;
  private final ProxNewton newton;
  private final Cholesky factor;
  private final Doubles centres;
  private final Doubles weights;
  private final Doubles coefficients;
  private final Doubles ofOutput;
  private double setUpEpochs;
  private boolean finished;

  /** Its work; infinite unless the matrix is dense, and the penalty l2 alone on every weight. */
  public static double cost(Objective objective, Workspace memory) {
    double rows = objective.rows();
    boolean able =
        objective.matrix().dense()
            && rows <= MOST_ROWS
            && 64 * rows * rows < memory.remaining()
            && HessianChoice.smooth(objective)
            && !objective.net().centred()
            && !objective.penalty().hasFreeWeights();
    return able
        ? objective.matrix().nonzeros() * (2 + rows / 2 / Gram.TILE_GAIN)
            + Math.min(
                HESSIANS * 4 * SupportSolve.factorWork(rows * objective.outputs()),
                Costs.CONJUGATE_PASSES
                        * Costs.pass(objective.matrix(), objective.outputs())
                        * rows
                        / objective.columns()
                    + 2 * SupportSolve.factorWork(rows))
        : Double.POSITIVE_INFINITY;
  }

  public RowSpace(Run run) {
    Objective objective = run.objective();
    Workspace memory = run.workspace();
    int rows = objective.rows();
    int outputs = objective.outputs();
    this.run = run;
    this.centres = memory.doubles(objective.columns());
    this.weights = memory.doubles(objective.weights());
    this.coefficients = memory.doubles((long) rows * outputs);
    this.ofOutput = memory.doubles(rows);
    if (objective.intercept()) {
      new Products(objective.matrix(), 1, run.workers(), memory)
          .gradient(objective.rowWeights(), centres);
    }
    for (int j = 0; j < objective.columns(); j++) {
      weights.set(j, 1 / Math.sqrt(objective.net().l2().get(j * outputs)));
    }
    Symmetric kernel = RowGram.of(objective.matrix(), centres, weights, run.workers(), memory);
    this.factor = new Cholesky(rows, false, memory);
    factor.extend(rows, kernel::get, run.workers()::checkpoint);
    Doubles values = memory.doubles((long) rows * rows);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j <= i; j++) {
        values.set((long) i * rows + j, factor.get(i, j));
      }
    }
    Objective reduced =
        new Objective(
            DenseMatrix.ofDoubles(rows, rows, values),
            objective.labels(),
            objective.rowWeights(),
            objective.offsets(),
            objective.loss(),
            ElasticNet.of(rows * outputs, 0, 1),
            objective.intercept(),
            objective.columnNames());
    this.square =
        Run.begin(
            reduced, run.certificate().tolerance() / 10, run.workers(), memory, Settings.none(), 0);
    this.newton = new ProxNewton(square);
    this.setUpEpochs = 2 + rows / 4.0 / Gram.TILE_GAIN;
  }

  @Override
  public String name() {
    return "newton-rows";
  }

  @Override
  public double advance() {
    double epochs =
        setUpEpochs + newton.advance() * run.objective().rows() / run.objective().columns();
    setUpEpochs = 0;
    if (newton.worthCertifying()) {
      newton.certify(square.certificate());
    }
    return epochs;
  }

  @Override
  public boolean worthCertifying() {
    return square.certificate().converged();
  }

  @Override
  public void certify(Certificate certificate) {
    Objective objective = run.objective();
    int outputs = objective.outputs();
    for (int k = 0; k < outputs; k++) {
      for (long i = 0; i < objective.rows(); i++) {
        ofOutput.set(i, square.certificate().bestWeights().get(i * outputs + k));
      }
      factor.solveTransposed(ofOutput);
      for (long i = 0; i < objective.rows(); i++) {
        coefficients.set(i * outputs + k, ofOutput.get(i));
      }
    }
    certificate.products().gradient(coefficients, weights);
    double[] totals = certificate.products().totals(coefficients);
    double[] intercepts = square.certificate().bestIntercepts();
    for (int j = 0, index = 0; j < objective.columns(); j++) {
      for (int k = 0; k < outputs; k++, index++) {
        weights.set(
            index,
            (weights.get(index) - centres.get(j) * totals[k]) / objective.net().l2().get(index));
        intercepts[k] -= centres.get(j) * weights.get(index);
      }
    }
    certificate.offer(weights, intercepts);
    finished = square.certificate().converged();
  }

  /** Columns of very different sizes cost Z·Zᵀ its digits, and another method must then finish. */
  @Override
  public boolean exhausted() {
    return finished || newton.exhausted();
  }
}
