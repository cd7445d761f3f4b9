package dev.sprox.kernels;

import static dev.sprox.kernels.Inputs.MATRICES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Kernels against their twins, with every access checked. {@link HotTwins} repeats it under C2. */
class TwinProperties {
  @Property(tries = 4, seed = "1")
  void vectorAgreesWithScalar(@ForAll long seed, @ForAll @IntRange(max = 40) int from) {
    Inputs inputs = new Inputs(seed);
    for (Twin twin : Twin.values()) {
      for (int length : Inputs.AWKWARD) {
        twin.compare(inputs, from, from + length);
      }
    }
  }

  @Property(tries = 20, seed = "2")
  void rowProductsAgreeWithTheirFormulas(@ForAll long seed, @ForAll @IntRange(max = 1199) int row) {
    Inputs inputs = new Inputs(seed);
    Doubles shape = inputs.out;
    for (int i = 0; i < shape.length(); i++) {
      shape.set(i, Math.abs(inputs.x.get(i)));
    }
    for (Csr matrix : MATRICES) {
      double dot = 0;
      double squares = 0;
      double margin = 0;
      double stiffness = 0;
      for (long entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
        double value = matrix.value(entry);
        double weight = inputs.y.get(matrix.column(entry));
        double gain = shape.get(2L * matrix.column(entry));
        dot += value * weight;
        squares += value * value;
        margin += value * gain * soft(weight, shape.get(2L * matrix.column(entry) + 1));
        stiffness += gain * value * value;
      }
      RowStore thresholded =
          new MatrixRows(matrix, Doubles.of(Arena.ofAuto().allocate(8L * matrix.rows(), 8)));
      thresholded.seek(row);
      assertThat(matrix.dot(row, inputs.y)).isCloseTo(dot, within(1e-12));
      assertThat(matrix.squaredNorm(row)).isCloseTo(squares, within(1e-12));
      assertThat(thresholded.dot(inputs.y, shape)).isCloseTo(margin, within(1e-12));
      assertThat(thresholded.curvature()).isCloseTo(stiffness, within(1e-12));
      for (int visit = 0; visit < 2; visit++) {
        assertThat(thresholded.dot(inputs.y)).isCloseTo(dot, within(1e-12));
        assertThat(thresholded.curvature()).isCloseTo(squares, within(1e-12));
      }
    }
  }

  @Property(tries = 20, seed = "3")
  void sagaStepsAgreeWithTheirFormula(@ForAll long seed, @ForAll @IntRange(max = 1199) int row) {
    Inputs inputs = new Inputs(seed);
    for (Csr matrix : MATRICES) {
      Doubles records = inputs.out.slice(0, (long) SagaRecords.SIZE * matrix.columns());
      inputs.reset();
      for (long at = SagaRecords.STEP; at < records.length(); at += SagaRecords.SIZE) {
        records.set(at, Math.abs(records.get(at)));
      }
      double[] expected = records.toArray();
      double dot = 0;
      for (long entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
        int at = SagaRecords.SIZE * matrix.column(entry);
        double value = matrix.value(entry);
        double step = expected[at + SagaRecords.STEP];
        double point = expected[at] - 0.7 * value - step * expected[at + SagaRecords.AVERAGE];
        dot += value * expected[at];
        expected[at] = expected[at + SagaRecords.SHRINK] * soft(point, 0.5 * step);
        expected[at + SagaRecords.AVERAGE] += 0.1 * value;
      }
      assertThat(SagaRecords.dot(matrix, row, records)).isCloseTo(dot, within(1e-12));
      SagaRecords.step(matrix, row, 0.7, 0.1, 0.5, records);
      assertThat(records.toArray()).containsExactly(expected, within(1e-13));
    }
  }

  private static double soft(double value, double limit) {
    return Math.signum(value) * Math.max(0, Math.abs(value) - limit);
  }
}
