package dev.sprox.solver.dual;

import dev.sprox.objective.Certificate;

/** The weights' side of dual ascent, which prepares z between sweeps and offers the answer. */
interface Columns {
  /** Over the working set, so it may change between sweeps. */
  Sweep sweep();

  WeightMap map();

  /** Takes in a sweep's result, and prepares z for the next. */
  void update(SweepSums sums);

  /** h(w) + g·w, with g = Xᵀu: these columns' share of the dual's guess at F. */
  double value();

  /** A guess at these columns' share of the gap, given a guess at F. */
  double gap(double objective);

  void certify(Certificate certificate, double intercept);
}
