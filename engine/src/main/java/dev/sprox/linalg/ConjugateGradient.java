package dev.sprox.linalg;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.parallel.Workspace;
import java.util.ArrayList;
import java.util.List;

/**
 * Conjugate gradients for A·x = b, where A is positive semidefinite with a diagonal near 1. While
 * memory allows, each residual is orthogonalised against all earlier ones, so that a small system
 * ends within its rank in steps, however it is conditioned.
 */
public final class ConjugateGradient {
  /** Numbers kept for reorthogonalisation: all of a system of 2,000 unknowns. */
  private static final long MOST_KEPT = 1 << 22;

  /** A direction whose Rayleigh quotient is below this is rounding in A's null space. */
  private static final double NULL_CURVATURE = 1e-20;

  /** Past this fall of its square, the recurrence no longer follows the true residual. */
  private static final double DEEPEST_REDUCTION = 1e-26;

  /** A system, known by its products. */
  public interface Operator {
    /** out = A·direction. */
    void multiply(Doubles direction, Doubles out);

    /** Whether this residual is small enough. */
    boolean solved(Doubles residual);
  }

  private ConjugateGradient() {}

  /**
   * Returns x, and leaves b − A·x in {@code residual}, which holds b on entry.
   *
   * @param mostEnergy it stops early, and returns no numbers, once xᵀAx is seen to pass this
   */
  public static Doubles solve(
      Operator system, Doubles residual, int mostSteps, double mostEnergy, Workspace memory) {
    DenseKernels dense = Kernels.chosen().dense();
    int length = (int) residual.length();
    Doubles solution = memory.doubles(length);
    Doubles direction = memory.doubles(length);
    Doubles product = memory.doubles(length);
    List<Doubles> basis = new ArrayList<>();
    long mostVectors = Math.min(MOST_KEPT, memory.remaining() / 16) / length;
    double size = dense.dot(residual, residual, 0, length);
    double floor = DEEPEST_REDUCTION * size;
    double carry = 0;
    double energy = 0;
    for (int step = 0; step < mostSteps && size > floor && !system.solved(residual); step++) {
      dense.combine(1, residual, carry, direction, direction, 0, length);
      system.multiply(direction, product);
      double curvature = dense.dot(direction, product, 0, length);
      if (!(curvature > NULL_CURVATURE * dense.dot(direction, direction, 0, length))) {
        break;
      }
      energy += size * size / curvature;
      if (energy > mostEnergy) {
        return solution.slice(0, 0);
      }
      if (basis.size() < mostVectors) {
        basis.add(memory.doubles(length));
        dense.combine(1 / Math.sqrt(size), residual, 0, residual, basis.getLast(), 0, length);
      }
      dense.combine(1, solution, size / curvature, direction, solution, 0, length);
      dense.combine(1, residual, -size / curvature, product, residual, 0, length);
      for (Doubles unit : basis) {
        dense.combine(
            1, residual, -dense.dot(residual, unit, 0, length), unit, residual, 0, length);
      }
      double previous = size;
      size = dense.dot(residual, residual, 0, length);
      carry = size / previous;
    }
    return solution;
  }
}
