package dev.sprox.solver.saga;

import dev.sprox.objective.Objective;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.Penalty;
import org.jspecify.annotations.Nullable;

/** The points at which a prox can catch a weight, and so erase its past: zero, and the bounds. */
record Kinks(int columns, boolean atZero, @Nullable ElasticNet bounds) {
  static Kinks of(Objective objective) {
    Penalty penalty = objective.penalty();
    ElasticNet net = penalty.net();
    return new Kinks(
        objective.columns(),
        net == null || penalty.groups() != null || net.l1().common() > 0,
        net != null && net.bounded() ? net : null);
  }

  /** Near 1 for a move that stays far from every kink, and 0 for one that meets a kink. */
  double clearance(int column, double from, double to) {
    if (column == columns) {
      return 1;
    }
    double clearance = atZero ? clearance(from, to) : 1;
    if (bounds != null) {
      clearance *= clearanceOf(bounds.lower().get(column), from, to);
      clearance *= clearanceOf(bounds.upper().get(column), from, to);
    }
    return clearance;
  }

  private static double clearanceOf(double bound, double from, double to) {
    return Double.isInfinite(bound) ? 1 : clearance(from - bound, to - bound);
  }

  private static double clearance(double from, double to) {
    double ratio = Math.abs(from) < Math.abs(to) ? from / to : to / from;
    return ratio > 0 ? ratio : 0;
  }
}
