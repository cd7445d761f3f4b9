package dev.sprox.tables.encode;

import dev.sprox.scoring.table.Encoding;
import dev.sprox.scoring.table.Input;
import dev.sprox.scoring.table.Input.Role;
import dev.sprox.scoring.table.Term;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.survey.ColumnProfile;
import dev.sprox.tables.survey.ColumnType;
import dev.sprox.tables.survey.Survey;
import dev.sprox.tables.survey.WordCounts;
import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The encoding of a training table, chosen from its survey and the settings, and the choices in
 * words.
 */
final class Plan {
  /** With more values than this, fit hashes a category, so that the model's size is bounded. */
  private static final int MOST_CATEGORIES = 10_000;

  /** Days that dates must span for each month, or each weekday, to have come twice. */
  private static final int DAYS_FOR_MONTHS = 540;

  private static final int DAYS_FOR_WEEKDAYS = 13;

  final FieldRoles roles;
  final Encoding encoding;

  /** The columns under each heading, such as "categories" or "left out". */
  final Map<String, List<String>> decisions = new LinkedHashMap<>();

  private final NamedFields named;
  private final Survey survey;
  private final boolean fits;
  private final boolean[] hashed;

  /** Whether the intercept, or a category with all its levels, is the same in every row. */
  private boolean hasConstant;

  Plan(TableFile table, NamedFields named, Survey survey, Purpose purpose) {
    this.named = named;
    this.survey = survey;
    fits = purpose == Purpose.FIT;
    for (String heading :
        List.of(
            FieldRoles.LABEL,
            "numbers",
            "codes",
            "dates",
            "categories",
            "hashed",
            "words",
            "crosses",
            "filled",
            FieldRoles.LEFT_OUT)) {
      decisions.put(heading, new ArrayList<>());
    }
    roles = new FieldRoles(table, named, survey, purpose, this::decide);
    encoding = new Encoding(roles.inputs(), table.headings().hasHeader(), fits);
    encoding.setMissingValues(table.source().reading().missingValues);
    hasConstant = named.features.intercept;
    hashed = new boolean[survey.width()];
    for (int field = 0; field < survey.width(); field++) {
      switch (input(field).role()) {
        case NUMBER -> planNumber(field);
        case DATE -> planDate(field);
        case TEXT -> planText(field);
        case IGNORED -> {}
        default -> decide(Words.key(input(field).role().name()), input(field).name());
      }
    }
    named.crosses.forEach(this::planCross);
  }

  void decide(String heading, String column) {
    decisions.computeIfAbsent(heading, _ -> new ArrayList<>()).add(column);
  }

  private Input input(int field) {
    return encoding.inputs().get(field);
  }

  private Term term(Term.Kind kind, int field, String suffix) {
    String prefix = input(field).name() + suffix;
    Term term =
        encoding.add(
            new Term(
                kind, prefix, new int[] {field}, new int[0], hashed[field] ? named.buckets : 0));
    if (named.features.referenceLevels && kind != Term.Kind.WORDS && !hashed[field]) {
      if (hasConstant) {
        term.awaitBaseline();
      }
      hasConstant = true;
    }
    return term;
  }

  private boolean isCode(int field) {
    return named.role(field) == null && ColumnType.of(survey, field) == ColumnType.CODE;
  }

  private void planNumber(int field) {
    boolean code = fits && isCode(field) && !named.features.referenceLevels;
    String unit = input(field).unit();
    decide(
        code ? "codes" : "numbers",
        input(field).name() + (unit.isEmpty() ? "" : " (" + unit + ")"));
    if (code) {
      Term term = term(Term.Kind.VALUES, field, "=");
      for (double value : survey.column(field).codes()) {
        encoding.addColumn(term, Long.toString((long) value));
      }
    }
  }

