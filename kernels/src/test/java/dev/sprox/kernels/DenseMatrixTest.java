package dev.sprox.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.junit.jupiter.api.Test;

/** The dense layout against compressed rows with the same entries. */
class DenseMatrixTest {
  private static MemorySegment bytes(long count) {
    return Arena.ofAuto().allocate(count, 8);
  }

  @Test
  void rowOperationsAgreeWithCompressedRows() {
    Inputs inputs = new Inputs(1);
    for (DenseMatrix dense : Inputs.DENSE) {
      Csr sparse = dense.compressed(DenseMatrixTest::bytes);
      assertThat(dense.nonzeros()).isEqualTo(sparse.nonzeros());
      for (int row = 0; row < dense.rows(); row += 97) {
        assertThat(results(dense, row, inputs.x))
            .containsExactly(results(sparse, row, inputs.x), within(1e-12));
      }
      for (long entry = 0; entry < dense.nonzeros(); entry += 53) {
        assertThat(dense.column(entry)).isEqualTo(sparse.column(entry));
        assertThat(dense.value(entry)).isEqualTo(sparse.value(entry));
        assertThat(dense.rowAt(entry)).isEqualTo(sparse.rowAt(entry));
      }
    }
  }

  private static double[] results(Matrix matrix, int row, Doubles x) {
    int columns = matrix.columns();
    Doubles all = Doubles.of(bytes(8L * (2 * columns + 2)));
    all.set(0, matrix.dot(row, x));
    all.set(1, matrix.squaredNorm(row));
    matrix.axpy(row, -0.7, all.slice(2, columns));
    matrix.addSquares(row, 0.4, all.slice(2L + columns, columns));

    return all.toArray();
  }

  @Test
  void copiesHoldTheSourcesEntries() {
    for (DenseMatrix source : Inputs.DENSE) {
      int last = source.columns() - 1;
      DenseMatrix transposed =
          source.alike(source.columns(), source.rows(), DenseMatrixTest::bytes);
      transposed.fillTransposed(source, 0, 21);
      transposed.fillTransposed(source, 21, source.rows());
      Ints chosen = Ints.of(bytes(8));
      chosen.set(1, last);
      DenseMatrix ends = source.alike(source.rows(), 2, DenseMatrixTest::bytes);
      ends.fillColumns(source, chosen, 0, source.rows());
      for (int row = 0; row < source.rows(); row++) {
        assertThat(transposed.value(transposed.start(last) + row))
            .isEqualTo(ends.value(ends.start(row) + 1))
            .isEqualTo(source.value(source.start(row) + last));
      }
    }
  }
}
