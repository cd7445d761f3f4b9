package dev.sprox.tables.encode;

import dev.sprox.Model;
import dev.sprox.SproxException;
import dev.sprox.scoring.table.Encoder;
import dev.sprox.scoring.table.Encoding;
import dev.sprox.scoring.table.Input;
import dev.sprox.scoring.table.Input.Role;
import dev.sprox.scoring.table.Key;
import dev.sprox.scoring.table.Term;
import dev.sprox.tables.cells.Cells;
import dev.sprox.tables.cells.Faults;
import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.survey.DateOrder;
import dev.sprox.tables.survey.Survey;
import dev.sprox.tables.survey.Survey.Depth;
import dev.sprox.tables.text.Numbers;
import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads a table for a model, through the model's own encoding. */
public final class TableScoring {
  private final TableFile table;
  private final Source source;
  private final Encoding encoding;
  private final List<Input> inputs;
  private final int[] fieldOf;
  private final Encoder encoder;
  private final CellReader reader;
  private final LabelNames labelNames;
  private final boolean wordLabels;
  private final int label;
  private final int event;
  private final int[] offsetInputs;
  private final int[] keptFields;
  private final boolean[] textWasSeen;
  private final Key key = new Key();
  private final Use use;
  private final int weight;
  private final int exposure;
  private boolean started;
  private long rows;
  private long unlabelledRows;

  /**
   * What the rows are for. Only to predict do they need no label, and only to learn do they extend
   * the encoding.
   */
  public enum Use {
    PREDICT,
    MEASURE,
    LEARN
  }

  /** Opens a source as a table, in which a row that has some of the known names is the header. */
  public interface Opener {
    TableFile open(Source source, Set<String> knownNames);
  }

  private TableScoring(
      TableFile table,
      Model model,
      Encoding encoding,
      FeatureSpec features,
      Use use,
      RowSink sink) {
    this.use = use;
    boolean needsLabels = use != Use.PREDICT;
    this.table = table;
    this.encoding = encoding;
    source = table.source();
    FieldMatch match =
        new FieldMatch(table, encoding, features, ColumnMatch.encodingOf(model.schema()).isEmpty());
    inputs = new ArrayList<>(encoding.inputs());
    inputs.add(new Input("the label", Role.LABEL, match.labelUnit(), Double.NaN));
    fieldOf = IntStream.concat(IntStream.of(match.fieldOf), IntStream.of(match.label)).toArray();
    label = needsLabels && features.otherLabels == null ? inputs.size() - 1 : -1;
    if (label >= 0 && match.label < 0) {
      throw source.error("has no label column that the model knows; name it with Features.label");
    }
    event = needsLabels && isPresent(encoding.find(Role.EVENT)) ? encoding.find(Role.EVENT) : -1;
    weight = needsLabels && isPresent(encoding.find(Role.WEIGHT)) ? encoding.find(Role.WEIGHT) : -1;
    exposure = isPresent(encoding.find(Role.EXPOSURE)) ? encoding.find(Role.EXPOSURE) : -1;
    labelNames = new LabelNames(model.schema().labelNames());
    wordLabels = !model.schema().labelNames().isEmpty();
    offsetInputs =
        IntStream.range(0, inputs.size())
            .filter(input -> inputs.get(input).isOffset() && isPresent(input))
            .toArray();
    keptFields = sink.keptFields(table.headings(), source);
    textWasSeen = new boolean[inputs.size()];
    settleStyles();
    encoder = new Encoder(encoding, use == Use.LEARN);
    reader = new CellReader(table, inputs, fieldOf, encoder, encoding.isLoose());
  }

