package dev.sprox.constraint;

import java.util.Arrays;

/**
 * Solves (H + diag(extra))·x + Kᵀy = f and K·x − give·y = g by conjugate gradients. The
 * preconditioner is the same system with H replaced by its metric, so the second equation holds
 * throughout, and a badly conditioned K costs no iterations.
 */
public final class SaddleSystem {
  private final Coupling coupling;
  private final KktFactor saddle;
  private final double[] stiffness;
  private final double[] residual;
  private final double[] guessX;
  private final double[] guessY;
  private final double[] directionX;
  private final double[] directionY;
  private final double[] product;
  private double[] extra = {};
  private double[] give = {};

  public SaddleSystem(Coupling coupling, Runnable checkpoint) {
    this.coupling = coupling;
    this.saddle = new KktFactor(coupling, checkpoint);
    this.stiffness = new double[coupling.columns()];
    this.residual = new double[coupling.columns()];
    this.guessX = new double[coupling.columns()];
    this.directionX = new double[coupling.columns()];
    this.product = new double[coupling.columns()];
    this.guessY = new double[coupling.rows()];
    this.directionY = new double[coupling.rows()];
  }

  void factor(Curvature curvature, double[] extraDiagonal, double[] giveOfRows) {
    extra = extraDiagonal;
    give = giveOfRows;
    Vectors.combine(1, curvature.metric(), 1, extra, stiffness);
    saddle.factor(stiffness, give);
  }

  /**
   * Prepares to solve with no extra, and a give of this share of each penalised row's own scale.
   */
  public void factor(Curvature curvature, double shareOfGive) {
    double[] gives = new double[coupling.rows()];
    for (int row = coupling.equalities(); row < gives.length; row++) {
      gives[row] = shareOfGive * coupling.compliance(row, curvature.metric());
    }
    factor(curvature, new double[coupling.columns()], gives);
  }

  /**
   * Replaces f by x, and g by y.
   *
   * @param reduction the factor by which the squared residual should fall
   * @param patience give up, and return false, once xᵀHx is seen to pass this
   */
  public boolean solve(
      Curvature curvature, double[] f, double[] g, double reduction, double patience) {
    System.arraycopy(f, 0, residual, 0, f.length);
    Arrays.fill(f, 0);
    saddle.solve(f, g);
    multiply(curvature, f);
    Vectors.add(-1, product, residual);
    coupling.addRows(-1, g, residual);
    Arrays.fill(directionX, 0);
    Arrays.fill(directionY, 0);
    double size = precondition();
    double floor = 1e-30 * Vectors.squares(stiffness, f) + 1e-30 * unconstrainedSize();
    double goal = Math.max(reduction * size, floor);
    double cost = 0;
    double carry = 0;
    for (int left = 50 + 4 * Math.min(f.length, 500); left > 0 && size > goal; left--) {
      Vectors.combine(1, guessX, carry, directionX, directionX);
      Vectors.combine(1, guessY, carry, directionY, directionY);
      multiply(curvature, directionX);
      double bend = Vectors.dot(product, directionX) + Vectors.squares(give, directionY);
      if (!(bend > 1e-15 * Vectors.squares(stiffness, directionX))) {
        break;
      }
      double length = size / bend;
      cost += length * size;
      if (cost > patience) {
        return false;
      }
      Vectors.add(length, directionX, f);
      Vectors.add(length, directionY, g);
      Vectors.add(-length, product, residual);
      coupling.addRows(-length, directionY, residual);
      double previous = size;
      size = precondition();
      carry = size / previous;
    }
    Vectors.add(1, guessY, g); // What is left of the residual lies in the span of the stiff rows.
    return true;
  }

  private double unconstrainedSize() {
    double sum = 0;
    for (int j = 0; j < residual.length; j++) {
      sum += residual[j] * residual[j] / stiffness[j];
    }
    return sum;
  }

  private double precondition() {
    System.arraycopy(residual, 0, guessX, 0, residual.length);
    Arrays.fill(guessY, 0);
    saddle.solve(guessX, guessY);
    return Vectors.squares(stiffness, guessX) + Vectors.squares(give, guessY);
  }

  private void multiply(Curvature curvature, double[] direction) {
    curvature.multiply(direction, product);
    for (int j = 0; j < product.length; j++) {
      product[j] += extra[j] * direction[j];
    }
  }
}
