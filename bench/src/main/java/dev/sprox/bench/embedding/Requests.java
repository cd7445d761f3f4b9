package dev.sprox.bench.embedding;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import dev.sprox.Model;
import dev.sprox.bench.Workload;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Click rows of 40 nonzeros and one logistic model, in our form and in liblinear-java's. */
final class Requests {
  static final int BATCH = 64;
  private static final int ENTRIES = 40;
  private static final int WIDTH = 1 << 20;

  /** The share of columns that a compact model uses. */
  private static final double FEW = 0.01;

  private final int[][] columns;
  private final double[][] values;
  private final Feature[][] features;
  private final int[] starts = IntStream.rangeClosed(0, BATCH).map(row -> row * ENTRIES).toArray();
  private final int[][] batchColumns;
  private final double[][] batchValues;
  private final double[] predictions = new double[BATCH];
  private final double[] peerMargins;
  private final Model model;
  private final de.bwaldvogel.liblinear.Model peer;

  /**
   * Makes this many rows, a multiple of {@link #BATCH}.
   *
   * @param kind "dense", "compact" (1% of the columns, the first rows' among them), or a number of
   *     classes, such as "10-classes"
   */
  Requests(String kind, boolean floats, int rows) {
    SplittableRandom random = new SplittableRandom(1);
    int outputs = kind.endsWith("-classes") ? Integer.parseInt(kind.split("-", -1)[0]) : 1;
    int width = WIDTH / Integer.highestOneBit((outputs + 1) / 2); // Some tens of megabytes.
    List<int[]> clicks = new ArrayList<>();
    Workload.CLICKS.forEachRow(rows, 1, (_, row, _, _) -> clicks.add(Arrays.copyOf(row, ENTRIES)));
    columns = clicks.toArray(int[][]::new);
    values = new double[rows][];
    features = new Feature[rows][];
    for (int row = 0; row < rows; row++) {
      int[] own = columns[row];
      own[ENTRIES - 1] = WIDTH - 1; // The workload has 39 fields.
      Arrays.setAll(own, at -> own[at] % width);
      double[] drawn = random.doubles(ENTRIES).toArray();
      values[row] = drawn;
      features[row] = new Feature[ENTRIES];
      Arrays.setAll(features[row], at -> new FeatureNode(own[at] + 1, drawn[at]));
    }
    batchColumns = new int[rows / BATCH][BATCH * ENTRIES];
    batchValues = new double[rows / BATCH][BATCH * ENTRIES];
    for (int row = 0; row < rows; row++) {
      System.arraycopy(columns[row], 0, batchColumns[row / BATCH], starts[row % BATCH], ENTRIES);
      System.arraycopy(values[row], 0, batchValues[row / BATCH], starts[row % BATCH], ENTRIES);
    }
    double[] weights = weights(width * outputs, kind.equals("compact"), random);
    double[] classes = IntStream.range(0, Math.max(2, outputs)).asDoubleStream().toArray();
    Model doubles = Model.of("logistic", classes, weights, new double[outputs]);
    model = floats ? doubles.toFloats() : doubles;
    peer = peerModel(weights, outputs);
    peerMargins = new double[outputs];
    requireAgreement();
  }

  /** Whole numbers, which floats hold exactly and the peer's reader parses quickly. */
  private double[] weights(int length, boolean few, SplittableRandom random) {
    double[] weights = new double[length];
    Arrays.setAll(weights, _ -> few && random.nextDouble() > FEW ? 0 : random.nextInt(-999, 1000));
    // A trained model uses popular columns, so whether an entry has a weight is hard to foresee.
    for (int row = 0; few && row < BATCH / 4; row++) {
      for (int column : columns[row]) {
        weights[column] = random.nextInt(1, 1000);
      }
    }
    return weights;
  }

  private void requireAgreement() {
    double[] margins = new double[peerMargins.length];
    for (int row = 0; row < columns.length; row++) {
      if (row % BATCH == 0) {
        sproxBatch(row / BATCH);
      }
      model.margins(columns[row], values[row], ENTRIES, margins);
      if (sprox(row) != liblinear(row)
          || sprox(row) != predictions[row % BATCH]
          || !Arrays.equals(margins, peerMargins)) {
        throw new IllegalStateException("the two libraries disagree on row " + row);
      }
    }
  }

  double sprox(int row) {
    return model.predict(columns[row], values[row], ENTRIES);
  }

  double[] sproxBatch(int batch) {
    model.predictBatch(starts, batchColumns[batch], batchValues[batch], BATCH, predictions);
    return predictions;
  }

  /** The peer's quickest call: it is given its array of margins. */
  double liblinear(int row) {
    return Linear.predictValues(peer, features[row], peerMargins);
  }

  private static de.bwaldvogel.liblinear.Model peerModel(double[] weights, int outputs) {
    StringBuilder text = new StringBuilder("solver_type L2R_LR\nnr_class ");
    text.append(Math.max(2, outputs)).append("\nlabel").append(outputs == 1 ? " 1" : "");
    IntStream.range(0, outputs).forEach(label -> text.append(' ').append(label));
    text.append("\nnr_feature ").append(weights.length / outputs).append("\nbias -1\nw\n");
    for (int at = 0; at < weights.length; at++) {
      text.append((int) weights[at]).append((at + 1) % outputs == 0 ? " \n" : " ");
    }
    try {
      return Linear.loadModel(new StringReader(text.toString()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
