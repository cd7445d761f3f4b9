package dev.sprox.tables.encode;

import dev.sprox.scoring.table.Input;
import dev.sprox.scoring.table.Input.Role;
import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.survey.ColumnProfile;
import dev.sprox.tables.survey.ColumnType;
import dev.sprox.tables.survey.DateOrder;
import dev.sprox.tables.survey.Survey;
import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Decides what each field of a training table is to the model: a number, text, the label or
 * nothing.
 */
final class FieldRoles {
  static final String LABEL = "label";
  static final String LEFT_OUT = "left out";

  /** A label with more values than this is no likelier to be the label than any column. */
  private static final int FEW_CLASSES = 20;

  private final Source source;
  private final Headings headings;
  private final NamedFields named;
  private final Survey survey;
  private final Purpose purpose;
  private final BiConsumer<String, String> decisions;
  private final List<Input> inputs = new ArrayList<>();

  /** Fields that are left out for being empty, as the rows that were not surveyed must be too. */
  final List<Integer> emptyFields = new ArrayList<>();

  /** The decisions are told under a heading each. */
  FieldRoles(
      TableFile table,
      NamedFields named,
      Survey survey,
      Purpose purpose,
      BiConsumer<String, String> decisions) {
    source = table.source();
    headings = table.headings();
    this.named = named;
    this.survey = survey;
    this.purpose = purpose;
    this.decisions = decisions;
    int label = labelField();
    for (int field = 0; field < headings.width(); field++) {
      inputs.add(input(field, field == label ? Role.LABEL : role(field)));
    }
    requireDistinctNames();
  }

  List<Input> inputs() {
    return inputs;
  }

  private int labelField() {
    int label = named.label();
    if (named.features.otherLabels != null) {
      return -1;
    } else if (label >= 0 || (purpose == Purpose.DESCRIBE && headings.hasHeader())) {
      return label;
    } else if (purpose == Purpose.FIT) {
      label = likeliestLabel(headings, named, survey);
      source.note(
          "column "
              + headings.title(label)
              + " is taken for the label; Features.label names another");
      return label;
    } else if (headings.hasHeader()) {
      throw source.error(
          "name the label column with Features.label; the columns are "
              + Words.some(headings.names()));
    }
    source.note(
        "there is no header, so the first column is the label; Features.label names another");
    return 0;
  }

  /** The last column or the first, whichever alone has few values. */
  static int likeliestLabel(Headings headings, NamedFields named, Survey survey) {
    int[] fields =
        IntStream.range(0, headings.width())
            .filter(field -> named.role(field) == null && !headings.isIndex(field))
            .filter(
                field ->
                    switch (ColumnType.of(survey, field)) {
                      case NUMBER, CODE, CATEGORY -> true;
                      case EMPTY, CONSTANT, DATE, SENTENCES, IDENTIFIER -> false;
                    })
            .toArray();
    if (fields.length == 0) {
      return headings.width() - 1;
    }
    int last = fields[fields.length - 1];
    boolean firstFits = survey.column(fields[0]).distinct.count() <= FEW_CLASSES;
    boolean lastFits = survey.column(last).distinct.count() <= FEW_CLASSES;
    return headings.hasHeader() || (lastFits && !firstFits) ? last : fields[0];
  }

  private Role role(int field) {
    Role stated = named.role(field);
    ColumnProfile column = survey.column(field);
    boolean unnamed = headings.names().get(field).isEmpty();
    if (stated != null) {
      return stated;
    } else if (column.filled() == 0 && (unnamed || !source.reading().missingAsZero)) {
      emptyFields.add(field);
      return unnamed ? Role.IGNORED : leaveOut(field, "empty");
    } else if (headings.isIndex(field)) {
      return leaveOut(field, "row names");
    } else if (purpose != Purpose.FIT) {
      if (unnamed) {
        throw source.error(
            "column "
                + (field + 1)
                + " has no name; name it, or give Features.ignore("
                + (field + 1)
                + ")");
      }
      return holdsNumbers(field) ? Role.NUMBER : Role.TEXT;
    }
    ColumnType type = ColumnType.of(survey, field);
    return switch (type) {
      case NUMBER, CODE, EMPTY -> Role.NUMBER;
      case DATE -> Role.DATE;
      case CATEGORY, SENTENCES -> Role.TEXT;
      case CONSTANT, IDENTIFIER ->
          named.isCrossed(field)
              ? holdsNumbers(field) ? Role.NUMBER : Role.TEXT
              : leaveOut(field, type.description());
    };
  }

  /** Only fit may take a column that is mostly words for numbers with gaps. */
  boolean holdsNumbers(int field) {
    ColumnProfile column = survey.column(field);
    return column.texts == 0
        || (ColumnType.holdsNumbers(column)
            && (purpose == Purpose.FIT || column.numbers >= column.texts));
  }

  private Role leaveOut(int field, String reason) {
    decisions.accept(
        LEFT_OUT,
        (headings.names().get(field).isEmpty() ? "column " : "")
            + headings.title(field)
            + " ("
            + reason
            + ")");
    return Role.IGNORED;
  }

  private Input input(int field, Role role) {
    ColumnProfile column = survey.column(field);
    String name = role == Role.IGNORED ? headings.names().get(field) : headings.title(field);
    if (role == Role.DATE) {
      noteStandIns(column, name);
      String order = DateOrder.of(column, source, name, "");
      return new Input(name, role, order, column.meanDay(order.equals(Input.DAY_FIRST)));
    } else if (role == Role.NUMBER && source.reading().missingAsZero) {
      return new Input(name, role, column.unit, 0);
    }
    boolean knowsMean = role == Role.NUMBER && survey.depth() != Survey.Depth.HEAD;
    double mean = column.sum / Math.max(column.numbers, 1);
    return new Input(
        name, role, role == Role.TEXT ? "" : column.unit, knowsMean ? mean : Double.NaN);
  }

  /** Nearer ones than those of {@link Dates#isStandIn} could be real dates. */
  private void noteStandIns(ColumnProfile column, String name) {
    if (column.standIns > 0) {
      source.note("column " + name + ": dates such as 9999-12-31 and 0001-01-01 count as missing");
    }
    for (String day :
        List.of(
            "1899-12-30",
            "1899-12-31",
            "1900-01-01",
            "1970-01-01",
            "2099-12-31",
            "2100-01-01",
            "2262-04-11")) {
      long days = java.time.LocalDate.parse(day).toEpochDay();
      if (Math.floor(column.firstDay) == days || Math.floor(column.lastDay) == days) {
        source.note(
            "column "
                + name
                + ": if "
                + day
                + " stands for no date, name it with Table.missingValues");
      }
    }
  }

  /** Names are how a later file is matched. */
  private void requireDistinctNames() {
    Set<String> seen = new HashSet<>();
    for (int field = 0; field < inputs.size(); field++) {
      Input input = inputs.get(field);
      if (input.role() != Role.IGNORED && !seen.add(Words.key(input.name()))) {
        throw source.error(
            "two columns are named "
                + Words.quote(input.name())
                + "; rename one, or give Features.ignore("
                + (field + 1)
                + ")");
      }
    }
  }
}
