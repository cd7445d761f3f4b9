package dev.sprox.solver.dual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import dev.sprox.kernels.layout.Csr;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.kernels.memory.Longs;
import dev.sprox.loss.LogisticLoss;
import dev.sprox.loss.SquaredHingeLoss;
import dev.sprox.objective.LabelFits;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shared sweeps by themselves, with no other solver to finish what they leave. */
class LabelAscentTest {
  private static final int ROWS = 200;
  private static final int COLUMNS = 40;
  private static final int LABELS = 70;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyLabelOfSeveralBlocksReachesItsOwnOptimum(boolean hinge) {
    SplittableRandom random = new SplittableRandom(1);
    int[] columns =
        IntStream.range(0, 4 * ROWS).map(k -> 10 * (k % 4) + random.nextInt(10)).toArray();
    long[] starts = LongStream.rangeClosed(0, ROWS).map(row -> 4 * row).toArray();
    try (Workspace memory = new Workspace(Long.MAX_VALUE);
        Workers workers = new Workers(2)) {
      Longs rowStarts = memory.longs(ROWS + 1);
      IntStream.rangeClosed(0, ROWS).forEach(row -> rowStarts.set(row, starts[row]));
      LabelFits fits = new LabelFits(ROWS, COLUMNS, LABELS, 1e-3, memory);
      for (int k = 0; k < LABELS * ROWS; k++) {
        if (random.nextInt(4) == 0 || columns[4 * (k % ROWS)] == k / ROWS % 10) {
          fits.mark(k % ROWS, k / ROWS);
        }
      }
      Objective objective =
          new Objective(
              Csr.uniform(ROWS, COLUMNS, rowStarts, Ints.of(columns), 1),
              memory.doubles(ROWS),
              memory.doubles(DoubleStream.generate(() -> 1.0 / ROWS).limit(ROWS).toArray()),
              null,
              hinge ? new SquaredHingeLoss() : new LogisticLoss(),
              ElasticNet.of(COLUMNS, 0, 0.02),
              true,
              Integer::toString);
      new LabelAscent(objective, fits, workers, memory).solve(500, 0, memory);
      for (int label = 0; label < LABELS; label++) {
        int own = label;
        try (Dataset data =
            Dataset.ofCsr(
                COLUMNS,
                starts,
                columns,
                DoubleStream.generate(() -> 1).limit(columns.length).toArray(),
                IntStream.range(0, ROWS).mapToDouble(row -> fits.sign(row, own)).toArray())) {
          double optimum =
              Sprox.solve(
                      Problem.of(data, hinge ? Loss.squaredHinge() : Loss.logistic()).l2(0.02),
                      Options.defaults().solver(Solver.FISTA).tolerance(1e-8).threads(1))
                  .objective();
          assertThat(fits.converged(label)).as("label %d", label).isTrue();
          assertThat(fits.objectives[label] - optimum).isBetween(-1e-8, fits.gap(label) + 1e-12);
        }
      }
    }
  }
}
