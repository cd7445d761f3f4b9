package dev.sprox.tools.input;

import dev.sprox.scoring.table.Encoder;
import dev.sprox.scoring.table.Encoding;
import dev.sprox.scoring.table.Input.Role;
import dev.sprox.scoring.table.Key;
import dev.sprox.scoring.table.Vocabulary;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Gathers a training table's weights, offsets, events and folds. */
final class RowFactReader {
  private final CellReader reader;
  private final Encoder encoder;
  private final int weight;
  private final int offset;
  private final int exposure;
  private final int event;
  private final int fold;
  private final DoubleStream.Builder weights = DoubleStream.builder();
  private final DoubleStream.Builder offsets = DoubleStream.builder();
  private final DoubleStream.Builder events = DoubleStream.builder();
  private final IntStream.Builder folds = IntStream.builder();
  private final Vocabulary foldNames = new Vocabulary();
  private final Key key = new Key();

  RowFactReader(Encoding encoding, CellReader reader, Encoder encoder) {
    this.reader = reader;
    this.encoder = encoder;
    weight = encoding.find(Role.WEIGHT);
    offset = encoding.find(Role.OFFSET);
    exposure = encoding.find(Role.EXPOSURE);
    event = encoding.find(Role.EVENT);
    fold = encoding.find(Role.FOLD);
  }

  /** Whether the row has no exposure, and so says nothing of a rate. */
  boolean isUnexposed(Cells cells) {
    return exposure >= 0 && cells.number(exposure) == 0;
  }

  void add(Cells cells) {
    if (weight >= 0) {
      weights.add(number(cells, weight, 0, "a weight must be 0 or more"));
    }
    if (offset >= 0) {
      encoder.setNumber(
          offset, number(cells, offset, -Double.MAX_VALUE, "an offset must be a number"));
    }
    if (exposure >= 0) {
      encoder.setNumber(
          exposure, number(cells, exposure, Double.MIN_VALUE, "an exposure must be above 0"));
    }
    if (offset >= 0 || exposure >= 0) {
      offsets.add(encoder.offset());
    }
    if (event >= 0) {
      events.add(event(cells, event, reader, event));
    }
    if (fold >= 0) {
      folds.add(fold(cells));
    }
  }

  private double number(Cells cells, int input, double least, String rule) {
    double value = reader.number(cells, input);
    if (value >= least) {
      return value;
    }
    throw reader.error(cells, input, rule + ", but is " + Words.quote(cells.text(input)));
  }

  static double event(Cells cells, int field, CellReader reader, int input) {
    double number = cells.number(field);
    return number == 0 || number == 1
        ? number
        : switch (Words.key(cells.text(field))) {
          case "true", "yes" -> 1;
          case "false", "no" -> 0;
          default ->
              throw reader.error(
                  cells,
                  input,
                  "an event must be 1 or 0, yes or no, but is " + Words.quote(cells.text(field)));
        };
  }

  private int fold(Cells cells) {
    if (cells.text(fold, key).toCategory(true).isEmpty()) {
      throw reader.error(cells, fold, "the fold is missing");
    } else if (foldNames.get(key) == Vocabulary.ABSENT) {
      if (foldNames.size() == Limits.tableColumns()) {
        throw reader.error(
            cells, fold, "there are more different values than the limit of " + foldNames.size());
      }
      foldNames.add(key, foldNames.size());
    }
    return foldNames.get(key);
  }

  RowFacts finish() {
    return new RowFacts(
        weight < 0 ? null : weights.build().toArray(),
        offset < 0 && exposure < 0 ? null : offsets.build().toArray(),
        event < 0 ? null : events.build().toArray(),
        fold < 0 ? null : folds.build().toArray());
  }
}
