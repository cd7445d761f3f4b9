package dev.sprox.tools.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Solver;
import dev.sprox.training.Result;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The problem and run flags, the JSON keys and the exit codes. */
class TrainTest extends Cli {
  private static final Sample REAL = Sample.regression(60, 4, 11);
  private static final Sample BINARY = Sample.binary(70, 4, 12);
  private static final String[] KEYS =
      "status objective gap solver threads backend rows columns nonzeros epochs load_seconds solve_seconds"
          .split(" ");

  @Test
  void jsonHasTheObjectiveOfTheSavedWeights() {
    Path model = newPath();
    Result result =
        sprox("train", file(REAL.libsvm()), "--loss squared --l1 0.1 --json --model", model);
    Map<String, Double> weights = weights(model);
    double norm = weights.values().stream().skip(1).mapToDouble(Math::abs).sum();
    assertThat(result.json())
        .containsKeys(KEYS)
        .containsEntry("rows", 60.0)
        .containsEntry("columns", 4.0);
    assertThat(result.number("objective"))
        .isCloseTo(
            REAL.mean(row -> Math.pow(REAL.y()[row] - REAL.margin(row, weights), 2) / 2)
                + 0.1 * norm,
            within(1e-12));
    assertThat(result.err()).isEmpty();
  }

  @Test
  void withoutAPenaltyTheGapIsNull() {
    assertThat(sprox("train --json", file(BINARY.libsvm())).json()).containsEntry("gap", null);
  }

  @Test
  void aLimitWarnsAndStillSucceeds() {
    Result result =
        sprox(
            "train --json --l2 1e-3 --tol 1e-14 --solver proxasaga --max-epochs 1",
            file(BINARY.libsvm()));
    assertThat(result.json()).containsEntry("status", "epoch_limit");
    assertThat(result.err()).contains("warning", "--max-epochs");
  }

  @Test
  void aFailureLeavesTheOldModel() {
    Path model = file("old");
    sprox("train", file("1 1:1\n1 1:2\n"), "--model", model).fails(1, "two classes");
    assertThat(model).hasContent("old");
  }

  @Test
  void outputsAreCheckedBeforeTheWork() {
    Path data = file(BINARY.libsvm());
    sprox("train", data, "--model", data).fails(2, "overwrite");
    sprox("train", data, "--model", folder.resolve("absent/model")).fails(1, "no folder");
    assertThat(data).hasContent(BINARY.libsvm());
  }

  @Test
  void mistakesGetSuggestions() {
    Path data = file(BINARY.libsvm());
    sprox("trian").fails(2, "did you mean train?");
    sprox("train", data, "--theads 2").fails(2, "did you mean --threads?");
    sprox("train", data, "--loss logistc").fails(2, "did you mean logistic?");
    sprox("train", data, "--solver proxsaga").fails(2, "did you mean proxasaga?");
    sprox("train", data, "-c 1").fails(2, "did you mean --cost?");
    sprox("train", data, "--l2 0,1").fails(2, "decimal point");
    sprox("train", data, "out.model").fails(2, "--model");
    sprox("train", data, "--set nonsense=1").fails(2, "no setting 'nonsense'");
    sprox("train", data, "--group-l1 1").fails(2, "--groups");
    sprox("train", data, "--l2 1 --cost 1").fails(2, "--cost");
    sprox("train", data, "--label y").fails(2, "CSV");
    sprox("train", data, "--memory lots").fails(2, "--memory", "1.5g");
    sprox("train", data, "--memory 10").fails(1, "budget of 10 bytes", "loading needs");
    sprox("train --l2 1 --lower 1 --memory 1.5MB --solver fista", file("1 1:1\n0 1000000:1\n"))
        .fails(1, "budget of 1572864 bytes", "container");
    sprox("train", data, "--pin 3-1").fails(2, "--pin");
    sprox("train", data, "--pin 60000").fails(2, "cannot pin to CPU 60000");
    sprox("train", Path.of(data + "x"))
        .fails(1, "no such file", "did you mean " + data.getFileName());
    sprox("train").fails(2, "DATA");
    sprox().fails(2, "Commands:");
  }

