package it.trainer;

import dev.sprox.Dataset;
import dev.sprox.HashedRow;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Writes a model of every loss and every form to a folder, each with the engine's scores. */
public final class Publish {
  private static final int ROWS = 200;

  private Publish() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    Options brief = Options.defaults().threads(1).maxEpochs(20);
    boolean[] events = new boolean[ROWS];
    Arrays.fill(events, ROWS / 2, ROWS, true);
    try (Dataset data = rows(64)) {
      for (Loss loss : Loss.builtIn()) {
        Problem problem = Problem.of(data, loss).l2(0.1);
        problem = loss.equals(Loss.cox()) ? problem.events(events) : problem;
        publish(folder, loss.name(), Sprox.solve(problem, brief).model());
      }
    }
    SplittableRandom random = new SplittableRandom(1);
    for (int outputs : new int[] {1, 3, 25, 75}) {
      for (double share : new double[] {0.05, 1}) { // Compact and dense.
        double[] weights = new double[150_000];
        Arrays.setAll(weights, _ -> random.nextDouble() < share ? random.nextGaussian() : 0);
        double[] classes = random.doubles(Math.max(2, outputs)).toArray();
        Model model = Model.of("logistic", classes, weights, random.doubles(outputs).toArray());
        publish(folder, outputs + "-" + share, model);
        publish(folder, outputs + "-" + share + "-floats", model.toFloats());
      }
    }
  }

  /** Labels of 1 and 2 fit every loss. */
  private static Dataset rows(int width) {
    HashedRow row = new HashedRow(width);
    try (Dataset.Builder builder = Dataset.builder().columns(width)) {
      for (int number = 0; number < ROWS; number++) {
        fill(row, number);
        builder.add(number % 7 < 3 ? 1 : 2, row.columns(), row.values(), row.count());
      }
      return builder.build();
    }
  }

  private static void fill(HashedRow row, int number) {
    row.clear();
    for (int feature = 2; feature < 30; feature++) {
      row.add("größe " + feature + " " + number % feature, 1.0 / feature);
    }
  }

  private static void publish(Path folder, String name, Model model) throws IOException {
    HashedRow row = new HashedRow(model.columns());
    double[] margins = new double[model.outputs()];
    double[] chances = new double[model.classes().length];
    List<String> lines = new ArrayList<>();
    for (int number = 0; number < ROWS; number++) {
      fill(row, number);
      double offset = number % 3 / 7.0;
      model.margins(row.columns(), row.values(), row.count(), offset, margins);
      if (model.hasProbabilities()) {
        model.probabilities(row.columns(), row.values(), row.count(), offset, chances);
      }
      double prediction = model.predict(row.columns(), row.values(), row.count(), offset);
      lines.add(bits(prediction) + bits(margins) + bits(chances));
    }
    model.save(folder.resolve(name + ".sprox"));
    Files.write(folder.resolve(name + ".sprox.scores"), lines);
  }

  private static String bits(double... numbers) {
    return Arrays.stream(numbers).mapToObj(Double::toHexString).toList().toString();
  }
}
