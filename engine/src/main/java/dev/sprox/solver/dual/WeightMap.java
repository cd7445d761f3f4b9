package dev.sprox.solver.dual;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.parallel.Workspace;

/**
 * How z gives the weights in a sweep: w = gain·softThreshold(z, limit). Here z is divided by its
 * column's σ′, and the gain multiplied, so a plain step moves the weight that much more.
 */
sealed interface WeightMap {
  /** The factor by which a column's steps are magnified in a worker's copy. */
  double sigmaPrime(int column);

  double gain(int column);

  double limit();

  /** w = z/l2, magnified alike in all columns. */
  record Ridge(double l2, double common) implements WeightMap {
    @Override
    public double sigmaPrime(int column) {
      return common;
    }

    @Override
    public double gain(int column) {
      return common / l2;
    }

    @Override
    public double limit() {
      return 0;
    }
  }

  /**
   * One limit serves all columns, which spares each entry a cache miss. So a column's z is moved
   * until its own threshold, on the side that its weight is on or bound for, lies at the limit. The
   * other side is then further off than it should be, until the next sweep chooses sides again.
   *
   * @param gains for all columns, or for the head alone if the rest have {@code tailGain}
   * @param shares 1 over the σ′, for as many. In the tail that is 1.
   */
  record ByColumn(Doubles gains, Doubles shares, double tailGain, double limit)
      implements WeightMap {
    ByColumn(int columns, double tailGain, double limit, Workspace memory) {
      this(memory.doubles(columns), memory.doubles(columns), tailGain, limit);
    }

    @Override
    public double sigmaPrime(int column) {
      return column < shares.length() ? 1 / shares.get(column) : 1;
    }

    @Override
    public double gain(int column) {
      return column < gains.length() ? gains.get(column) : tailGain;
    }
  }
}
