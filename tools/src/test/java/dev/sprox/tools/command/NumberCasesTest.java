package dev.sprox.tools.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprox.training.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Numbers that have broken other solvers. */
@Timeout(60)
class NumberCasesTest extends Cli {
  private static final Sample REAL = Sample.regression(60, 5, 1);
  private static final Sample BINARY = Sample.binary(80, 5, 2);

  private Map<String, Double> assertOptimal(Sample sample, boolean logistic, double l1, double l2) {
    Map<String, Double> weights =
        weights(
            train(
                file(sample.libsvm()),
                "--loss",
                logistic ? "logistic" : "squared",
                "--l1",
                l1,
                "--l2",
                l2));
    assertThat(sample.violation(weights, logistic, l1, l2)).isLessThan(1e-4);
    return weights;
  }

  @Test
  void threeRows() {
    assertOptimal(
        new Sample(new double[][] {{-1}, {0}, {2}}, new double[] {-1, 0.5, 3}), false, 0.2, 0.4);
  }

  @Test
  void tinyTargets() {
    assertOptimal(REAL.labels(y -> 1e-8 * y), false, 1e-9, 0);
  }

  @Test
  void hugeAndTinyFeatures() {
    Sample mixed =
        BINARY
            .column(0, row -> 1e9 * BINARY.x()[row][0])
            .column(1, row -> 1e-9 * BINARY.x()[row][1]);
    assertOptimal(mixed, true, 0, 1e-3);
  }

  @Test
  void constantDuplicatedAndEmptyColumns() {
    assertThat(
            assertOptimal(
                REAL.column(0, _ -> 3).column(1, row -> REAL.x()[row][2]).column(3, _ -> 0),
                false,
                0.05,
                0))
        .doesNotContainKeys("1", "4");
  }

  @Test
  void emptyRows() {
    Sample sample = Sample.binary(60, 1, 3);
    assertThat(sample.libsvm().lines()).contains("1", "-1");
    assertOptimal(sample, true, 0.01, 0);
  }

  @Test
  void uncentredColumnsTakeAboutAsManyEpochsAsCentredOnes() {
    Sample shifted =
        BINARY
            .column(0, row -> 1e4 + BINARY.x()[row][0])
            .column(3, row -> 1e4 + BINARY.x()[row][3]);
    assertOptimal(shifted, true, 0.01, 0.01);
    String flags = "--l1 0.01 --l2 0.01 --tol 1e-6 --threads 1 --json";
    assertThat(sprox("train", file(shifted.libsvm()), flags).number("epochs"))
        .isLessThan(10 + 3 * sprox("train", file(BINARY.libsvm()), flags).number("epochs"));
  }

  @Test
  void aboveLambdaMaxOnlyTheInterceptIsLeft() {
    Path data = file(REAL.libsvm());
    double lambdaMax = sprox("info --json", data).number("lambda_max");
    assertClose(
        weights(train(data, "--loss squared --l1", 1.0001 * lambdaMax)),
        Map.of("intercept", REAL.mean(row -> REAL.y()[row])));
    assertThat(weights(train(data, "--loss squared --l1", 0.99 * lambdaMax))).hasSize(2);
  }

  @Test
  void aWholeGroupIsExactlyZero() {
    Sample weak =
        REAL.column(3, row -> 0.01 * REAL.x()[row][3]).column(4, row -> 0.01 * REAL.x()[row][4]);
    Path model =
        train(
            file(weak.libsvm()), "--loss squared --group-l1 0.1 --groups", file("a\na\na\nb\nb\n"));
    assertThat(weights(model)).containsOnlyKeys("intercept", "1", "2", "3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--l1 0.1", "--l2 0.1", ""})
  void aConstantTargetIsTheIntercept(String penalty) {
    assertClose(
        weights(train(file(REAL.labels(_ -> 4.2).libsvm()), "--loss squared", penalty)),
        Map.of("intercept", 4.2));
  }

  @Test
  void aRowWeightRepeatsOrDropsItsRow() {
    List<String> rows = BINARY.libsvm().lines().toList();
    String repeated =
        (rows.getFirst() + "\n").repeat(3) + String.join("\n", rows.subList(2, rows.size()));
    Path rowWeights = file("3\n0\n" + "1\n".repeat(rows.size() - 2));
    assertClose(
        weights(train(file(BINARY.libsvm()), "--l2 0.1 --row-weights", rowWeights)),
        weights(train(file(repeated), "--l2 0.1")));
  }

  @Test
  void onePositiveAmongTwoThousand() {
    Sample sample = Sample.binary(2000, 3, 4).labels(_ -> -1);
    sample.y()[700] = 1;
    assertOptimal(sample, true, 0, 1e-4);
  }

  @Test
  void valuesWhoseSquaresOverflow() {
    Result result =
        sprox(
            "train",
            file(BINARY.column(2, row -> 1e200 * BINARY.x()[row][2]).libsvm()),
            "--l2 0.01 --json");
    if (result.code() == 0) {
      assertThat(result.json()).containsEntry("status", "converged");
    } else {
      result.fails(1, "column 3");
    }
  }

  @Test
  void separableClassesWithoutAPenalty() {
    sprox("train", file("1 1:1 2:0.5\n1 1:2\n-1 1:-1 2:1\n-1 1:-3\n"))
        .fails(1, "no finite optimum", "--l2");
  }

  @Test
  void labelsThatDoNotFitTheLoss() {
    sprox("train --l2 1", file("7 1:1\n7 1:2\n")).fails(1, "7", "--loss squared");
    sprox("train --l2 1", file("1 1:1\n2 1:2\n5 1:3\n")).fails(1, "1, 2, 5", "multinomial");
    sprox("train --l2 1 --loss poisson", file("1 1:1\n-2 1:2\n")).fails(1, "-2", "squared");
    sprox("train --l2 1 --loss squared", file("x,y\n1,low\n2,high\n"))
        .fails(1, "words", "--loss logistic");
  }

  @ParameterizedTest
  @ValueSource(strings = {"NaN", "inf", "-Infinity", "1e999"})
  void whatIsNotFiniteIsRefusedWithItsPlace(String bad) {
    Path good = file("1 1:1\n-1 1:2\n");
    sprox("train", file("1 1:1\n-1 1:" + bad + "\n")).fails(1, "line 2");
    sprox("train", file("1 1:1\n" + bad + " 1:2\n")).fails(1, "line 2");
    if (!bad.equals("NaN")) { // which in a table is a missing number
      sprox("train", file("x,y\n1,1\n2,0\n" + bad + ",1\n")).fails(1, "line 4", "column x");
    }
    sprox("train", good, "--row-weights", file("1\n" + bad + "\n")).fails(1, "line 2");
    sprox("train", good, "--offsets", file(bad + "\n1\n")).fails(1, "line 1");
    for (String flag :
        List.of("--l1", "--l2", "--tol", "--sum", "--fused", "--cost", "--max-seconds")) {
      sprox("train", good, flag + "=" + bad).fails(2, flag);
    }
  }

  @Test
  void negativeStrengthsAndWeights() {
    Path good = file("1 1:1\n-1 1:2\n");
    sprox("train", good, "--l1 -1").fails(2, "--l1", "-1");
    sprox("train", good, "--row-weights", file("1\n-2\n")).fails(1, "line 2", "negative");
    sprox("train", good, "--class-weights 1=-2").fails(2, "--class-weights");
  }
}
