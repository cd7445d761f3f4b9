package dev.sprox.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprox.Status;
import dev.sprox.loss.LogisticLoss;
import dev.sprox.objective.Objective;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import dev.sprox.solver.RunLoop;
import dev.sprox.solver.Settings;
import dev.sprox.solver.Toy;
import dev.sprox.solver.dual.DualAscent;
import dev.sprox.solver.saga.ProxAsaga;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Workers that are told they lie on unequal nodes deal rows and merge by node. */
class SeveralNodesTest {
  private static final int COLUMNS = 300;
  private static final Toy TOY = Toy.twoClasses(1, 6001, COLUMNS, 0.08);

  @ParameterizedTest
  @CsvSource({"ridge, 0", "proximal, 2e-3", "saga, 2e-3"})
  void theyReachTheOptimumOfOneWorker(String method, double l1) {
    Function<Run, Iteration> start =
        switch (method) {
          case "ridge" -> DualAscent::ridge;
          case "proximal" -> DualAscent::proximal;
          default -> new ProxAsaga()::start;
        };
    double alone = solve(start, l1, 0);
    assertThat(solve(start, l1, 0, 0, 0, 1, 1) / alone).isBetween(1 - 1e-7, 1 + 1e-7);
  }

  private static double solve(Function<Run, Iteration> start, double l1, int... nodes) {
    Pinning pinning = new Pinning(List.of(), nodes, new BitSet());
    try (Workspace memory = new Workspace(Long.MAX_VALUE);
        Workers workers =
            new Workers(
                nodes.length, null, pinning, Long.MAX_VALUE, () -> false, new PhaseClock())) {
      Objective objective =
          TOY.objective(new LogisticLoss(), ElasticNet.of(COLUMNS, l1, 1e-2), memory);
      Run run = Run.begin(objective, 1e-7, workers, memory, new Settings(Map.of()), 1);
      Status status = new RunLoop(run, "test", 60, false, null).solve(() -> start.apply(run));
      assertThat(status).isEqualTo(Status.CONVERGED);
      assertThat(workers.nodes().report().contains("copies")).isEqualTo(nodes.length > 1);
      return run.certificate().objective();
    }
  }

  @Test
  void sharedArraysGoOnlyToTheWorkersNodesThatHaveMemory() {
    Pinning pinning =
        new Pinning(List.of(), new int[] {0, 1, 1, 3}, BitSet.valueOf(new long[] {0b1101}));
    try (Workers workers =
        new Workers(4, null, pinning, Long.MAX_VALUE, () -> false, new PhaseClock())) {
      assertThat(workers.nodes().memoryNodes(3).stream()).containsExactly(0);
      assertThat(workers.nodes().memoryNodes(4).stream()).containsExactly(0, 3);
    }
  }
}
