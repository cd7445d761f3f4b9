package dev.sprox.path;

import dev.sprox.kernels.Csr;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.LaneKernels;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.PerWeight;
import java.util.Arrays;

/** Consecutive members of a family, side by side in lanes. Read only, so chains share it. */
final class Bundle {
  final PathProblems family;
  final LaneKernels kernels;
  final int width;

  /** The lanes in use. Any others have no rows, and stay at zero. */
  final int lanes;

  final int firstMember;

  /** The transposed matrix. */
  final Csr columns;

  final Doubles labels;
  final Doubles rowWeights;

  /** Each column's norm over its least l1 factor: how fast its pull can change. */
  final Doubles reach;

  final double[] nullIntercepts;
  private final PerWeight[] factors;

  Bundle(
      PathProblems family,
      int firstMember,
      LaneKernels kernels,
      Csr columns,
      Workers workers,
      Workspace workspace) {
    this.family = family;
    this.firstMember = firstMember;
    this.kernels = kernels;
    this.columns = columns;
    this.width = kernels.width();
    this.lanes = Math.min(width, family.size() - firstMember);
    this.factors = new PerWeight[lanes];
    Arrays.setAll(factors, lane -> ((ElasticNet) member(lane).penalty()).l1().withCommon(1));
    long length = (long) rows() * width;
    this.labels = width == 1 ? member(0).labels() : workspace.doubles(length);
    this.rowWeights = width == 1 ? member(0).rowWeights() : workspace.doubles(length);
    if (width > 1) {
      workers.forRange(rows(), (_, from, to) -> interleave(from, to));
    }
    this.reach = workspace.doubles(columns.rows());
    workers.forRows(columns, (_, from, to) -> measureReach(from, to));
    this.nullIntercepts = new double[width];
    for (int lane = 0; lane < lanes; lane++) {
      nullIntercepts[lane] = nullIntercept(member(lane), workers, workspace);
    }
  }

  private static double nullIntercept(Objective member, Workers workers, Workspace workspace) {
    try (Workspace scratch = workspace.child()) {
      Certificate certificate = new Certificate(member, 0, workers, scratch);
      certificate.offerNullModel();
      return certificate.bestIntercepts()[0];
    }
  }

  private void interleave(int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      Objective member = member(Math.min(lane, lanes - 1));
      for (long row = from; row < to; row++) {
        labels.set(row * width + lane, member.labels().get(row));
        rowWeights.set(row * width + lane, lane < lanes ? member.rowWeights().get(row) : 0);
      }
    }
  }

  private void measureReach(int from, int to) {
    double[] ones = new double[width];
    Arrays.fill(ones, 1);
    for (int column = from; column < to; column++) {
      double squares = columns.squaredNorm(column);
      boolean lost =
          squares < Double.MIN_NORMAL && columns.start(column + 1) > columns.start(column);
      reach.set(column, lost ? Double.POSITIVE_INFINITY : Math.sqrt(squares) * pull(column, ones));
    }
  }

  /** False if a column's square has overflowed or underflowed. */
  boolean screenable() {
    return Double.isFinite(Kernels.chosen().dense().sum(reach, 0, columns.rows()));
  }

  int rows() {
    return columns.columns();
  }

  Objective member(int lane) {
    return family.members().get(firstMember + lane);
  }

  /** The least l1 that holds a column at zero in every lane, given its gradients. */
  double pull(int column, double[] gradients) {
    double largest = 0;
    for (int lane = 0; lane < lanes; lane++) {
      largest = Math.max(largest, Math.abs(gradients[lane]) / factors[lane].get(column));
    }
    return largest;
  }
}
