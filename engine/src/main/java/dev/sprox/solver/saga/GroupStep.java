package dev.sprox.solver.saga;

import static dev.sprox.kernels.arithmetic.SparseLoops.AVERAGE;
import static dev.sprox.kernels.arithmetic.SparseLoops.STEP;
import static dev.sprox.kernels.arithmetic.SparseLoops.WEIGHT;

import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.GroupPenalty;

/** A step on a row's extended support: every column of every group that the row touches. */
final class GroupStep implements SagaStep {
  private final Matrix matrix;
  private final GroupPenalty groups;
  private final Store store;
  private final Doubles seen;
  private final Doubles points;
  private final Ints touched;
  private final Ints isTouched;

  GroupStep(Matrix matrix, GroupPenalty groups, Store store, Workspace workspace) {
    this.matrix = matrix;
    this.groups = groups;
    this.store = store;
    this.seen = workspace.doubles(matrix.columns());
    this.points = workspace.doubles(matrix.columns());
    this.touched = workspace.ints(groups.blocks());
    this.isTouched = workspace.ints(groups.blocks());
  }

  @Override
  public double dot(int row) {
    return SagaStep.dot(matrix, row, store);
  }

  @Override
  public void apply(int row, double rowStep, double change) {
    int count = 0;
    for (long k = matrix.start(row), end = matrix.start(row + 1); k < end; k++) {
      int column = matrix.column(k);
      int group = groups.groupOf().get(column);
      if (isTouched.get(group) == 0) {
        isTouched.set(group, 1);
        touched.set(count++, group);
        read(group);
      }
      points.add(column, -rowStep * matrix.value(k));
      store.addToAverage(column, change * matrix.value(k));
    }
    for (int i = 0; i < count; i++) {
      isTouched.set(touched.get(i), 0);
      write(touched.get(i));
    }
  }

  private void read(int group) {
    for (int k = groups.starts().get(group); k < groups.starts().get(group + 1); k++) {
      int column = groups.members().get(k);
      double weight = store.get(column, WEIGHT);
      seen.set(column, weight);
      points.set(column, weight - store.get(column, STEP) * store.get(column, AVERAGE));
    }
  }

  private void write(int group) {
    int first = groups.starts().get(group);
    groups.prox(points, store.get(groups.members().get(first), STEP), group, group + 1);
    for (int k = first; k < groups.starts().get(group + 1); k++) {
      int column = groups.members().get(k);
      store.move(column, seen.get(column), points.get(column));
    }
  }
}
