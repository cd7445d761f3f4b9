package dev.sprox.solver.dual;

import dev.sprox.kernels.Matrix;

/**
 * How a sweep is shared: {@code parts} workers each step on a copy of z, and add up their changes
 * {@code rounds} times. Between merges a worker must guess at the others' steps, and it acts as if
 * they mirror its own, magnifying them by up to {@code parts}. The full factor is always safe
 * (CoCoA+), but slows the sweep in proportion. A rare column that a round barely moves needs less.
 */
record Sharing(int parts, int rounds) {
  /** Below this many entries in a round, a further worker costs more than it saves. */
  private static final long ENTRIES_PER_WORKER = 30_000;

  private static final int MOST_ROUNDS = 16;

  /** Columns in this share of the rows carry the directions that every worker corrects at once. */
  private static final double COMMON = 0.02;

  /** For a sweep over this share of the matrix's rows. */
  static Sharing of(Matrix matrix, double share, int workers) {
    double entries = share * (matrix.nonzeros() + 8.0 * matrix.rows());
    long pieces = (long) (entries / Math.max(ENTRIES_PER_WORKER, 1.5 * matrix.columns()));
    int parts = Math.clamp(pieces, 1, workers);
    int useful = parts == 1 ? 1 : Math.min(2 * parts, MOST_ROUNDS);
    return new Sharing(parts, Math.clamp(pieces / parts, 1, useful));
  }

  /**
   * The factor for a column in this share of the rows, whose error a whole sweep would correct
   * {@code rate} times over.
   */
  double magnification(double presence, double rate) {
    double need = Math.max(presence / COMMON, 2 * rate / (parts * rounds));
    return 1 + (parts - 1) * Math.min(1, need);
  }
}
