package dev.sprox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelTest {
  private static final double[] NONE = {};
  private static final double[] THREE = {2, 5, 9};

  @ParameterizedTest
  @CsvSource({
    "7, 1, 1",
    "7, 3, 0.5",
    "9000, 1, 0.9",
    "9000, 3, 0.01",
    "140000, 1, 0.05",
    "140000, 1, 0.0001",
    "51200, 3, 0.00005",
    "51200, 3, 0.0005",
    "140000, 1, 0"
  })
  void everyWayToScoreAgreesWithThePlainWeights(int width, int outputs, double used) {
    SplittableRandom random = new SplittableRandom(width + outputs);
    double[] weights = new double[width * outputs];
    Arrays.setAll(weights, _ -> random.nextDouble() < used ? random.nextGaussian() : 0);
    double[] intercepts = random.doubles(outputs).toArray();
    Model model =
        reloaded(
            outputs == 1
                ? Model.of("logistic", new double[] {2, 5}, weights, intercepts)
                : Model.of("multinomial", THREE, weights, intercepts));
    double[] row = random.doubles(width + 700, -1, 1).toArray();
    int[] columns = IntStream.range(0, row.length).toArray();
    double[] margins = new double[outputs];
    for (int at = 0; at < weights.length; at++) {
      margins[at % outputs] += weights[at] * row[at / outputs];
    }
    Arrays.setAll(margins, k -> margins[k] + intercepts[k]);
    double[] odds =
        Arrays.stream(outputs == 1 ? new double[] {0, margins[0]} : margins)
            .map(Math::exp)
            .toArray();
    double[] chances = Arrays.stream(odds).map(x -> x / Arrays.stream(odds).sum()).toArray();
    double best =
        THREE[
            IntStream.range(0, odds.length)
                .reduce((a, b) -> odds[b] > odds[a] ? b : a)
                .orElseThrow()];

    try (Dataset data = Dataset.ofDense(new double[][] {row}, new double[1])) {
      double[][] found = new double[3][outputs];
      model.margins(row, found[0]);
      model.margins(columns, row, row.length, found[1]);
      model.margins(data, found[2]);
      for (double[] each : found) {
        assertThat(each).containsExactly(margins, within(1e-10));
      }
      found = new double[3][chances.length];
      model.probabilities(row, found[0]);
      model.probabilities(columns, row, row.length, found[1]);
      model.probabilities(data, found[2]);
      for (double[] each : found) {
        assertThat(each).containsExactly(chances, within(1e-10));
      }
      double[] predictions = {0, model.predict(row), model.predict(columns, row, row.length)};
      model.predict(data, predictions);
      assertThat(predictions).containsOnly(best);
    }
    assertThat(model.usedColumns())
        .isEqualTo(
            IntStream.range(0, weights.length)
                .filter(at -> weights[at] != 0)
                .map(at -> at / outputs)
                .distinct()
                .toArray());
  }

  @Test
  void aFileHoldsOnlyTheFewColumnsThatAreUsed() {
    for (int width : new int[] {10_000, 1_000_000}) {
      double[] weights = new double[width];
      weights[width - 1] = 1;
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      Model.of("squared", NONE, weights, new double[1]).save(bytes);
      assertThat(bytes.size()).isLessThan(200);
    }
  }

  @Test
  void aTestFileWithoutColumnZeroIsNeverScoredShifted() {
    Model zeroBased = Model.of("squared", NONE, new double[] {10, 20}, new double[1]);
    byte[] text = "0 1:1".getBytes(StandardCharsets.US_ASCII);
    double[] into = new double[1];
    try (Dataset guessed = Rows.parse(text);
        Dataset told =
            Dataset.read(new ByteArrayInputStream(text), "text", Options.defaults(), 0)) {
      assertThatIllegalArgumentException().isThrownBy(() -> zeroBased.predict(guessed, into));
      assertThatIllegalArgumentException().isThrownBy(() -> zeroBased.margins(guessed, into));
      zeroBased.predict(told, into);
      assertThat(into).containsExactly(20);
    }
  }

  @Test
  void aZeroMarginPredictsTheFirstClassInTheGivenOrder() {
    Model model = Model.of("hinge", new double[] {4, -1}, new double[] {1}, new double[1]);
    assertThat(model.predict(new double[] {0})).isEqualTo(4);
    assertThat(model.predict(new double[] {1})).isEqualTo(-1);
    assertThat(model.predict(new double[] {Double.NaN})).isNaN();
    assertThat(model.hasProbabilities()).isFalse();
    assertThatIllegalStateException().isThrownBy(() -> model.probability(new double[1]));
  }

  @Test
  void regressionPredictsTheMarginAndPoissonTheMean() {
    double[] one = {1};
    assertThat(Model.of("squared", NONE, one, one).predict(one)).isEqualTo(2);
    assertThat(Model.of("poisson", NONE, one, one).predict(one)).isEqualTo(Math.exp(2));
  }

  @Test
  void oneAgainstTheRestNormalisesItsSigmoidsEvenAtExtremes() {
    Model model =
        Model.of("logistic", THREE, new double[] {1, 1, 1}, new double[] {0, 0, Math.log(3)});
    double[] chances = new double[3];
    model.probabilities(new double[] {0}, chances);
    assertThat(chances).containsExactly(new double[] {2 / 7.0, 2 / 7.0, 3 / 7.0}, within(1e-12));
    model.probabilities(new double[] {-2000}, chances);
    assertThat(chances).containsExactly(new double[] {0.2, 0.2, 0.6}, within(1e-12));
    assertThatIllegalStateException().isThrownBy(model::intercept);
  }

  @Test
  void nothingThatGoesInOrComesOutCanChangeIt() {
    double[] classes = {0, 1};
    double[] weights = {3};
    Model model = Model.of("logistic", classes, weights, weights);
    classes[1] = weights[0] = model.classes()[1] = -9;
    assertThat(model.margin(new double[] {1})).isEqualTo(6);
    assertThat(model.predict(new double[] {1})).isOne();
  }

  @Test
  void partsThatDoNotFitAreRefused() {
    double[] one = {1};
    assertThatIllegalArgumentException().isThrownBy(() -> Model.of("hinge", THREE, one, one));
    assertThatIllegalArgumentException().isThrownBy(() -> Model.of("hinge", THREE, one, THREE));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.of("hinge", new double[2], one, one));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.of("squared", NONE, new double[] {1, Double.NaN}, one))
        .withMessageContaining("weights[1]");
  }

  private static Model reloaded(Model model) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    model.save(bytes);
    return Model.load(new ByteArrayInputStream(bytes.toByteArray()), "bytes");
  }
}
