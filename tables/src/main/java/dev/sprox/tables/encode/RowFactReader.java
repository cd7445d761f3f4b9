package dev.sprox.tables.encode;

import dev.sprox.scoring.table.Dates;
import dev.sprox.scoring.table.Encoder;
import dev.sprox.scoring.table.Encoding;
import dev.sprox.scoring.table.Input;
import dev.sprox.scoring.table.Input.Role;
import dev.sprox.scoring.table.Key;
import dev.sprox.scoring.table.Vocabulary;
import dev.sprox.tables.cells.Cells;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.survey.DateOrder;
import dev.sprox.tables.survey.Survey;
import dev.sprox.tables.text.Words;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Gathers a training table's weights, offsets, events, folds and times. */
final class RowFactReader {
  private final TableFile table;
  private final Encoding encoding;
  private final int time;
  private final boolean dayFirst;
  private final Dates dates = new Dates(false);
  private final DoubleStream.Builder times = DoubleStream.builder();
  private final DoubleStream.Builder exposures = DoubleStream.builder();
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

  /** The field of the rows' times is -1 if there is none. */
  RowFactReader(
      TableFile table,
      Encoding encoding,
      CellReader reader,
      Encoder encoder,
      int time,
      Survey survey) {
    this.table = table;
    this.encoding = encoding;
    this.time = time;
    dayFirst =
        time >= 0
            && survey.column(time).texts > 0
            && DateOrder.of(survey.column(time), table.source(), table.headings().title(time), "")
                .equals(Input.DAY_FIRST);
    this.reader = reader;
    this.encoder = encoder;
    weight = encoding.find(Role.WEIGHT);
    offset = encoding.find(Role.OFFSET);
    exposure = encoding.find(Role.EXPOSURE);
    event = encoding.find(Role.EVENT);
    fold = encoding.find(Role.FOLD);
  }

  /** Whether the row has no exposure, or it is unknown whether its time is an event's. */
  boolean saysNothing(Cells cells) {
    return (exposure >= 0 && (cells.number(exposure) == 0 || cells.text(exposure, key).isGap()))
        || (event >= 0 && Double.isNaN(Events.read(cells, event, table, key)));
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
      double exposed = number(cells, exposure, Double.MIN_VALUE, "an exposure must be above 0");
      encoder.setNumber(exposure, exposed);
      exposures.add(exposed);
    }
    if (offset >= 0 || exposure >= 0) {
      offsets.add(encoder.offset());
    }
    if (event >= 0) {
      double mark = Events.read(cells, event, table, key);
      if (Double.isNaN(mark)) {
        throw reader.error(cells, event, "the event is missing");
      }
      events.add(mark);
    }
    if (time >= 0) {
      times.add(time(cells));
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

  private double time(Cells cells) {
    double number = cells.number(time);
    double value = Double.isNaN(number) ? dates.parse(cells.text(time, key), dayFirst) : number;
    if (!Double.isFinite(value)) {
      throw table.error(
          cells.line(),
          time,
          "a time must be a number or a date, but is " + Words.quote(cells.text(time)));
    }
    return value;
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
    double[] marks = event < 0 ? null : events.build().toArray();
    if (marks != null && Events.toZeroOrOne(marks, table.source())) {
      encoding.setUnit(event, Input.ONE_OR_TWO);
    }
    return new RowFacts(
        weight < 0 ? null : weights.build().toArray(),
        offset < 0 && exposure < 0 ? null : offsets.build().toArray(),
        exposure < 0 ? null : exposures.build().toArray(),
        marks,
        fold < 0 ? null : folds.build().toArray(),
        time < 0 ? null : times.build().toArray());
  }
}
