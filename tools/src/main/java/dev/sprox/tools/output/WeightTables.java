package dev.sprox.tools.output;

import dev.sprox.Model;
import dev.sprox.Schema;
import dev.sprox.tables.text.Figures;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model's intercept and nonzero weights, to full precision. */
public final class WeightTables {
  private WeightTables() {}

  public static void writeText(Model model, Writer out) throws IOException {
    out.write("intercept " + String.join(" ", exact(intercepts(model))) + "\n");
    for (int column : model.usedColumns()) {
      out.write(
          column
              + model.schema().indexBase()
              + " "
              + String.join(" ", exact(weights(model, column)))
              + "\n");
    }
  }

  /** For people: with the columns' names, and rounded. */
  public static Table named(Model model) {
    Schema schema = model.schema();
    List<List<String>> rows = new ArrayList<>();
    rows.add(join("", "intercept", rounded(intercepts(model))));
    for (int column : model.usedColumns()) {
      rows.add(
          join(
              Integer.toString(column + schema.indexBase()),
              Figures.column(column, schema),
              rounded(weights(model, column))));
    }
    List<String> headings =
        model.outputs() == 1
            ? List.of("weight")
            : DoubleStream.of(model.classes())
                .mapToObj(label -> Figures.label(label, schema))
                .toList();
    return new Table(join("column", "name", headings), rows);
  }

  private static List<String> rounded(List<Double> values) {
    return values.stream().map(value -> Figures.rounded(value, 6)).toList();
  }

  public static void writeCsv(Model model, Writer out) {
    Schema schema = model.schema();
    Csv csv = new Csv(out);
    List<String> headings =
        model.outputs() == 1
            ? List.of("weight")
            : DoubleStream.of(model.classes())
                .mapToObj(label -> "weight_" + Figures.label(label, schema))
                .toList();
    csv.record(join("column", "name", headings));
    csv.record(join("intercept", "", exact(intercepts(model))));
    for (int column : model.usedColumns()) {
      String name = schema.columnNames().isEmpty() ? "" : Csv.text(Figures.column(column, schema));
      csv.record(
          join(Integer.toString(column + schema.indexBase()), name, exact(weights(model, column))));
    }
  }

  public static void writeJson(Model model, Writer out) throws IOException {
    Schema schema = model.schema();
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("loss", model.lossName());
    object.put(
        "classes",
        DoubleStream.of(model.classes())
            .mapToObj(
                label ->
                    schema.labelNames().isEmpty() ? (Object) label : Figures.label(label, schema))
            .toList());
    object.put("columns", model.columns());
    object.put("index_base", schema.indexBase());
    object.put("intercept", oneOrAll(intercepts(model)));
    Iterable<Map<String, Object>> entries =
        () -> IntStream.of(model.usedColumns()).mapToObj(column -> entry(model, column)).iterator();
    object.put("weights", entries);
    Json.write(object, out);
  }

  private static Map<String, Object> entry(Model model, int column) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("column", column + model.schema().indexBase());
    if (!model.schema().columnNames().isEmpty()) {
      entry.put("name", Figures.column(column, model.schema()));
    }
    entry.put("weight", oneOrAll(weights(model, column)));
    if (model.hasPrecisions()) {
      entry.put(
          "precision",
          oneOrAll(
              IntStream.range(0, model.outputs())
                  .mapToObj(output -> model.precision(column, output))
                  .toList()));
    }
    return entry;
  }

  private static Object oneOrAll(List<Double> values) {
    return values.size() == 1 ? values.getFirst() : values;
  }

  private static List<Double> intercepts(Model model) {
    return IntStream.range(0, model.outputs()).mapToObj(output -> model.intercept(output)).toList();
  }

  private static List<Double> weights(Model model, int column) {
    return IntStream.range(0, model.outputs())
        .mapToObj(output -> model.weight(column, output))
        .toList();
  }

  private static List<String> exact(List<Double> values) {
    return values.stream().map(Figures::exact).toList();
  }

  private static List<String> join(String first, String second, List<String> rest) {
    return Stream.concat(Stream.of(first, second), rest.stream()).toList();
  }
}