  @Test
  void everyCommandHasHelpWithExamples() {
    for (String command : Commands.all().getSubcommands().keySet()) {
      assertThat(sprox(command, "--help").ok().out())
          .contains("Usage: sprox " + command, "Examples:");
    }
    for (Solver solver : Solver.values()) {
      assertThat(sprox("help train").ok().out()).contains(solver.id());
      solver
          .settings()
          .keySet()
          .forEach(setting -> assertThat(sprox("help train").out()).contains(setting));
    }
    assertThat(sprox("completion").ok().out()).contains("--max-epochs");
  }

  @Test
  void boundsAndFactorsApplyByColumn() {
    Path data = file(REAL.libsvm());
    Map<String, Double> bounded =
        weights(
            train(
                data,
                "--loss squared --l2 0.01 --bounds",
                file("lower,upper\n-inf 0.25\n0,inf\n2;3\n-inf inf\n")));
    assertThat(bounded).containsEntry("1", 0.25).containsEntry("3", 2.0).doesNotContainKey("2");
    assertThat(
            weights(train(data, "--loss squared --l1 100 --penalty-factors", file("1\n0\n1\n1\n"))))
        .containsOnlyKeys("intercept", "2");
    sprox("train", data, "--penalty-factors", file("1\n0\n")).fails(1, "2 entries", "4 columns");
    sprox("train", data, "--bounds", file("0 1\n2 1\n")).fails(1, "line 2");
  }

  @Test
  void classWeightsEqualRowWeights() {
    Path data = file(BINARY.libsvm());
    double share = BINARY.mean(row -> BINARY.y()[row] > 0 ? 1 : 0);
    Path rowWeights =
        file(
            DoubleStream.of(BINARY.y())
                .mapToObj(y -> (y > 0 ? 1 - share : share) + "\n")
                .collect(Collectors.joining()));
    Map<String, Double> expected = weights(train(data, "--l2 0.1 --row-weights", rowWeights));
    assertClose(weights(train(data, "--l2 0.1 --class-weights balanced")), expected);
    assertClose(
        weights(train(data, "--l2 0.1 --class-weights +1=" + (1 - share) / share)), expected);
    sprox("train", data, "--class-weights 2=1").fails(2, "-1, 1");
  }

  @Test
  void standardizingUndoesAColumnsScale() {
    Sample scaled = REAL.column(1, row -> 8 * REAL.x()[row][1]);
    Map<String, Double> weights =
        weights(train(file(scaled.libsvm()), "--loss squared --l1 0.1 --standardize"));
    weights.compute("2", (_, weight) -> 8 * weight);
    assertClose(
        weights, weights(train(file(REAL.libsvm()), "--loss squared --l1 0.1 --standardize")));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void constraintFilesUseTheDatasBase(int base) {
    Path data = file(REAL.libsvm(base));
    Map<String, Double> weights =
        weights(
            train(data, "--loss squared --l2 0.1 --tol 1e-8 --equalities", file("3 1:1 2:2\n")));
    assertThat(weights.get("1") + 2 * weights.get("2")).isCloseTo(3, within(1e-9));
    weights =
        weights(
            train(
                data,
                "--loss squared --l2 0.1 --tol 1e-8 --generalized-l1 50 --penalty-matrix",
                file("1:1 2:-1\n")));
    assertThat(weights.get("1")).isCloseTo(weights.get("2"), within(1e-6));
    sprox("train", data, "--equalities", file("3 9:1\n")).fails(1, "column 9");
  }

  @Test
  void theExampleNeedsNoFile() {
    Path model = newPath();
    sprox("train example --l2 1e-4 --tol 1e-1 --model", model).ok();
    assertThat(sprox("eval --json", model, "example").number("auc")).isGreaterThan(0.7);
  }
}
