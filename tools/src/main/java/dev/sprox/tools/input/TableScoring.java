package dev.sprox.tools.input;

import dev.sprox.Model;
import dev.sprox.SproxException;
import dev.sprox.scoring.table.Encoder;
import dev.sprox.scoring.table.Encoding;
import dev.sprox.scoring.table.Input;
import dev.sprox.scoring.table.Input.Role;
import dev.sprox.scoring.table.Key;
import dev.sprox.scoring.table.Term;
import dev.sprox.tools.input.Survey.Depth;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads a table for a model, through the model's own encoding. */
final class TableScoring {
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
  private long rows;
  private long unlabelledRows;

  private TableScoring(
      TableFile table, Model model, Encoding encoding, boolean needsLabels, List<String> kept) {
    this.table = table;
    this.encoding = encoding;
    source = table.source();
    FieldMatch match =
        new FieldMatch(table, encoding, ColumnMatch.encodingOf(model.schema()).isEmpty());
    inputs = new ArrayList<>(encoding.inputs());
    inputs.add(new Input("the label", Role.LABEL, match.labelUnit(), Double.NaN));
    fieldOf = IntStream.concat(IntStream.of(match.fieldOf), IntStream.of(match.label)).toArray();
    label = needsLabels && source.inputs().flags().labelFile == null ? inputs.size() - 1 : -1;
    if (label >= 0 && match.label < 0) {
      throw source.error("has no label column that the model knows; name it with --label");
    }
    event = needsLabels && isPresent(encoding.find(Role.EVENT)) ? encoding.find(Role.EVENT) : -1;
    labelNames = new LabelNames(model.schema().labelNames());
    wordLabels = !model.schema().labelNames().isEmpty();
    offsetInputs =
        IntStream.range(0, inputs.size())
            .filter(input -> inputs.get(input).isOffset() && isPresent(input))
            .toArray();
    keptFields =
        kept.stream()
            .mapToInt(name -> table.headings().field(name, "--keep-columns", source))
            .toArray();
    textWasSeen = new boolean[inputs.size()];
    settleStyles();
    encoder = new Encoder(encoding, false);
    reader = new CellReader(table, inputs, fieldOf, encoder, encoding.isLoose());
  }

  static void read(Source source, Model model, boolean needsLabels, RowSink sink) {
    Encoding encoding = ColumnMatch.encodingOf(model.schema()).orElseGet(() -> numbered(model));
    Set<String> knownNames = new HashSet<>();
    if (encoding.hasHeader()) {
      encoding.inputs().stream()
          .map(Input::name)
          .filter(name -> !name.isEmpty() && !Numbers.POINT.isNumber(name))
          .forEach(name -> knownNames.add(Words.key(name)));
    }
    try (TableFile table = TableFile.open(source, knownNames)) {
      new TableScoring(table, model, encoding, needsLabels, sink.keptColumns()).read(sink);
    }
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
      if (meant.role() == Role.NUMBER || meant.isOffset() || (input == label && !wordLabels)) {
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
    try (Cells cells = table.rows(wanted::contains, Faults.REFUSE)) {
      reader.announce(cells);
      while (cells.next()) {
        double value = label < 0 ? Double.NaN : label(cells);
        if (label >= 0 && Double.isNaN(value)) {
          continue;
        }
        readFeatures(cells);
        for (int input : texts) {
          textWasSeen[input] |= !encoder.text(input).isEmpty();
        }
        kept.clear();
        for (int field : keptFields) {
          kept.add(cells.text(field));
        }
        sink.annotate(
            encoder.offset(),
            event < 0 ? Double.NaN : RowFactReader.event(cells, fieldOf[event], reader, event),
            kept);
        int count = encoder.encode();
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
          "the label is missing; --skip-lines " + cells.line() + " passes over the line");
    }
    unlabelledRows += Double.isNaN(value) ? 1 : 0;
    return value;
  }

  private void readFeatures(Cells cells) {
    if (!reader.readFeatures(cells)) {
      throw reader.error(
          cells,
          reader.unfilledInput(),
          "the number is missing, and the model has no value for that; --missing-as-zero reads it as 0");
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
      source.note("rows without a label are left out: " + unlabelledRows);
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
                + " cells hold values that training never saw, and add nothing to the score");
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
      } else if (meant.isFeature() && allGaps && !encoding.knowsGaps(input)) {
        source.note(
            "column " + meant.name() + " is empty in every row, but had values in training");
      }
    }
  }
}
