package dev.sprox;

import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.constraint.Coupling;
import dev.sprox.constraint.Feasibility;
import dev.sprox.penalty.ElasticNet;
import java.util.function.IntConsumer;

/**
 * Turns the terms that couple a problem's weights into one penalty, and checks that it can hold.
 */
record Couplings(Problem problem) {

  CoupledPenalty create(ElasticNet net, int outputs) {
    Problem.Terms terms = problem.terms;
    if (outputs > 1 || terms.groupL1 > 0) {
      throw new IllegalArgumentException(
          "sum, equalities, fused and generalized-l1 do not combine with "
              + (outputs > 1 ? "the multinomial loss" : "group-l1"));
    }
    int columns = problem.data.columns();
    Coupling.Builder rows = new Coupling.Builder(columns);
    if (terms.sum != null) {
      for (int column = 0; column < columns; column++) {
        rows.entry(column, 1);
      }
      rows.equality(terms.sum);
    }
    Dataset equalities = terms.equalities;
    if (equalities != null) {
      copy(equalities, "equality ", rows, row -> rows.equality(equalities.label(row)));
    }
    if (terms.fused > 0) {
      rows.chain(terms.fused);
    }
    if (terms.generalizedMatrix != null && terms.generalizedL1 > 0) {
      copy(
          terms.generalizedMatrix,
          "the penalty matrix's row ",
          rows,
          _ -> rows.penalised(terms.generalizedL1));
    }
    Coupling coupling = rows.build();
    int sums = terms.sum == null ? 0 : 1;
    new Feasibility(
            net, coupling, row -> row < sums ? "the sum" : "equality " + (row + 1 - sums), () -> {})
        .project(new double[columns]);
    return new CoupledPenalty(net, coupling);
  }

  private void copy(Dataset matrix, String name, Coupling.Builder rows, IntConsumer endRow) {
    for (int row = 0; row < matrix.rows(); row++) {
      int[] columns = new int[matrix.rowLength(row)];
      double[] values = new double[columns.length];
      matrix.copyRow(row, columns, values);
      for (int k = 0; k < columns.length; k++) {
        if (columns[k] >= problem.data.columns()) {
          throw new SproxException(
              name
                  + (row + 1)
                  + " uses "
                  + matrix.describeColumn(columns[k])
                  + ", but the data has only "
                  + problem.data.columns()
                  + " columns");
        } else if (Math.abs(values[k]) > 1e150) {
          throw new SproxException(
              name
                  + (row + 1)
                  + " holds "
                  + values[k]
                  + ", whose square overflows; rescale that row");
        }
        rows.entry(columns[k], values[k]);
      }
      endRow.accept(row);
    }
  }
}
