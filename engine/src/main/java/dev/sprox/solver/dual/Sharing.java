package dev.sprox.solver.dual;

import dev.sprox.parallel.Exchange;

/**
 * Between two merges a worker must guess at the others' steps. It acts as if they mirror its own,
 * and magnifies them (CoCoA+'s σ′). A factor as large as the workers' number is always safe, but
 * slows the sweep in proportion, so a column that barely moves between merges gets none.
 */
record Sharing(Exchange exchange) {
  /** An error that has grown by this factor shows that the σ′ are too small. */
  static final double LOST_GROUND = 10;

  /** How many times over the workers together may correct an error. Past 2 it would grow. */
  private static final double OVERSHOOT = 1.4;

  /** Two workers can never pass 2, so they need less of a margin. */
  private static final double OVERSHOOT_OF_TWO = 1.8;

  /** The factor for the directions that a round corrects in full. */
  double sigmaPrime() {
    return Math.max(1, exchange.parts() / overshoot());
  }

  /** The factor for a column whose error a sweep would correct {@code rate} times over. */
  double sigmaPrime(int column, double rate) {
    double need = column < exchange.head() ? rate / (exchange.merges(column) * overshoot()) - 1 : 0;
    return need > 0 ? 1 + (sigmaPrime() - 1) * Math.min(need, 1) : 1;
  }

  /** An overshoot needs several rounds to die out. */
  private double overshoot() {
    double most = exchange.parts() > 2 ? OVERSHOOT : OVERSHOOT_OF_TWO;
    return 1 + (most - 1) * (exchange.rounds() - 1) / (exchange.rounds() + 3);
  }
}
