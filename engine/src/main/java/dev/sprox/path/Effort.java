package dev.sprox.path;

import dev.sprox.kernels.Csr;
import dev.sprox.parallel.Workers;

/** Counts the entries that a chain reads, and looks for a stop every so many. */
final class Effort {
  private static final long BETWEEN_CHECKPOINTS = 1 << 16;

  private final Csr columns;
  private final Workers workers;
  private long entries;
  private long checkedAt;

  Effort(Csr columns, Workers workers) {
    this.columns = columns;
    this.workers = workers;
  }

  void visit(int column) {
    entries += columns.start(column + 1) - columns.start(column);
    if (entries - checkedAt > BETWEEN_CHECKPOINTS) {
      checkedAt = entries;
      workers.checkpoint();
    }
  }

  void restart() {
    entries = 0;
    checkedAt = 0;
  }

  /** An epoch reads each entry twice: for a gradient, and for a step. */
  double epochs() {
    return entries / (2.0 * Math.max(1, columns.nonzeros()));
  }
}
