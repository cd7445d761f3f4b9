package dev.sprox.tables.encode;

import dev.sprox.SproxException;
import dev.sprox.scoring.table.Input.Role;
import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.survey.ColumnProfile;
import dev.sprox.tables.survey.ColumnType;
import dev.sprox.tables.survey.DateOrder;
import dev.sprox.tables.survey.Survey;
import dev.sprox.tables.text.Figures;
import dev.sprox.tables.text.Words;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A whole table in words: each column, every trouble, and the settings that fit needs for it. */
public final class TableSummary {
  private static final int FAULTS_SHOWN = 5;
  private static final int LINES_SKIPPED = 20;
  private static final int EXAMPLE_CHARS = 28;

  private final TableFile table;
  private final NamedFields named;
  private final Survey survey;
  private final List<Column> columns = new ArrayList<>();
  private final List<String> troubles = new ArrayList<>();
  private final List<String> settings = new ArrayList<>();
  private long faults;
  private boolean stopsTraining;

  /**
   * One column.
   *
   * @param values how many different ones; an estimate unless {@code exact}
   * @param examples the range, or the commonest values
   */
  public record Column(
      String name, String type, long gaps, long values, boolean exact, String examples) {}

  public TableSummary(TableFile table, FeatureSpec features) {
    this.table = table;
    named = new NamedFields(table, features);
    table.inferNumbers(named::mayHoldNumbers, this::addFault);
    survey = new Survey(table, Survey.Depth.WHOLE, _ -> true, this::addFault);
    if (faults > FAULTS_SHOWN) {
      troubles.add("and " + Figures.count(faults - FAULTS_SHOWN) + " more lines that do not fit");
    }
    Set<String> names = new HashSet<>();
    for (int field = 0; field < survey.width(); field++) {
      columns.add(describe(field));
      if (named.isRead(field)
          && survey.column(field).filled() > 0
          && !names.add(Words.key(table.headings().title(field)))) {
        addTrouble(
            "two columns are named " + Words.quote(table.headings().title(field)),
            "Features.ignore",
            Integer.toString(field + 1));
      } else if (named.isRead(field)) {
        examine(field);
      }
    }
    tellOf(ColumnType.IDENTIFIER, "identifiers, which fit leaves out: ");
    tellOf(ColumnType.CONSTANT, "the same in every row: ");
    tellOf(ColumnType.EMPTY, "empty: ");
    suggestLabel();
  }

  private void addFault(SproxException fault, String... fix) {
    if (faults++ < FAULTS_SHOWN) {
      troubles.add(withoutFileName(fault));
    }
    settings.addAll(faults <= LINES_SKIPPED ? List.of(fix) : List.of());
    stopsTraining = true;
  }

  private void addTrouble(String trouble, String... fix) {
    troubles.add(trouble);
    settings.addAll(List.of(fix));
    stopsTraining |= fix.length > 0;
  }

  /** Tells why the table does not load as it stands, unless that has been told. */
  public void addRefusal(SproxException refusal) {
    if (!stopsTraining) {
      troubles.add("train, path and cv stop at this: " + withoutFileName(refusal));
    }
  }

  private String withoutFileName(SproxException fault) {
    String message = String.valueOf(fault.getMessage());
    String name = table.source().name();
    return message.startsWith(name) ? message.substring(name.length() + 2) : message;
  }

  private Column describe(int field) {
    ColumnProfile column = survey.column(field);
    ColumnType type = ColumnType.of(survey, field);
    String examples;
    if (type == ColumnType.DATE) {
      examples = day(column.firstDay) + " to " + day(column.lastDay);
    } else if (column.numbers > 0 && (column.texts == 0 || ColumnType.holdsNumbers(column))) {
      examples =
          number(column.least)
              + (column.greatest > column.least ? " to " + number(column.greatest) : "")
              + (" " + column.unit).stripTrailing();
    } else {
      examples =
          column.categories().stream()
              .filter(value -> !value.isEmpty())
              .limit(EXAMPLE_CHARS)
              .collect(Collectors.joining(", "));
      examples = Words.cut(examples, EXAMPLE_CHARS);
    }
    long values = Math.min(column.distinct.count(), column.filled());
    return new Column(
        table.headings().title(field),
        type.description(),
        column.gaps,
        values,
        column.distinct.isExact(),
        examples);
  }

  private static String number(double value) {
    return Math.abs(value) >= 1e4 && Math.abs(value) < 1e12
        ? Figures.exact(Math.rint(value))
        : Figures.rounded(value, 4);
  }

  private static LocalDate day(double days) {
    return LocalDate.ofEpochDay((long) Math.floor(days));
  }

  private void examine(int field) {
    ColumnProfile column = survey.column(field);
    String name = table.headings().title(field);
    ColumnType type = ColumnType.of(survey, field);
    String text = Words.quote(column.firstText) + " in " + table.place(column.firstTextLine);
    if (type == ColumnType.DATE) {
      try {
        DateOrder.of(column, table.source(), name, "");
      } catch (SproxException e) {
        addTrouble(withoutFileName(e), "Table.dayFirst(false)");
      }
    } else if (column.texts > 0
        && ColumnType.holdsNumbers(column)
        && named.role(field) != Role.TEXT) {
      addTrouble(
          "column "
              + name
              + " has "
              + Figures.count(column.texts)
              + " cells that are not numbers, such as "
              + text
              + "; fit takes them as missing");
      stopsTraining = true;
    } else if (column.texts > 0 && column.numbers > column.texts && named.role(field) == null) {
      addTrouble(
          "column " + name + " mixes numbers with text such as " + text + ", so all of it is text");
    }
  }

  private void tellOf(ColumnType type, String lead) {
    List<String> names =
        IntStream.range(0, survey.width())
            .filter(field -> named.role(field) == null && ColumnType.of(survey, field) == type)
            .mapToObj(table.headings()::title)
            .toList();
    if (!names.isEmpty()) {
      troubles.add(lead + Words.some(names));
    }
  }

  private void suggestLabel() {
    Headings headings = table.headings();
    int label = named.label();
    if (label < 0 && named.features.otherLabels == null) {
      label = FieldRoles.likeliestLabel(headings, named, survey);
      String name = headings.title(label);
      troubles.add("no column is known to be the label; the command below guesses " + name);
      settings.addAll(
          0, List.of("Features.label", name.startsWith("-") ? Integer.toString(label + 1) : name));
    }
    if (label >= 0 && survey.column(label).gaps > 0 && survey.column(label).numbers > 0) {
      troubles.add(
          "the label is missing in "
              + Figures.count(survey.column(label).gaps)
              + " rows, which fit leaves out");
    }
  }

  public String format() {
    return table.source().format().key();
  }

  public long rows() {
    return survey.rows();
  }

  public List<Column> columns() {
    return columns;
  }

  public List<String> troubles() {
    return troubles;
  }

  /** The settings and their values that a search needs, beyond those that were given. */
  public List<String> settings() {
    return settings;
  }
}