  private void planDate(int field) {
    ColumnProfile column = survey.column(field);
    decide("dates", input(field).name());
    if (column.lastDay - column.firstDay >= DAYS_FOR_MONTHS) {
      term(Term.Kind.MONTH, field, " month=");
    }
    if (column.lastDay - column.firstDay >= DAYS_FOR_WEEKDAYS) {
      term(Term.Kind.WEEKDAY, field, " weekday=");
    }
    if (column.hasTimes) {
      term(Term.Kind.HOUR, field, " hour=");
    }
  }

  private boolean holdsWords(int field) {
    return named.words.contains(field)
        || (fits
            && named.role(field) == null
            && ColumnType.of(survey, field) == ColumnType.SENTENCES);
  }

  private void planText(int field) {
    ColumnProfile column = survey.column(field);
    String name = input(field).name();
    if (holdsWords(field)) {
      WordCounts counts = survey.words(field);
      hashed[field] = named.hashed.contains(field) || counts == null;
      Term term = term(Term.Kind.WORDS, field, hashed[field] ? "#" : ":");
      if (counts != null && !hashed[field]) {
        counts.vocabulary().forEach(word -> encoding.addColumn(term, word));
      }
      decide("words", name);
      return;
    }
    hashed[field] =
        named.hashed.contains(field) || (fits && column.distinct.count() > MOST_CATEGORIES);
    decide(hashed[field] ? "hashed" : "categories", name);
    Term term = term(Term.Kind.VALUES, field, hashed[field] ? "#" : "=");
    if (fits
        && !hashed[field]
        && (column.numbers == 0 || (named.features.referenceLevels && column.codes().length > 0))) {
      listValues(term, column);
    }
  }

  /**
   * In order, so that the baseline does not depend on the order of the rows. A gap is no reference
   * level.
   */
  private void listValues(Term term, ColumnProfile column) {
    Stream<String> words =
        column.categories().stream()
            .map(value -> value.isEmpty() ? Encoding.MISSING : value)
            .distinct()
            .sorted(
                Comparator.comparing(
                        (String value) -> term.awaitsBaseline() && value.equals(Encoding.MISSING))
                    .thenComparing(value -> value));
    List<String> values =
        Stream.concat(
                DoubleStream.of(column.codes()).mapToObj(code -> Long.toString((long) code)), words)
            .toList();
    for (String value : values) {
      if (term.size() == 0
          && (named.features.referenceLevels ? term.awaitsBaseline() : values.size() == 2)) {
        term.addBaseline(value);
      } else if (!named.features.orderOfAppearance) {
        encoding.addColumn(term, value);
      }
    }
  }

  /** Text and small whole numbers pick the weight, and other numbers multiply it. */
  private void planCross(int[] fields) {
    for (int field : fields) {
      if (!input(field).isFeature() || holdsWords(field)) {
        throw new IllegalArgumentException(
            "Features.cross takes numbers and categories that are features, and "
                + input(field).name()
                + " is none");
      }
    }
    int[] categories = IntStream.of(fields).filter(this::picksWeight).toArray();
    int[] factors = IntStream.of(fields).filter(field -> !picksWeight(field)).toArray();
    double combinations =
        IntStream.of(categories)
            .mapToDouble(field -> survey.column(field).distinct.count())
            .reduce(1, (a, b) -> a * b);
    boolean hashes =
        IntStream.of(categories).anyMatch(field -> hashed[field])
            || (fits && Math.min(combinations, (double) survey.allRows()) > named.buckets);
    String name =
        IntStream.concat(IntStream.of(factors), IntStream.of(categories))
            .mapToObj(field -> input(field).name())
            .collect(Collectors.joining("*"));
    String prefix = name + (hashes ? "#" : categories.length > 0 ? "=" : "");
    Term term =
        encoding.add(
            new Term(Term.Kind.VALUES, prefix, categories, factors, hashes ? named.buckets : 0));
    if (named.features.referenceLevels && categories.length > 0 && !hashes) {
      term.awaitBaseline();
    }
    decide("crosses", name);
  }

  private boolean picksWeight(int field) {
    return input(field).role() == Role.TEXT
        || isCode(field)
        || (named.role(field) == null && survey.column(field).codes().length == 2);
  }
}
