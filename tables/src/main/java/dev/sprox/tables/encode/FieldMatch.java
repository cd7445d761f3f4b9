package dev.sprox.tables.encode;

import dev.sprox.scoring.table.Encoding;
import dev.sprox.scoring.table.Input;
import dev.sprox.scoring.table.Input.Role;
import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Spelling;
import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds a model's inputs among a table's fields: by name, or by position if either has no names.
 */
final class FieldMatch {
  /** Each input's field, or -1. */
  final int[] fieldOf;

  /** The label's field, or -1. */
  final int label;

  private final Source source;
  private final FeatureSpec features;
  private final Headings headings;
  private final List<Input> inputs;
  private final int trainedLabel;

  /**
   * With {@code bare}, the model came from no table, and its inputs are all the fields but the
   * label.
   */
  FieldMatch(TableFile table, Encoding encoding, FeatureSpec features, boolean bare) {
    source = table.source();
    this.features = features;
    headings = table.headings();
    inputs = encoding.inputs();
    trainedLabel = encoding.find(Role.LABEL);
    int stated =
        features.label == null ? -1 : headings.field(features.label, "Features.label", source);
    int usual = stated >= 0 ? stated : headings.usualLabel().orElse(-1);
    if (encoding.hasHeader() && !headings.hasHeader() && source.reading().header == null) {
      throw source.error(
          "has no header, and the model matches columns by name; with Table.header(false) they match by position");
    }
    fieldOf =
        bare
            ? besideLabel(usual)
            : encoding.hasHeader() && headings.hasHeader() ? byName() : byPosition();
    if (IntStream.range(0, fieldOf.length)
        .anyMatch(
            input -> stated >= 0 && fieldOf[input] == stated && inputs.get(input).isFeature())) {
      throw source.error("Features.label names a column that the model takes as input");
    }
    label = stated >= 0 || trainedLabel < 0 ? usual : fieldOf[trainedLabel];
  }

  String labelUnit() {
    return trainedLabel < 0 ? "" : inputs.get(trainedLabel).unit();
  }

  private List<Integer> fieldsNotIgnored() {
    List<Integer> used = new ArrayList<>(IntStream.range(0, headings.width()).boxed().toList());
    features.ignored.forEach(
        column -> used.remove(Integer.valueOf(headings.field(column, "Features.ignore", source))));
    return used;
  }

  private int[] besideLabel(int labelField) {
    List<Integer> used = fieldsNotIgnored();
    used.remove(Integer.valueOf(labelField));
    if (used.size() != inputs.size()) {
      throw source.error(
          "has "
              + used.size()
              + " columns where the model has "
              + inputs.size()
              + "; name the others with Features.label or Features.ignore");
    }
    return used.stream().mapToInt(field -> field).toArray();
  }

  private int[] byName() {
    Map<String, List<Integer>> fieldsOfName =
        fieldsNotIgnored().stream()
            .collect(Collectors.groupingBy(field -> Words.key(headings.title(field))));
    int[] fields = new int[inputs.size()];
    for (int input = 0; input < fields.length; input++) {
      String name = inputs.get(input).name();
      List<Integer> found = fieldsOfName.getOrDefault(Words.key(name), List.of());
      if (inputs.get(input).isFeature() && found.isEmpty()) {
        throw source.error(
            "has no column "
                + Words.quote(name)
                + ", which the model needs; it has "
                + Words.some(headings.names())
                + Spelling.suggest(name, headings.names()));
      } else if (inputs.get(input).role() != Role.IGNORED && found.size() > 1) {
        throw source.error(
            "two columns are named "
                + Words.quote(name)
                + "; leave one out with Features.ignore("
                + (found.getLast() + 1)
                + ")");
      }
      fields[input] = found.isEmpty() ? -1 : found.getFirst();
    }
    return fields;
  }

  /** The training file's fields, with or without its label. */
  private int[] byPosition() {
    int width = inputs.size();
    if (headings.width() == width) {
      return IntStream.range(0, width).toArray();
    } else if (headings.width() == width - 1 && trainedLabel >= 0) {
      return IntStream.range(0, width)
          .map(field -> field == trainedLabel ? -1 : field < trainedLabel ? field : field - 1)
          .toArray();
    }
    throw source.error(
        "has "
            + headings.width()
            + " columns where the training file had "
            + width
            + ", and there are no names to match them by");
  }
}
