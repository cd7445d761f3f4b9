package dev.sprox.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.scoring.internal.ModelParts;
import dev.sprox.scoring.internal.StoredLoss;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PredictorTest {
  private static final int ROWS = 41;
  private static final int[] FIRST = {0};
  private static final double[] ONE = {1};

  /** Widths on both sides of the compact form's, and outputs on both sides of a block's. */
  @ParameterizedTest
  @CsvSource({
    "1, 1, 1",
    "300, 1, 0.9",
    "140001, 1, 0.5",
    "140001, 1, 0.1",
    "140001, 1, 0.0002",
    "140001, 1, 0",
    "9, 2, 1",
    "70003, 3, 0.003",
    "70003, 3, 0.3",
    "50, 5, 1",
    "50, 7, 1",
    "20000, 9, 0.5",
    "50, 12, 1",
    "12001, 13, 0.001",
    "30, 35, 0.5",
    "40, 67, 1",
    "2000, 70, 0.001"
  })
  void everyFormOfTableGivesTheBitsOfAPlainLoop(int width, int outputs, double share)
      throws IOException {
    SplittableRandom random = new SplittableRandom(width + outputs);
    double[] weights = new double[width * outputs];
    Arrays.setAll(weights, at -> random.nextDouble() < share ? random.nextGaussian() : 0);
    double[] intercepts = random.doubles(outputs).toArray();
    ModelParts parts =
        Models.classifier(outputs == 1 ? "logistic" : "multinomial", weights, intercepts);
    int[] used =
        IntStream.range(0, weights.length)
            .filter(at -> weights[at] != 0)
            .map(at -> at / outputs)
            .distinct()
            .toArray();
    assertThat(parts.weights().usedColumns()).isEqualTo(used);
    for (int at = 0; at < weights.length; at += 97) { // Before it is laid out for scoring.
      assertThat(parts.weights().weight(at / outputs, at % outputs)).isEqualTo(weights[at]);
    }
    int[] starts = new int[ROWS + 1];
    Arrays.setAll(starts, row -> row == 0 ? 3 : starts[row - 1] + random.nextInt(25));
    int[] strangers = {-1, Integer.MIN_VALUE, Integer.MAX_VALUE, width, width + 1, width - 1, 0};
    int[] columns = new int[starts[ROWS]];
    for (int at = 0; at < columns.length; at++) {
      int[] pool = used.length == 0 || at % 5 == 0 ? strangers : used;
      columns[at] = at % 3 == 0 ? random.nextInt(width) : pool[random.nextInt(pool.length)];
    }
    Batch batch = new Batch(starts, columns, random.doubles(columns.length, -1, 1).toArray());

    batch.check(Models.load(parts), weights, intercepts);
    double[] rounded = Arrays.stream(weights).map(weight -> (float) weight).toArray();
    batch.check(Models.load(parts).toFloats(), rounded, intercepts);
    batch.check(Models.load(parts.toFloats()), rounded, intercepts);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Batch(int[] starts, int[] columns, double[] values) {
    void check(Predictor predictor, double[] weights, double[] intercepts) {
      int outputs = intercepts.length;
      int classes = predictor.classes().length;
      double[] predictions = new double[ROWS];
      double[] margins = new double[ROWS * outputs];
      double[] chances = new double[ROWS * classes];
      predictor.predictBatch(starts, columns, values, ROWS, predictions);
      predictor.marginsBatch(starts, columns, values, ROWS, margins);
      predictor.probabilitiesBatch(starts, columns, values, ROWS, chances);
      for (int row = 0; row < ROWS; row++) {
        int[] own = Arrays.copyOfRange(columns, starts[row], starts[row + 1]);
        double[] sizes = Arrays.copyOfRange(values, starts[row], starts[row + 1]);
        double[] plain = plainMargins(own, sizes, weights, intercepts);
        double[] found = new double[outputs];
        predictor.margins(own, sizes, own.length, found);
        assertThat(found).isEqualTo(plain).isEqualTo(part(margins, row, outputs));

        double[] scores = outputs == 1 ? new double[] {0, plain[0]} : plain;
        int[] ranked =
            IntStream.range(0, classes)
                .boxed()
                .sorted(Comparator.comparingDouble(place -> -scores[place]))
                .mapToInt(place -> place)
                .toArray();
        int[] top = new int[row % 5];
        int count = predictor.top(found, top);
        assertThat(Arrays.copyOf(top, count))
            .isEqualTo(Arrays.copyOf(ranked, Math.min(top.length, classes)));
        assertThat(predictor.predict(own, sizes, own.length))
            .isEqualTo(10 + ranked[0])
            .isEqualTo(predictions[row]);

        double sum = Arrays.stream(scores).map(Math::exp).sum();
        found = new double[classes];
        predictor.probabilities(own, sizes, own.length, found);
        assertThat(found)
            .isEqualTo(part(chances, row, classes))
            .containsExactly(
                Arrays.stream(scores).map(score -> Math.exp(score) / sum).toArray(), within(1e-13));
      }
    }
  }

  private static double[] plainMargins(
      int[] columns, double[] values, double[] weights, double[] intercepts) {
    int outputs = intercepts.length;
    double[] margins = new double[outputs];
    for (int output = 0; output < outputs; output++) {
      for (int at = 0; at < columns.length; at++) {
        if (columns[at] >= 0 && columns[at] < weights.length / outputs) {
          margins[output] += weights[columns[at] * outputs + output] * values[at];
        }
      }
      margins[output] += intercepts[output];
    }
    return margins;
  }

  private static double[] part(double[] all, int row, int size) {
    return Arrays.copyOfRange(all, row * size, (row + 1) * size);
  }

  /** More threads than there are sets of scratch arrays. */
  @Test
  void threadsThatShareAModelOfManyOutputsEachGetTheirOwnMargins() throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    double[] weights = random.doubles(50 * 200).toArray();
    double[] intercepts = random.doubles(200).toArray();
    Predictor predictor = Models.load(Models.classifier("logistic", weights, intercepts));
    List<Callable<Boolean>> threads = new ArrayList<>();
    while (threads.size() < 40) {
      int[] columns = random.ints(201, 0, 50).toArray();
      double[] values = random.doubles(columns.length).toArray();
      double[] plain = plainMargins(columns, values, weights, intercepts);
      threads.add(
          () -> {
            double[] found = new double[plain.length];
            boolean right = true;
            for (int round = 0; round < 300; round++) {
              predictor.margins(columns, values, columns.length, found);
              right &= Arrays.equals(found, plain);
            }
            return right;
          });
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads.size());
    try {
      for (Future<Boolean> right : pool.invokeAll(threads)) {
        assertThat(right.get()).isTrue();
      }
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void anOffsetIsAddedBeforeTheLink() throws IOException {
    Predictor counts = Models.load(Models.regression(StoredLoss.named("poisson"), 2, 1));
    assertThat(counts.predict(FIRST, ONE, 1, -0.5)).isEqualTo(Math.exp(2.5));
    Predictor clicks = Models.load(Models.classifier("logistic", new double[] {2}, 1));
    assertThat(clicks.probability(FIRST, ONE, 1, -3)).isEqualTo(0.5);
    assertThat(clicks.predict(FIRST, ONE, 1, -4)).isEqualTo(10);
    double[] margins = new double[2];
    Models.load(Models.classifier("hinge", new double[] {1, 2}, 0, 0))
        .margins(FIRST, ONE, 1, 5, margins);
    assertThat(margins).containsExactly(6, 7);
  }

  @Test
  void labelsThatMayComeTogetherEachHaveTheirOwnProbability() throws IOException {
    ModelParts parts = Models.classifier("logistic", new double[] {0, Math.log(3), 0}, 0, 0, 0);
    double[] chances = new double[3];
    Models.load(parts.againstTheRest(true, new double[3])).probabilities(ONE, chances);
    assertThat(chances).containsExactly(new double[] {0.5, 0.75, 0.5}, within(1e-15));
    Models.load(parts.againstTheRest(false, new double[3])).probabilities(ONE, chances);
    assertThat(chances).containsExactly(new double[] {2 / 7.0, 3 / 7.0, 2 / 7.0}, within(1e-15));
  }

  @Test
  void tiesGoToTheFirstClassAndNanToNone() throws IOException {
    Predictor predictor =
        Models.load(Models.classifier("multinomial", new double[] {-2, -1, -1}, 0, 0, 0));
    assertThat(predictor.predict(FIRST, ONE, 1)).isEqualTo(11);
    assertThat(predictor.predict(FIRST, new double[] {Double.NaN}, 1)).isNaN();
    int[] top = new int[3];
    predictor.top(new double[] {Double.NaN, 1, 1}, top);
    assertThat(top).containsExactly(1, 2, 0);
    double[] chances = new double[3];
    predictor.probabilities(FIRST, new double[] {-1e308}, 1, chances);
    assertThat(chances).containsExactly(1, 0, 0);
  }

  @Test
  void argumentsThatDoNotFitAreRefused() throws IOException {
    Predictor predictor = Models.load(Models.regression(StoredLoss.named("squared"), 1e39, 0));
    double[] into = new double[2];
    assertThatIndexOutOfBoundsException().isThrownBy(() -> predictor.predict(FIRST, ONE, 2));
    assertThatIndexOutOfBoundsException()
        .isThrownBy(() -> predictor.predictBatch(new int[] {0, 2}, FIRST, ONE, 1, into));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> predictor.predictBatch(new int[] {0, 1, 0}, FIRST, ONE, 2, into))
        .withMessage("row 1 ends before it starts");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> predictor.marginsBatch(new int[2], FIRST, ONE, 2, into));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> predictor.marginsBatch(new int[4], FIRST, ONE, 3, into));
    assertThatIllegalStateException().isThrownBy(() -> predictor.probability(ONE));
    assertThatIllegalStateException().isThrownBy(() -> predictor.top(ONE, new int[1]));
    assertThatIllegalStateException().isThrownBy(predictor::toFloats).withMessageContaining("E39");
  }
}
