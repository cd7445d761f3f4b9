package dev.sprox.tools.input;

import dev.sprox.scoring.table.Dates;
import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.encode.Events;
import dev.sprox.tables.encode.LabelNames;
import dev.sprox.tables.source.Format;
import dev.sprox.tables.source.Lines;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Numbers;
import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A file with one entry for each row or column: weights, offsets, labels, groups or bounds. */
public final class SideFile {
  private static final int SAMPLE = 10_000;

  private final Source source;
  private final List<String> entries = new ArrayList<>();
  private long[] lineNumbers = new long[64];
  private boolean named;

  /** The values that a kind of file may hold. */
  public enum Range {
    FINITE,
    NOT_NEGATIVE,
    /** Infinity too. */
    FACTOR,
    /** 0 and 1, or 1 and 2, which become those. */
    EVENT
  }

  private SideFile(Source source) {
    this.source = source;
  }

  public static SideFile read(String path, Inputs inputs) {
    try (Source source = inputs.open(path)) {
      return read(source, false);
    }
  }

  static SideFile read(Source source, boolean wordsAreShown) {
    SideFile file = new SideFile(source);
    if (SparseMatrix.isMatrix(source)) {
      for (double value : SparseMatrix.read(source).asVector(source)) {
        file.add(Double.toString(value), file.entries.size() + 1);
      }
    } else if (source.format() == Format.LIBSVM || source.format() == Format.CSV) {
      file.addLines(new Lines(source, wordsAreShown ? source.exactText() : source.text()));
    } else {
      throw source.notA("a list with one entry a line");
    }
    return file;
  }

  /**
   * A file with so many values for each column. If its lines start with the columns' names, they
   * are put in the columns' order, and those that it leaves out get the usual entry.
   */
  public static SideFile readByColumn(
      String path, Inputs inputs, List<String> names, int values, IntFunction<String> usual) {
    SideFile file;
    try (Source source = inputs.open(path)) {
      file = read(source, !names.isEmpty());
    }
    ColumnLines lines = new ColumnLines(names, values);
    if (file.entries.stream().limit(2).allMatch(entry -> lines.columns(entry).isEmpty())) {
      return file;
    }
    SideFile ordered = new SideFile(file.source);
    ordered.named = true;
    IntStream.range(0, names.size()).forEach(column -> ordered.add(usual.apply(column), 0));
    for (int i = 0; i < file.entries.size(); i++) {
      String entry = file.entries.get(i);
      List<Integer> columns = lines.columns(entry);
      if (columns.isEmpty()
          && !(i == 0 && Words.key(entry).matches("\"?(name|column|feature|variable)\\b.*"))) {
        throw file.source.error(
            file.lineNumbers[i],
            Words.quote(entry)
                + " does not start with a column's name; they are "
                + Words.some(names));
      }
      for (int column : columns) {
        ordered.entries.set(column, lines.values(entry));
        ordered.lineNumbers[column] = file.lineNumbers[i];
      }
    }
    return ordered;
  }

  public boolean namesColumns() {
    return named;
  }

  /** Numbers, or dates as days. */
  public double[] times() {
    Dates dates = new Dates(false);
    if (entries.isEmpty() || style(entries).isNumber(entries.getLast())) {
      return numbers(Range.FINITE);
    }
    boolean dayFirst =
        Objects.requireNonNullElseGet(
            source.reading().dayFirst,
            () ->
                entries.stream()
                    .anyMatch(
                        entry ->
                            dates.parse(entry, true) > -Double.MAX_VALUE
                                && Double.isNaN(dates.parse(entry, false))));
    boolean shown =
        source.reading().dayFirst != null
            || dayFirst
            || entries.stream()
                .anyMatch(
                    entry ->
                        dates.parse(entry, false) > -Double.MAX_VALUE
                            && Double.isNaN(dates.parse(entry, true)));
    int first =
        Character.isLetter(entries.getFirst().charAt(0))
                && Double.isNaN(dates.parse(entries.getFirst(), dayFirst))
            ? 1
            : 0;
    double[] days = new double[entries.size() - first];
    for (int i = first; i < entries.size(); i++) {
      days[i - first] = dates.parse(entries.get(i), dayFirst);
      if (Double.isNaN(days[i - first])) {
        throw source.error(
            lineNumbers[i],
            Words.quote(entries.get(i)) + " is not a number, nor a date such as 2024-01-31");
      } else if (!shown && days[i - first] != dates.parse(entries.get(i), true)) {
        throw source.error(
            lineNumbers[i],
            Words.quote(entries.get(i))
                + " may have the day or the month first; say which with --day-first or --no-day-first");
      }
    }
    return days;
  }

