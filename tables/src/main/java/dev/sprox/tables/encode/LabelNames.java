package dev.sprox.tables.encode;

import dev.sprox.Dataset;
import dev.sprox.Schema;
import dev.sprox.SproxException;
import dev.sprox.scoring.table.Key;
import dev.sprox.scoring.table.Vocabulary;
import dev.sprox.tables.cells.Cells;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** Numbers for labels that are words. Letter case does not tell two labels apart. */
public final class LabelNames {

  private final Map<String, Double> codes = new HashMap<>();
  private final Map<String, List<Double>> codesOfStem = new HashMap<>();
  private final Vocabulary spellings = new Vocabulary();
  private double[] codeOfSpelling = new double[4];
  private final List<String> names = new ArrayList<>();
  private final boolean fixed;
  private final boolean loose;

  /**
   * Learns the names as they come. Loosely, NA is no label, and a final full stop does not count.
   */
  public LabelNames(boolean loose) {
    this.loose = loose;
    fixed = false;
  }

  /** Knows only the names of a model. */
  public LabelNames(Map<Double, String> known) {
    fixed = true;
    loose = true;
    new TreeMap<>(known).forEach((code, name) -> add(name, code));
  }

  /** NaN if the label is missing. */
  public double code(Key cell, Cells cells, TableFile table, int field) {
    int spelling = spellings.get(cell);
    if (spelling != Vocabulary.ABSENT) {
      return codeOfSpelling[spelling];
    }
    double code = code(cell.toString(), cause -> table.error(cells.line(), field, cause));
    if (spellings.size() < Limits.TEXT_LABELS) {
      if (spellings.size() == codeOfSpelling.length) {
        codeOfSpelling = Arrays.copyOf(codeOfSpelling, 2 * spellings.size());
      }
      codeOfSpelling[spellings.size()] = code;
      spellings.add(cell, spellings.size());
    }
    return code;
  }

  public double code(String cell, Source source, long line) {
    double code = code(cell, cause -> source.error(line, cause));
    if (Double.isNaN(code)) {
      throw source.error(line, "the label is missing");
    }
    return code;
  }

  private double code(String cell, Function<String, SproxException> error) {
    String key = Words.key(cell);
    Double code = codes.get(key);
    if (code != null) {
      return code;
    } else if (Set.of("", "n/a", "#n/a", "nan").contains(key)
        || (loose && new Key().set(cell).toCategory(true).isEmpty())) {
      return Double.NaN;
    }
    List<Double> near = loose ? codesOfStem.getOrDefault(stem(key), List.of()) : List.of();
    if (near.size() == 1) {
      return near.getFirst();
    } else if (fixed) {
      throw error.apply(
          "the model does not know the label "
              + Words.quote(cell)
              + (names.isEmpty() ? "; its labels are numbers" : "; it knows " + Words.some(names)));
    } else if (names.size() == Limits.TEXT_LABELS) {
      throw error.apply(
          "there are more than "
              + Limits.TEXT_LABELS
              + " different labels, the limit; is this the right Features.label?");
    }
    add(Words.tidy(cell), names.size());
    return names.size() - 1;
  }

  private void add(String name, double code) {
    codes.put(Words.key(name), code);
    codesOfStem.computeIfAbsent(stem(Words.key(name)), _ -> new ArrayList<>()).add(code);
    names.add(name);
  }

  /** Without quotes around it, or a full stop after it. */
  private static String stem(String key) {
    return key.replaceAll("^['\"]|['\"]?\\.?$", "");
  }

  /** Renumbers the labels in alphabetical order, which makes yes, true and positive the larger. */
  public Schema sortInto(Dataset.Builder builder, Schema schema) {
    if (fixed || names.isEmpty()) {
      return schema;
    }
    double[] rank = new double[names.size()];
    Map<Double, String> sorted = new LinkedHashMap<>();
    for (double code : new TreeMap<>(codes).values()) {
      rank[(int) code] = sorted.size();
      sorted.put((double) sorted.size(), names.get((int) code));
    }
    builder.relabel(code -> rank[(int) code]);
    return schema.labelNames(sorted);
  }
}