  /** Returns the encoding of the rows. */
  public static Encoding read(
      Source source, Opener opener, Model model, FeatureSpec features, Use use, RowSink sink) {
    Encoding encoding = ColumnMatch.encodingOf(model.schema()).orElseGet(() -> numbered(model));
    Set<String> knownNames = new HashSet<>();
    if (encoding.hasHeader()) {
      encoding.inputs().stream()
          .map(Input::name)
          .filter(name -> !name.isEmpty() && !Numbers.POINT.isNumber(name))
          .forEach(name -> knownNames.add(Words.key(name)));
    }
    source.readAs(encoding);
    try (TableFile table = opener.open(source, knownNames)) {
      new TableScoring(table, model, encoding, features, use, sink).read(sink);
    }
    return encoding;
  }

  /** For a model that came from no table. */
  private static Encoding numbered(Model model) {
    if (model.columns() > Limits.TABLE_FIELDS) {
      throw new SproxException(
          "the model has " + model.columns() + " columns, more than a table may have");
    }
    return new Encoding(
        Headings.numbered(model.columns()).names().stream()
            .map(name -> new Input(name, Role.NUMBER))
            .toList(),
        false,
        false);
  }

  private boolean isPresent(int input) {
    return input >= 0 && fieldOf[input] >= 0;
  }

  /** This file may write its numbers and dates otherwise than the training file did. */
  private void settleStyles() {
    Set<Integer> numberFields = new HashSet<>();
    Set<Integer> dateFields = new HashSet<>();
    for (int input = 0; input < inputs.size(); input++) {
      Input meant = inputs.get(input);
      if (meant.role() == Role.NUMBER
          || meant.isOffset()
          || input == weight
          || (input == label && !wordLabels)) {
        numberFields.add(fieldOf[input]);
      } else if (meant.role() == Role.DATE) {
        dateFields.add(fieldOf[input]);
      }
    }
    table.inferNumbers(numberFields::contains, Faults.REFUSE);
    if (dateFields.isEmpty()) {
      return;
    }
    Survey head = new Survey(table, Depth.HEAD, dateFields::contains, Faults.REFUSE);
    for (int input = 0; input < inputs.size(); input++) {
      Input date = inputs.get(input);
      if (date.role() == Role.DATE) {
        String order = DateOrder.of(head.column(fieldOf[input]), source, date.name(), date.unit());
        inputs.set(input, new Input(date.name(), Role.DATE, order, date.fill()));
      }
    }
  }

  private void read(RowSink sink) {
    Set<Integer> wanted = new HashSet<>();
    IntStream.concat(
            IntStream.range(0, inputs.size())
                .filter(input -> inputs.get(input).role() != Role.IGNORED)
                .map(input -> fieldOf[input]),
            IntStream.of(keptFields))
        .forEach(wanted::add);
    int[] texts =
        IntStream.range(0, inputs.size())
            .filter(input -> inputs.get(input).role() == Role.TEXT)
            .toArray();
    List<String> kept = new ArrayList<>();
    int mostColumns = Limits.tableColumns() + encoding.columnNames().size();
    try (Cells cells = table.rows(wanted::contains, Faults.REFUSE)) {
      reader.announce(cells);
      while (cells.next()) {
        double value = label < 0 ? Double.NaN : label(cells);
        double mark = event < 0 ? Double.NaN : event(cells);
        boolean unexposed =
            use == Use.LEARN && label >= 0 && exposure >= 0 && cells.number(fieldOf[exposure]) == 0;
        if ((label >= 0 && Double.isNaN(value))
            || (event >= 0 && Double.isNaN(mark))
            || unexposed) {
          unlabelledRows++;
          continue;
        }
        if (!started && encoding.isLoose()) {
          reader.requireNoUnits(cells, encoding::knowsGaps);
        }
        started = true;
        readFeatures(cells);
        for (int input : texts) {
          textWasSeen[input] |= !encoder.text(input).isEmpty();
        }
        kept.clear();
        for (int field : keptFields) {
          kept.add(cells.text(field));
        }
        sink.annotate(encoder.offset(), mark, weight < 0 ? Double.NaN : weight(cells), kept);
        int count = encoder.encode();
        if (use == Use.LEARN) {
          TableTraining.requireRoom(encoding, mostColumns, table, cells);
        }
        sink.accept(value, encoder.columns(), encoder.values(), count);
        rows++;
        if (cells.mayWait()) {
          sink.pause();
        }
      }
    }
    note();
  }

