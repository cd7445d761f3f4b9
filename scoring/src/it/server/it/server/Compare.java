package it.server;

import dev.sprox.scoring.FeatureHasher;
import dev.sprox.scoring.Predictor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Scores with each named model, and fails unless every bit is as the engine wrote it. */
public final class Compare {
  private Compare() {}

  public static void main(String[] models) throws IOException {
    int rows = 0;
    for (String model : models) {
      rows += compare(model);
    }
    if (rows == 0 || Runtime.version().feature() != 17) {
      throw new IllegalStateException(rows + " rows were compared, on Java " + Runtime.version());
    }
    System.out.printf(
        "Java %s, %s path: %d rows of %d models agree bit for bit%n",
        Runtime.version(),
        Predictor.class.getModule().isNamed() ? "module" : "class",
        rows,
        models.length);
  }

  private static int compare(String model) throws IOException {
    Predictor predictor = Predictor.load(Path.of(model));
    List<String> expected = Files.readAllLines(Path.of(model + ".scores"));
    FeatureHasher row = new FeatureHasher(predictor.columns());
    double[] margins = new double[predictor.outputs()];
    double[] chances = new double[predictor.classes().length];
    for (int number = 0; number < expected.size(); number++) {
      row.clear();
      for (int feature = 2; feature < 30; feature++) {
        row.add("größe " + feature + " " + number % feature, 1.0 / feature);
      }
      double offset = number % 3 / 7.0;
      predictor.margins(row.columns(), row.values(), row.count(), offset, margins);
      if (predictor.hasProbabilities()) {
        predictor.probabilities(row.columns(), row.values(), row.count(), offset, chances);
      }
      double prediction = predictor.predict(row.columns(), row.values(), row.count(), offset);
      String found = bits(prediction) + bits(margins) + bits(chances);
      if (!found.equals(expected.get(number))) {
        throw new IllegalStateException(
            model + ", row " + number + ": " + found + " is not " + expected.get(number));
      }
    }
    return expected.size();
  }

  private static String bits(double... numbers) {
    return Arrays.stream(numbers).mapToObj(Double::toHexString).toList().toString();
  }
}
