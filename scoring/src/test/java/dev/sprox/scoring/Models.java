package dev.sprox.scoring;

import dev.sprox.scoring.internal.ModelFile;
import dev.sprox.scoring.internal.ModelParts;
import dev.sprox.scoring.internal.StoredLoss;
import dev.sprox.scoring.internal.WeightTable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.stream.IntStream;

/** Makes models without the engine. */
final class Models {
  private Models() {}

  /** A classifier of the labels 10, 11 and so on. */
  static ModelParts classifier(String loss, double[] weights, double... intercepts) {
    int outputs = intercepts.length;
    return ModelParts.of(
        StoredLoss.named(loss),
        IntStream.range(10, 10 + Math.max(2, outputs)).asDoubleStream().toArray(),
        intercepts,
        WeightTable.of(weights.length / outputs, outputs, WeightTable.Source.of(weights)));
  }

  static ModelParts regression(StoredLoss loss, double weight, double intercept) {
    WeightTable table = WeightTable.of(1, 1, WeightTable.Source.of(new double[] {weight}));
    return ModelParts.of(loss, new double[0], new double[] {intercept}, table);
  }

  static byte[] bytes(ModelParts model) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ModelFile.write(model, out);
    return out.toByteArray();
  }

  static Predictor load(byte[] bytes) throws IOException {
    return Predictor.load(new ByteArrayInputStream(bytes));
  }

  static Predictor load(ModelParts model) throws IOException {
    return load(bytes(model));
  }
}