  private void addLines(Lines lines) {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!line.startsWith("#")
          || line.startsWith("#N")
          || line.endsWith("!")) { // #N/A and #REF! are cells
        boolean quoted = line.startsWith("\"") && line.indexOf('"', 1) == line.length() - 1;
        add(quoted ? line.substring(1, line.length() - 1) : line, lines.number());
      }
    }
  }

  private void add(String entry, long line) {
    if (entries.size() == lineNumbers.length) {
      lineNumbers = Arrays.copyOf(lineNumbers, 2 * lineNumbers.length);
    }
    lineNumbers[entries.size()] = line;
    entries.add(entry);
  }

  /** One number an entry. A first line that is a word is a heading. */
  public double[] numbers(Range range) {
    Numbers style = style(entries);
    int first = hasHeading(style) ? 1 : 0;
    double[] numbers = new double[entries.size() - first];
    for (int i = first; i < entries.size(); i++) {
      double value =
          range == Range.FACTOR ? bound(entries.get(i), style, i) : style.parse(entries.get(i));
      if (!Double.isFinite(value) && range != Range.FACTOR) {
        throw source.error(lineNumbers[i], style.fault(entries.get(i)));
      } else if ((range == Range.NOT_NEGATIVE || range == Range.FACTOR) && value < 0) {
        throw source.error(lineNumbers[i], Words.quote(entries.get(i)) + " is negative");
      } else if (range == Range.EVENT && value != 0 && value != 1 && value != 2) {
        throw source.error(lineNumbers[i], Words.quote(entries.get(i)) + " is neither 1 nor 0");
      }
      numbers[i - first] = value;
    }
    if (range == Range.EVENT) {
      Events.toZeroOrOne(numbers, source);
    }
    return numbers;
  }

  /** A number for each distinct name, in order of first use. */
  public int[] groups() {
    Map<String, Integer> ids = new HashMap<>();
    int[] groups = new int[entries.size()];
    for (int i = 0; i < groups.length; i++) {
      groups[i] = ids.computeIfAbsent(Words.tidy(entries.get(i)), name -> ids.size());
    }
    return groups;
  }

  /**
   * The lower bounds and the upper bounds, from lines of two numbers, which may be -inf and inf.
   */
  public double[][] bounds() {
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      String[] pair = entries.get(i).split("\\s*;\\s*|,?\\s+", -1);
      pair = pair.length == 1 ? pair[0].split(",", -1) : pair;
      if (pair.length != 2) {
        throw source.error(
            lineNumbers[i],
            "expected a lower and an upper bound, but found " + Words.quote(entries.get(i)));
      }
      cells.addAll(List.of(pair));
    }
    Numbers style = style(cells);
    int first = !cells.isEmpty() && Words.key(cells.getFirst()).startsWith("lower") ? 1 : 0;
    double[][] bounds = new double[2][entries.size() - first];
    for (int i = first; i < entries.size(); i++) {
      double lower = bound(cells.get(2 * i), style, i);
      double upper = bound(cells.get(2 * i + 1), style, i);
      if (lower > upper) {
        throw source.error(lineNumbers[i], "the lower bound is above the upper bound");
      }
      bounds[0][i - first] = lower;
      bounds[1][i - first] = upper;
    }
    return bounds;
  }

  private double bound(String cell, Numbers style, int entry) {
    double value =
        switch (Words.key(cell).replace('\u2212', '-')) {
          case "inf", "+inf", "infinity" -> Double.POSITIVE_INFINITY;
          case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
          default -> style.parse(cell);
        };
    if (Double.isNaN(value)) {
      throw source.error(lineNumbers[entry], style.fault(cell));
    }
    return value;
  }

  /**
   * Labels, as numbers when most of them are, or else as the codes that {@code names} gives them.
   */
  double[] labels(LabelNames names) {
    Numbers style = style(entries);
    if (2 * entries.stream().limit(SAMPLE).filter(style::isNumber).count()
        >= Math.min(entries.size(), SAMPLE)) {
      return numbers(Range.FINITE);
    }
    int first =
        Headings.isUsualLabel(entries.getFirst())
                && Collections.frequency(entries, entries.getFirst()) == 1
            ? 1
            : 0;
    double[] labels = new double[entries.size() - first];
    for (int i = first; i < entries.size(); i++) {
      labels[i - first] = names.code(entries.get(i), source, lineNumbers[i]);
    }
    return labels;
  }

  private Numbers style(List<String> cells) {
    return SparseMatrix.isMatrix(source)
        ? Numbers.POINT
        : Numbers.infer(cells, true, source.reading().decimal, source::error);
  }

  private boolean hasHeading(Numbers style) {
    String first = entries.isEmpty() ? "" : Words.key(entries.getFirst());
    return entries.size() > 1
        && !Words.isMissing(first)
        && Character.isLetter(first.charAt(0))
        && !first.startsWith("inf")
        && style.isNumber(entries.get(1));
  }
}
