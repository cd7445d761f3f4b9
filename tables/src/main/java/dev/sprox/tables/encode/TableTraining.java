package dev.sprox.tables.encode;

import dev.sprox.Dataset;
import dev.sprox.Options;
import dev.sprox.Schema;
import dev.sprox.scoring.table.Encoder;
import dev.sprox.scoring.table.Encoding;
import dev.sprox.scoring.table.Input;
import dev.sprox.scoring.table.Input.Role;
import dev.sprox.scoring.table.Key;
import dev.sprox.scoring.table.StoredEncoding;
import dev.sprox.scoring.table.Term;
import dev.sprox.scoring.table.Vocabulary;
import dev.sprox.tables.cells.Cells;
import dev.sprox.tables.cells.Faults;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.survey.ColumnType;
import dev.sprox.tables.survey.Survey;
import dev.sprox.tables.survey.Survey.Depth;
import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table to learn from: a survey, a plan, and a pass that encodes the rows. The survey is as
 * short as the plan allows. If a row shows that it was too short, all starts again from a longer
 * one.
 */
public final class TableTraining {
  private final TableFile table;
  private final Source source;
  private final Purpose purpose;
  private final FeatureSpec features;
  private final int foldTimes;
  private final Survey survey;
  private final Plan plan;
  private final Encoding encoding;
  private final Encoder encoder;
  private final CellReader reader;
  private final RowFactReader facts;
  private final LabelNames labelNames;
  private final int label;
  private final boolean numericLabel;
  private final int[] emptyFields;

  /** Classes of one row, which no fold could both learn and test. */
  private final Vocabulary loneLabels;

  private final int mostColumns = Limits.tableColumns();
  private final Key key = new Key();
  private final List<String> loneRows = new ArrayList<>();
  private long rows;
  private long skippedRows;
  private long firstSkippedLine;

  private TableTraining(TableFile table, NamedFields named, Survey survey, Purpose purpose) {
    this.table = table;
    this.purpose = purpose;
    this.survey = survey;
    features = named.features;
    foldTimes = named.foldTimes();
    source = table.source();
    plan = new Plan(table, named, survey, purpose);
    encoding = plan.encoding;
    encoder = new Encoder(encoding, true);
    reader =
        new CellReader(
            table,
            encoding.inputs(),
            IntStream.range(0, survey.width()).toArray(),
            encoder,
            encoding.isLoose());
    facts = new RowFactReader(table, encoding, reader, encoder, foldTimes, survey);
    labelNames = new LabelNames(encoding.isLoose());
    label = encoding.find(Role.LABEL);
    numericLabel = label >= 0 && survey.column(label).numbers > 0 && plan.roles.holdsNumbers(label);
    loneLabels =
        purpose == Purpose.FIT && label >= 0 && !numericLabel && survey.isWhole()
            ? survey.column(label).singletons()
            : new Vocabulary();
    emptyFields =
        survey.isWhole()
            ? new int[0]
            : plan.roles.emptyFields.stream().mapToInt(field -> field).toArray();
  }

  public static Loaded read(TableFile table, FeatureSpec features, Options options) {
    Purpose purpose = features.purpose;
    NamedFields named = new NamedFields(table, features);
    table.inferNumbers(named::mayHoldNumbers, Faults.REFUSE);
    int times = named.foldTimes();
    IntPredicate surveyed = field -> named.isRead(field) || field == times;
    Survey head = new Survey(table, Depth.HEAD, surveyed, Faults.REFUSE);
    int[] wordFields =
        IntStream.range(0, head.width())
            .filter(
                field ->
                    named.words.contains(field)
                        || (purpose == Purpose.FIT
                            && named.role(field) == null
                            && ColumnType.holdsSentences(head.column(field))))
            .toArray();
    int label = purpose == Purpose.FIT && features.otherLabels == null ? named.label() : -1;
    Depth depth = purpose == Purpose.FIT || features.needsSurvey() ? Depth.THINNED : Depth.HEAD;
    while (true) {
      Survey survey =
          depth == Depth.HEAD
              ? head
              : new Survey(table, depth, surveyed, wordFields, label, Faults.REFUSE);
      Loaded loaded = new TableTraining(table, named, survey, purpose).build(options);
      if (loaded != null) {
        return loaded;
      }
      depth = depth == Depth.HEAD ? Depth.THINNED : Depth.WHOLE;
    }
  }

