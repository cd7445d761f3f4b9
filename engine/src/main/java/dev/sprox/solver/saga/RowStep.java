package dev.sprox.solver.saga;

import static dev.sprox.kernels.SagaRecords.AVERAGE;
import static dev.sprox.kernels.SagaRecords.STEP;
import static dev.sprox.kernels.SagaRecords.WEIGHT;

import dev.sprox.kernels.Csr;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Matrix;
import dev.sprox.kernels.SagaRecords;
import dev.sprox.penalty.ColumnPenalty;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.GroupPenalty;
import dev.sprox.solver.Run;

/** One worker's reading and writing of the blocks that a row touches. */
sealed interface RowStep permits RowStep.Net, RowStep.Separable, GroupStep {
  /** x_row · weights. */
  double dot(int row);

  /** weights = prox(weights − rowStep·x_row − STEP·average), and then average += change·x_row. */
  void apply(int row, double rowStep, double change);

  static RowStep of(Run run, Store store) {
    Matrix matrix = run.objective().matrix();
    GroupPenalty groups = run.objective().penalty().groups();
    ElasticNet net = run.objective().penalty().net();
    if (groups != null) {
      return new GroupStep(matrix, groups, store, run.workspace());
    }
    return net != null && net.plain() && store instanceof Store.Own(Doubles records)
        ? new Net(matrix.compressed(run.workspace()::bytes), net.l1().common(), records)
        : new Separable(matrix, run.objective().columnPenalty(), store);
  }

  static double dot(Matrix matrix, int row, Store store) {
    double sum = 0;
    for (long k = matrix.start(row), end = matrix.start(row + 1); k < end; k++) {
      sum += matrix.value(k) * store.get(matrix.column(k), WEIGHT);
    }
    return sum;
  }

  /** The usual case, which has loops of its own. */
  record Net(Csr matrix, double l1, Doubles records) implements RowStep {
    @Override
    public double dot(int row) {
      return SagaRecords.dot(matrix, row, records);
    }

    @Override
    public void apply(int row, double rowStep, double change) {
      SagaRecords.step(matrix, row, rowStep, change, l1, records);
    }
  }

  /** Any penalty whose blocks are single columns. */
  record Separable(Matrix matrix, ColumnPenalty penalty, Store store) implements RowStep {
    @Override
    public double dot(int row) {
      return RowStep.dot(matrix, row, store);
    }

    @Override
    public void apply(int row, double rowStep, double change) {
      for (long k = matrix.start(row), end = matrix.start(row + 1); k < end; k++) {
        int column = matrix.column(k);
        double value = matrix.value(k);
        if (store instanceof Store.Split split) { // Finds the record once, not for each field.
          int slot = split.slot(column);
          if (slot < 0) {
            update(split.tail(), column, column, rowStep * value, change * value);
          } else {
            update(split.head(), slot, column, rowStep * value, change * value);
          }
        } else {
          update(store, column, column, rowStep * value, change * value);
        }
      }
    }

    private void update(Store home, int slot, int column, double rowStep, double change) {
      double step = home.get(slot, STEP);
      double seen = home.get(slot, WEIGHT);
      double point = seen - rowStep - step * home.get(slot, AVERAGE);
      home.move(slot, seen, penalty.prox(column, point, step));
      home.addToAverage(slot, change);
    }
  }
}
