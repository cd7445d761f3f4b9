package dev.sprox.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Keeps the manual's table true, by trying every loss with every penalty on every solver. */
class SolverTableTest {
  private static final List<Loss> LOSSES =
      List.of(
          Loss.logistic(),
          Loss.squared(),
          Loss.squaredHinge(),
          Loss.huber(1),
          Loss.poisson(),
          Loss.multinomial(),
          Loss.hinge(),
          Loss.absolute(),
          Loss.tweedie(1.5),
          Loss.quantile(0.3));

  /** The table's column for each loss above. */
  private static final int[] COLUMN = {1, 1, 1, 1, 2, 3, 4, 4, 2, 4};

  private record Kind(String letter, UnaryOperator<Problem> describe) {}

  /** Each kind of problem, and the letters of the table that stand for it. */
  private static final List<Kind> KINDS =
      List.of(
          new Kind("SR", p -> p.l2(0.1).l1(0.01).bounds(-1, 1).intercept(false)),
          new Kind("SR", p -> p.l2(0.1).intercept(false)),
          new Kind("SV", p -> p.l2(0.1)),
          new Kind("S", p -> p.l2(0.1).l1(0.01)),
          new Kind("S", p -> p.l1(0.01).intercept(false)),
          new Kind("S", p -> p.l2(0.1).penaltyFactors(new double[] {0, 1, 1}).intercept(false)),
          new Kind("S", p -> p.groupL1(0.01, new int[] {0, 0, 1}).l2(0.1).intercept(false)),
          new Kind("S", p -> p),
          new Kind("C", p -> p.l2(0.1).sum(1)),
          new Kind("C", p -> p.fused(0.01).l1(0.01)));

  private static List<String> lines() throws IOException {
    return Files.readAllLines(Path.of("..", "docs", "solvers.md"));
  }

  @Test
  void eachSolverTakesWhatTheTableSaysAndNothingElse() throws IOException {
    try (Dataset data = new Toy(1, 30, 3, 1, target -> target > 0 ? 1 : 0).dataset()) {
      for (Solver solver : Solver.values()) {
        String start = "| `" + solver.id() + "` |";
        String row =
            lines().stream().filter(line -> line.startsWith(start)).findFirst().orElseThrow();
        String[] cells = row.substring(1).split("\\|", -1);
        for (int k = 0; k < LOSSES.size(); k++) {
          String cell = cells[COLUMN[k]];
          for (Kind kind : KINDS) {
            assertThat(takes(solver, kind.describe().apply(Problem.of(data, LOSSES.get(k)))))
                .as("%s on %s, kind %d", solver, LOSSES.get(k), KINDS.indexOf(kind))
                .isEqualTo(kind.letter().chars().anyMatch(letter -> cell.indexOf(letter) >= 0));
          }
        }
      }
    }
  }

  private static boolean takes(Solver solver, Problem problem) {
    try {
      Fit fit = Sprox.solve(problem, Options.defaults().solver(solver).threads(1).maxEpochs(2));
      assertThat(fit.objective()).isFinite();
      return true;
    } catch (IllegalArgumentException refusal) {
      return false;
    }
  }

  @Test
  void everySettingIsInTheManual() throws IOException {
    String page = String.join("\n", lines());
    for (Solver solver : Solver.values()) {
      assertThat(solver.settings().keySet())
          .allSatisfy(name -> assertThat(page).contains("`" + name + "`"));
    }
  }
}