  /** Null if the survey was too short. */
  private @Nullable Loaded build(Options options) {

    try (Dataset.Builder builder = Dataset.builder(options);
        Cells cells = table.rows(this::isRead, Faults.REFUSE)) {
      RowSink store = RowSink.into(builder);
      RowSink sink =
          features.otherLabels == null
              ? store
              : features.otherLabels.attach(source, labelNames, store);
      reader.announce(cells);
      while (cells.next()) {
        if (!addRow(cells, sink)) {
          return null;
        }
      }
      sink.end();
      finish();
      RowFacts rowFacts = facts.finish();
      Schema schema =
          Schema.plain()
              .indexBase(1)
              .columnNames(
                  encoding.hasHeader() || !encoding.isPlain() ? encoding.columnNames() : List.of())
              .metadata(StoredEncoding.write(encoding));
      builder.columns(encoding.columnNames().size()).schema(labelNames.sortInto(builder, schema));
      return new Loaded(
          builder.build(),
          source.format().key(),
          features.otherLabels != null || label >= 0,
          rowFacts,
          plan.decisions);
    }
  }

  private boolean isRead(int field) {
    return encoding.inputs().get(field).role() != Role.IGNORED
        || field == foldTimes
        || IntStream.of(emptyFields).anyMatch(empty -> empty == field);
  }

  /** Returns false if the row does not fit the survey. */
  private boolean addRow(Cells cells, RowSink sink) {
    if (loneLabels.size() > 0
        && loneLabels.get(cells.text(label, key).toCategory(true)) != Vocabulary.ABSENT
        && !key.isEmpty()) {
      loneRows.add(Words.quote(cells.text(label)) + " in " + table.place(cells.line()));
      return true;
    }
    double value =
        label < 0
            ? 0
            : numericLabel
                ? reader.number(cells, label)
                : labelNames.code(cells.text(label, key), cells, table, label);
    if (Double.isNaN(value) || facts.saysNothing(cells)) {
      if (purpose == Purpose.FIT && features.otherLabels == null) {
        firstSkippedLine = skippedRows++ == 0 ? cells.line() : firstSkippedLine;
        return true;
      } else if (Double.isNaN(value)) {
        throw reader.error(
            cells,
            label,
            "the label is missing; Table.skipLines(" + cells.line() + ") passes over the line");
      }
    }
    for (int field : emptyFields) {
      if (!cells.text(field, key).isGap()) {
        return false;
      }
    }
    if (!reader.readFeatures(cells)) {
      return false;
    }
    facts.add(cells);
    int count = encoder.encode();
    requireRoom(encoding, mostColumns, table, cells);
    sink.accept(value, encoder.columns(), encoder.values(), count);
    rows++;
    return true;
  }

  static void requireRoom(Encoding encoding, int mostColumns, TableFile table, Cells cells) {
    if (encoding.columnNames().size() - encoding.numericColumns() <= mostColumns
        && encoding.nameCharacters() <= (long) Limits.NAME_CHARS * mostColumns) {
      return;
    }
    String widest =
        encoding.terms().stream()
            .max(Comparator.comparingInt(Term::size))
            .map(Term::name)
            .orElse("a column");
    throw table
        .source()
        .error(
            "by "
                + table.place(cells.line())
                + ", the values of "
                + widest
                + " take the model past the limit of "
                + mostColumns
                + " named columns, or "
                + Limits.NAME_CHARS
                + " characters for each; see Features.hashed, Features.hashBits, Features.words and Features.ignore, or allow a larger heap");
  }

  private void finish() {
    if (rows == 0) {
      throw source.error("has no row with a label");
    } else if (encoding.columnNames().isEmpty()) {
      List<String> leftOut = plan.decisions.getOrDefault(FieldRoles.LEFT_OUT, List.of());
      throw source.error(
          leftOut.isEmpty()
              ? "has no column besides the label; if it should, name the Table.separator"
              : "has no column to learn from; "
                  + Words.some(leftOut)
                  + " left out, which Features.numbers, Features.categories and Features.words override");
    }
    for (int field = 0; field < survey.width(); field++) {
      Input input = encoding.inputs().get(field);
      if (input.isNumeric() && reader.gaps(field) > 0) {
        plan.decide("filled", input.name() + " (" + reader.gaps(field) + ")");
      } else if (input.isNumeric() && !source.reading().missingAsZero) {
        double mean = reader.sum(field) / rows;
        encoding.setFill(field, Double.isFinite(mean) ? mean : 0);
      }
    }
    reader.noteStrays();
    if (!loneRows.isEmpty()) {
      source.note("labels of one row only are left out: " + Words.some(loneRows));
    }
    if (skippedRows > 0) {
      source.note(
          "rows without a label"
              + (encoding.find(Role.EXPOSURE) < 0 ? "" : " or exposure")
              + (encoding.find(Role.EVENT) < 0 ? "" : " or event")
              + " are left out: "
              + skippedRows
              + ", from "
              + table.place(firstSkippedLine));
    }
    if (purpose == Purpose.TRAIN) {
      new TrainingNotes(source, plan, survey).tell();
    }
  }
}
