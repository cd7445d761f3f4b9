package dev.sprox.tools.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A file with one entry for each row or column: weights, offsets, labels, groups or bounds. */
public final class SideFile {
  private static final int SAMPLE = 10_000;

  private final Source source;
  private final List<String> entries = new ArrayList<>();
  private long[] lineNumbers = new long[64];

  /** The values that a kind of file may hold. */
  public enum Range {
    FINITE,
    NOT_NEGATIVE,
    ZERO_OR_ONE
  }

  private SideFile(Source source) {
    this.source = source;
  }

  public static SideFile read(String path, Inputs inputs) {
    return read(path, inputs, false);
  }

  static SideFile read(String path, Inputs inputs, boolean wordsAreShown) {
    try (Source source = Source.open(path, inputs)) {
      SideFile file = new SideFile(source);
      switch (source.format()) {
        case LIBSVM, CSV ->
            file.addLines(new Lines(source, wordsAreShown ? source.exactText() : source.text()));
        case MATRIX_MARKET, NPY -> {
          for (double value : SparseMatrix.read(source).asVector(source)) {
            file.add(Double.toString(value), file.entries.size() + 1);
          }
        }
        default -> throw source.notA("a list with one entry a line");
      }
      return file;
    }
  }

  private void addLines(Lines lines) {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!line.startsWith("#")
          || line.startsWith("#N")
          || line.endsWith("!")) { // #N/A and #REF! are cells
        boolean quoted = line.length() > 1 && line.startsWith("\"") && line.endsWith("\"");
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
      double value = style.parse(entries.get(i));
      if (!Double.isFinite(value)) {
        throw source.error(lineNumbers[i], style.fault(entries.get(i)));
      } else if (range == Range.NOT_NEGATIVE && value < 0) {
        throw source.error(lineNumbers[i], Words.quote(entries.get(i)) + " is negative");
      } else if (range == Range.ZERO_OR_ONE && value != 0 && value != 1) {
        throw source.error(lineNumbers[i], Words.quote(entries.get(i)) + " is neither 1 nor 0");
      }
      numbers[i - first] = value;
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
        LabelNames.isUsualHeading(entries.getFirst())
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
    return source.format() == Format.NPY || source.format() == Format.MATRIX_MARKET
        ? Numbers.POINT
        : Numbers.infer(cells, true, source);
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
