package dev.sprox.tools.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Model;
import dev.sprox.Schema;
import dev.sprox.training.Result;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** predict, eval, weights and info. */
class ScoringTest extends Cli {
  private Path saved(Model model) {
    Path file = newPath();
    model.save(file);
    return file;
  }

  /** The margin is the value of column 1. */
  private Path identity(String loss, double... classes) {
    return saved(
        Model.of(loss, classes, new double[] {1}, new double[] {0})
            .withSchema(Schema.plain().indexBase(1)));
  }

  @Test
  void classificationMeasures() {
    Result result =
        sprox("eval --json", identity("logistic", 0, 1), file("1 1:2\n1 1:-1\n0 1:-1\n0 1:-3\n"));
    assertThat(result.number("accuracy")).isEqualTo(0.75);
    assertThat(result.number("auc")).isEqualTo(3.5 / 4);
    assertThat(result.number("log_loss"))
        .isCloseTo(
            DoubleStream.of(2, -1, 1, 3).map(margin -> Math.log1p(Math.exp(-margin))).sum() / 4,
            within(1e-14));
  }

  @Test
  void aConfidentMistakeHasAFiniteLossAndOneClassNoAuc() {
    assertThat(sprox("eval --json", identity("logistic", 0, 1), file("1 1:-5000\n")).json())
        .containsEntry("log_loss", 5000.0)
        .containsEntry("auc", null);
  }

  @Test
  void regressionMeasures() {
    Result result = sprox("eval --json", identity("squared"), file("1 1:2\n2 1:2\n6 1:4\n"));
    assertThat(result.number("rmse")).isCloseTo(Math.sqrt(5.0 / 3), within(1e-14));
    assertThat(result.number("mae")).isEqualTo(1);
    assertThat(result.number("r2")).isCloseTo(1 - 5.0 / 14, within(1e-14));
  }

  @Test
  void evalNeedsTheModelsLabels() {
    sprox("eval", identity("logistic", 0, 1), file("-1 1:2\n")).fails(1, "-1", "0, 1");
    sprox("eval", identity("logistic", 0, 1), file("1:2\n")).fails(1, "no label");
    sprox("predict --probabilities", identity("hinge", 0, 1), file("1 1:2\n")).fails(2, "hinge");
  }

  @Test
  void probabilitiesEqualTheLibrarys() {
    Model model =
        Model.of(
            "multinomial",
            new double[] {2, 4, 6},
            new double[] {1, -1, 0.5},
            new double[] {0, 0.3, 0});
    double[] expected = new double[3];
    model.probabilities(new double[] {2}, expected);
    List<String> lines = sprox("predict --probabilities", saved(model), file("0 0:2\n")).lines();
    assertThat(lines.getFirst()).isEqualTo("prediction,2,4,6");
    assertThat(Stream.of(lines.getLast().split(",", -1)).mapToDouble(Double::parseDouble).toArray())
        .containsExactly(new double[] {2, expected[0], expected[1], expected[2]}, within(1e-15));
  }

  @Test
  void offsetsAreExposures() {
    Path data = file("2 1:1\n6 1:1\n");
    Path offsets = file("0\n" + Math.log(3) + "\n");
    Path model = train(data, "--loss poisson --l2 1 --offsets", offsets);
    assertThat(sprox("predict", model, data, "--offsets", offsets).numbers())
        .containsExactly(new double[] {2, 6}, within(1e-3));
    assertThat(sprox("predict", model, data).ok().err()).contains("--offsets");
    sprox("eval", model, data, "--offsets", file("0\n")).fails(1, "more rows");
    sprox("eval", model, data, "--offsets", file("0\n0\n0\n")).fails(1, "2 rows");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0 1:5\n|0 1:7\n", "x\n5\n|7\n"})
  @Timeout(30)
  void predictAnswersBeforeItsInputEnds(String parts) throws Exception {
    Path model = identity("squared");
    PipedOutputStream rows = new PipedOutputStream();
    PipedInputStream answers = new PipedInputStream();
    Terminal terminal =
        new Terminal(
            new PipedInputStream(rows),
            new PipedOutputStream(answers),
            OutputStream.nullOutputStream(),
            false);
    Thread predicting =
        Thread.ofPlatform().daemon().start(() -> Main.run(words("predict", model, "-"), terminal));
    BufferedReader lines = new BufferedReader(new InputStreamReader(answers, UTF_8));
    for (String part : parts.split("\\|", -1)) {
      rows.write(part.getBytes(UTF_8));
      rows.flush();
      assertThat(part).endsWith(lines.readLine() + "\n");
    }
    rows.close();
    predicting.join();
  }

  @Test
  void aFailedPredictionLeavesTheOldOutput() {
    Path output = file("old");
    sprox("predict", identity("squared"), file("0 1:1\n0 1:x\n"), "--output", output)
        .fails(1, "line 2");
    assertThat(output).hasContent("old");
  }

  @Test
  void namesStayTextInCsvAndJson() {
    Schema schema = Schema.plain().indexBase(1).columnNames(List.of("=1+1", "a,\"b\"", "unused"));
    Path model =
        saved(
            Model.of("squared", new double[0], new double[] {0.1, -2, 0}, new double[] {3})
                .withSchema(schema));
    assertThat(sprox("weights", model).lines()).containsExactly("intercept 3", "1 0.1", "2 -2");
    assertThat(sprox("weights --format csv", model).lines())
        .containsExactly(
            "column,name,weight", "intercept,,3", "1,'=1+1,0.1", "2,\"a,\"\"b\"\"\",-2");
    assertThat(sprox("weights --format json", model).json())
        .containsEntry("intercept", 3.0)
        .containsEntry(
            "weights",
            List.of(
                Map.of("column", 1.0, "name", "=1+1", "weight", 0.1),
                Map.of("column", 2.0, "name", "a,\"b\"", "weight", -2.0)));
  }

  @Test
  void infoDescribesData() {
    Map<String, Object> info =
        sprox("info --json --no-intercept", file("1 1:2 4:1\n-1 1:-1\n1 1:1\n-1\n")).json();
    assertThat(info)
        .containsAllEntriesOf(
            Map.of(
                "rows",
                4.0,
                "columns",
                4.0,
                "nonzeros",
                4.0,
                "density",
                0.25,
                "delta",
                0.75,
                "empty_rows",
                1.0,
                "empty_columns",
                2.0,
                "lambda_max",
                0.5));
    assertThat(sprox("info --columns", file("c,x,y\nu,1,0\nv,0,1\n")).lines())
        .containsExactly("column,name,nonzeros", "1,x,1", "2,c=u,1", "3,c=v,1");
    assertThat(sprox("info --json").json()).containsKeys("version", "backend");
  }
}
