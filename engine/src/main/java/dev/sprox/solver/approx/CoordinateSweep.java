package dev.sprox.solver.approx;

import dev.sprox.kernels.memory.Doubles;

/** A way to draw blocks and share their steps between workers. */
interface CoordinateSweep {
  /** Sets θ back to θ₀ and fits the step sizes to the working set, which may have changed. */
  void restart();

  /** About one accelerated step for each block. Returns the scale at which x = z + scale·u. */
  double accelerated(Doubles z, Doubles u);

  /** About one plain step for each block. It leaves θ alone. */
  void plain(Doubles z);

  /** One plain step for every block, so that all of {@code z} comes out of a prox. */
  void finish(Doubles z);
}
