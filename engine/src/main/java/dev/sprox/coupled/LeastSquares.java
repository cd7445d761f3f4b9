package dev.sprox.coupled;

import dev.sprox.SproxException;
import dev.sprox.constraint.SmallCholesky;
import dev.sprox.constraint.Vectors;
import java.util.Arrays;

/** The mean of (row·x − target)²/2. With the Gram matrix at hand, a derivative reads no row. */
final class LeastSquares implements Cost {
  private static final int MOST_COLUMNS_FACTORED = 500;

  private final double[][] rows;
  private final double[] targets;
  private final double[] correlations;
  private final double[] squares;
  private final double[][] gram; // Empty where it would be far larger than the rows.
  private final double convexShare;

  LeastSquares(double[][] given, double[] givenTargets) {
    Checks.requireLength("targets", givenTargets.length, given.length, "rows");
    if (given.length == 0) {
      throw new SproxException("least squares needs at least one row");
    }
    int size = given[0].length;
    this.targets = Checks.finiteCopy("targets", givenTargets);
    this.rows = new double[given.length][];
    this.correlations = new double[size];
    this.squares = new double[size];
    this.gram = new double[size <= Math.max(1000, rows.length) ? size : 0][size];
    for (int i = 0; i < rows.length; i++) {
      Checks.requireLength("values in rows[" + i + "]", given[i].length, size, "in rows[0]");
      rows[i] = Checks.finiteCopy("rows[" + i + "]", given[i]);
      Vectors.add(targets[i] / rows.length, rows[i], correlations);
      for (int j = 0; j < size; j++) {
        squares[j] += rows[i][j] * rows[i][j] / rows.length;
        if (gram.length > 0 && rows[i][j] != 0) {
          Vectors.add(rows[i][j] / rows.length, rows[i], gram[j]);
        }
      }
    }
    this.convexShare = size <= Math.min(rows.length, MOST_COLUMNS_FACTORED) ? findConvexShare() : 0;
  }

  /** A share of its diagonal that the Gram matrix can lose, and stay positive definite. */
  private double findConvexShare() {
    for (double share = 0.5; share > 1e-11; share /= 8) {
      double[][] triangle = new double[gram.length][];
      for (int j = 0; j < gram.length; j++) {
        triangle[j] = Arrays.copyOf(gram[j], j + 1);
        triangle[j][j] *= 1 - share;
      }
      if (new SmallCholesky(triangle).rank() == gram.length) {
        return share;
      }
    }
    return 0;
  }

  @Override
  public int size() {
    return squares.length;
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int i = 0; i < rows.length; i++) {
      double residual = Vectors.dot(rows[i], x) - targets[i];
      sum += residual * residual;
    }
    return sum / (2.0 * rows.length);
  }

  @Override
  public void gradient(double[] x, int[] block, double[] into) {
    for (int k = 0; k < block.length; k++) {
      into[k] = gram.length == 0 ? 0 : Vectors.dot(gram[block[k]], x) - correlations[block[k]];
    }
    for (int i = 0; gram.length == 0 && i < rows.length; i++) {
      double residual = (Vectors.dot(rows[i], x) - targets[i]) / rows.length;
      for (int k = 0; k < block.length; k++) {
        into[k] += residual * rows[i][block[k]];
      }
    }
  }

  /** The trace, or Gershgorin's bound if that is less. */
  @Override
  public double lipschitz(int[] block) {
    double trace = 0;
    double widest = 0;
    for (int j : block) {
      trace += squares[j];
      if (gram.length > 0) {
        widest =
            Math.max(widest, Arrays.stream(block).mapToDouble(k -> Math.abs(gram[j][k])).sum());
      }
    }
    return gram.length > 0 ? Math.min(trace, widest) : trace;
  }

  @Override
  public double convexity(int variable) {
    return convexShare * squares[variable];
  }

  @Override
  public int terms() {
    return rows.length;
  }

  @Override
  public void termGradient(int term, double[] x, int[] block, double[] into) {
    double residual = Vectors.dot(rows[term], x) - targets[term];
    for (int k = 0; k < block.length; k++) {
      into[k] = residual * rows[term][block[k]];
    }
  }
}
