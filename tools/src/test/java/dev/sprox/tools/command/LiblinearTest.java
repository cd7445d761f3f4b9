package dev.sprox.tools.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiblinearTest extends Cli {
  private static final Path PREDICT = Path.of("/usr/bin/liblinear-predict");

  private Path model(String solver, String labels, String bias, String weights) {
    return file(
        "solver_type "
            + solver
            + "\nnr_class "
            + labels.split(" ", -1).length
            + "\nlabel "
            + labels
            + "\nnr_feature 1\nbias "
            + bias
            + "\nw\n"
            + weights);
  }

  @Test
  void aPositiveMarginMeansTheFirstLabelAndATieTheSecond() {
    Path data = file("0 1:3\n0 1:2\n0 1:1\n");
    assertThat(sprox("predict", model("L2R_LR", "1 -1", "2", "1 \n-1 \n"), data).lines())
        .containsExactly("1", "-1", "-1");
    assertThat(sprox("predict", model("L2R_LR", "-1 1", "2", "1 \n-1 \n"), data).lines())
        .containsExactly("-1", "1", "1");
  }

  @Test
  void aColumnJustPastTheModelIsNotTheBias() {
    assertThat(
            sprox("predict", model("L2R_LR", "1 -1", "1", "1 \n-1 \n"), file("0 1:2 2:50\n"))
                .lines())
        .containsExactly("1");
  }

  @Test
  void severalClassesKeepTheirOrder() {
    Path model = model("L1R_LR", "3 1 2", "-1", "0 1 -1 \n");
    assertThat(sprox("predict", model, file("0 1:1\n0 1:-1\n0\n")).lines())
        .containsExactly("1", "2", "3");
    String[] cells =
        sprox("predict --probabilities", model, file("0 1:1\n")).lines().getLast().split(",", -1);
    assertThat(Double.parseDouble(cells[2])).isCloseTo(1 / (1 + Math.exp(-1)) / 1.5, within(1e-15));
  }

  @Test
  void faultyModelsAreRefused() {
    sprox("weights", model("L2R_LR", "1 -1", "1", "1 \n")).fails(1, "cut off");
    sprox("weights", model("L2R_LR", "1 -1", "-1", "1 \n2 \n")).fails(1, "more weights");
    sprox("weights", model("L9", "1 -1", "-1", "1 \n")).fails(1, "'L9'");
    sprox("weights", file("svm_type c_svc\nkernel_type rbf\n")).fails(1, "kernel model");
  }

  @Test
  void whatLiblinearCannotHoldIsRefused() {
    sprox("weights --format liblinear", train(file("1 1:1\n3 1:2\n"), "--loss poisson --l2 1"))
        .fails(1, "poisson");
    sprox("weights --format liblinear", train(file("0.5 1:1\n3 1:2\n"), "--l2 1"))
        .fails(1, "whole numbers");
  }

  @ParameterizedTest
  @CsvSource({
    "logistic,2,''",
    "logistic,2,--no-intercept",
    "squared-hinge,2,''",
    "multinomial,2,''",
    "multinomial,3,''",
    "squared,0,''"
  })
  void anExportPredictsTheSameHereAndInLiblinear(String loss, int classes, String flags)
      throws Exception {
    Sample sample =
        Sample.regression(90, 4, 7)
            .labels(y -> classes == 0 ? y : classes == 3 && y > 1 ? 7 : y > 0 ? 4 : -2);
    Path data = file(sample.libsvm());
    Path model = train(data, "--l2 0.05 --loss", loss, flags);
    Path exported = newPath();
    sprox("weights --format liblinear", model, "--output", exported).ok();
    assertThat(Files.readString(exported).split("\nw\n", -1)[1].lines())
        .allMatch(line -> line.endsWith(" "));
    double[] predictions = sprox("predict", model, data).numbers();
    assertThat(sprox("predict", exported, data).numbers())
        .containsExactly(predictions, within(1e-12));
    assertThat(liblinearPredict(exported, data)).containsExactly(predictions, within(1e-4));
  }

  @Test
  void theReferenceModelsPredictAsInLiblinear() throws Exception {
    Map<String, String> dataOf =
        Map.of("dna", "dna.scale", "heart", "heart_scale", "housing", "housing_scale");
    try (Stream<Path> models = Files.list(shared("formats/liblinear-models"))) {
      for (Path model : models.toList()) {
        Path packed =
            shared(
                "data/" + dataOf.get(model.getFileName().toString().split("_", -1)[1]) + ".svm.gz");
        try (InputStream text = new GZIPInputStream(Files.newInputStream(packed))) {
          assertThat(sprox("predict", model, packed).numbers())
              .containsExactly(liblinearPredict(model, file(text.readAllBytes())), within(1e-4));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-s 0,--loss logistic",
    "-s 2,--loss squared-hinge",
    "-s 6,--cost-norm l1",
    "-s 11 -p 0,--loss squared",
    "-s 0 -w1 3,--class-weights 1=3"
  })
  void costMeansWhatItDoesInLiblinear(String theirs, String ours) throws Exception {
    Path data = file(Sample.binary(80, 4, 8).libsvm());
    Path reference = newPath();
    run(PREDICT.resolveSibling("liblinear-train"), theirs, "-q -e 1e-9 -c 0.3", data, reference);
    double sign = Files.readString(reference).contains("label -1 1") ? -1 : 1;
    Map<String, Double> expected = weights(reference);
    expected.replaceAll((_, weight) -> sign * weight);
    assertClose(weights(train(data, ours, "--cost 0.3 --no-intercept")), expected);
  }

  private double[] liblinearPredict(Path model, Path data) throws Exception {
    Path output = newPath();
    run(PREDICT, "-q", data, model, output);
    return Files.readAllLines(output).stream().mapToDouble(Double::parseDouble).toArray();
  }

  private static void run(Object... command) throws Exception {
    assumeTrue(Files.isExecutable(PREDICT), "Debian's liblinear-tools is not installed");
    assertThat(new ProcessBuilder(words(command)).start().waitFor()).isZero();
  }
}
