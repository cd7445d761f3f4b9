package dev.sprox.solver.newton;

/**
 * H·δ, kept up to date as coordinates move. Its state is linear in δ, and lies in numbered slots:
 * slot 0 is that of the subproblem's values, and the others hold copies.
 */
interface CoordinateProducts {
  /** The slots that a solver may use for copies. Those after them are for further workers. */
  int SLOTS = Anderson.DEPTH + 2;

  /** Sets δ to zero, for a step whose δᵀHδ will be about {@code size}². */
  void reset(double size);

  /** (H·δ)ᵢ. */
  double product(int slot, int coordinate);

  /** δᵢ += change. */
  void move(int slot, int coordinate, double change);

  /** δᵀHδ for the δ of slot 0, which is values − origin. */
  double curvature(Subproblem subproblem);

  void copy(int from, int to);

  /** One slot += factor·another. */
  void add(double factor, int from, int to);

  /** What a product or a move costs. */
  double work(int coordinate);

  /** How many workers may share a sweep of this much work. */
  default int workers(double work) {
    return 1;
  }

  /** The work that each of them should do between merges. */
  default double mergeWork() {
    return 0;
  }

  /** The slot of a worker in a shared sweep. Slot 0 holds the state at the last merge. */
  static int slotOf(int worker) {
    return SLOTS + worker;
  }

  /**
   * Adds every worker's change to slot 0, and copies that to them all: this worker's share of it.
   */
  default void merge(int worker, int workers) {}
}