  /** NaN for a row that fit would have left out too. */
  private double label(Cells cells) {
    int field = fieldOf[label];
    double value =
        wordLabels
            ? labelNames.code(cells.text(field, key), cells, table, field)
            : reader.number(cells, label);
    if (Double.isNaN(value) && !encoding.isLoose()) {
      throw reader.error(
          cells,
          label,
          "the label is missing; Table.skipLines(" + cells.line() + ") passes over the line");
    }
    return value;
  }

  private double event(Cells cells) {
    boolean fromOne = inputs.get(event).unit().equals(Input.ONE_OR_TWO);
    double mark = Events.read(cells, fieldOf[event], table, key) - (fromOne ? 1 : 0);
    if (mark < 0 || mark > 1 || (Double.isNaN(mark) && (label < 0 || !encoding.isLoose()))) {
      throw reader.error(
          cells,
          event,
          "an event must be "
              + (fromOne ? "1 or 2" : "0 or 1")
              + ", as in training, but is "
              + Words.quote(cells.text(fieldOf[event])));
    }
    return mark;
  }

  private double weight(Cells cells) {
    double value = reader.number(cells, weight);
    if (value >= 0) {
      return value;
    }
    throw reader.error(
        cells,
        weight,
        "a weight must be 0 or more, but is " + Words.quote(cells.text(fieldOf[weight])));
  }

  private void readFeatures(Cells cells) {
    if (!reader.readFeatures(cells)) {
      throw reader.error(
          cells,
          reader.unfilledInput(),
          "the number is missing, and the model has no value for that; Table.missingAsZero reads it as 0");
    }
    for (int input : offsetInputs) {
      double value = reader.number(cells, input);
      if (value < 0 && inputs.get(input).role() == Role.EXPOSURE) {
        throw reader.error(cells, input, "an exposure cannot be negative");
      }
      encoder.setNumber(input, value);
    }
  }

  private void note() {
    reader.noteStrays();
    if (unlabelledRows > 0) {
      source.note(
          "rows without a label"
              + (event < 0 ? "" : " or event")
              + (use == Use.LEARN && exposure >= 0 ? " or exposure" : "")
              + " are left out: "
              + unlabelledRows);
      if (rows == 0) {
        throw source.error("has no row with a label");
      }
    }
    for (int term = 0; term < encoding.terms().size(); term++) {
      Term family = encoding.terms().get(term);
      if (encoder.unknown(term) > 0) {
        source.note(
            "column "
                + family.name()
                + ": "
                + encoder.unknown(term)
                + " cells hold values that training never saw, and "
                + (family.refinesNumber(inputs)
                    ? "get only the column's slope"
                    : "add nothing to the score"));
      }
    }
    for (int input = 0; input < encoding.inputs().size(); input++) {
      Input meant = inputs.get(input);
      boolean allGaps =
          meant.role() == Role.TEXT ? !textWasSeen[input] : reader.gaps(input) == rows;
      if (meant.isOffset() && (!isPresent(input) || reader.gaps(input) > 0)) {
        source.note(
            "where column "
                + meant.name()
                + " has no value, the "
                + (meant.role() == Role.OFFSET ? "offset counts as 0" : "exposure counts as 1"));
      } else if (meant.role() == Role.WEIGHT && use != Use.PREDICT && weight < 0) {
        source.note(
            "there is no column " + meant.name() + ", which held the training rows' weights");
      } else if (meant.isFeature() && allGaps && !encoding.knowsGaps(input)) {
        source.note(
            "column " + meant.name() + " is empty in every row, but had values in training");
      }
    }
  }
}
