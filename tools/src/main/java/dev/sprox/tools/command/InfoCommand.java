package dev.sprox.tools.command;

import static java.util.Objects.requireNonNull;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Schema;
import dev.sprox.Sprox;
import dev.sprox.SproxException;
import dev.sprox.tables.encode.Loaded;
import dev.sprox.tables.encode.Purpose;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.input.DataFiles;
import dev.sprox.tools.input.FeatureOptions;
import dev.sprox.tools.input.InputOptions;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.ModelFiles;
import dev.sprox.tools.output.Csv;
import dev.sprox.tools.output.Json;
import dev.sprox.tools.output.Table;
import java.io.IOException;
import java.io.Writer;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Describe a data file or a model, or with no file, this machine and what sprox uses of it.",
    footer = {
      "  sprox info",
      "  sprox info clicks.svm.gz",
      "  sprox info churn.csv --label churned --columns",
      "  sprox info churn.sprox"
    })
final class InfoCommand implements Action {
  private static final int CLASSES_SHOWN = 10;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "FILE",
      description = "A data file or a model.")
  @Nullable String file;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Option(
      names = "--columns",
      description = "Print CSV: each column's number, name and count of nonzeros.")
  boolean listColumns;

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      description = "The loss of lambda_max (default: the one that the labels suggest).")
  @Nullable Loss loss;

  @Option(names = "--no-intercept", description = "Give lambda_max for a model with no intercept.")
  boolean noIntercept;

  @Option(names = "--standardize", description = "Give lambda_max for standardised columns.")
  boolean standardize;

  @Mixin FeatureOptions features = new FeatureOptions();

  @Mixin InputOptions input = new InputOptions();

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  private @Nullable TableView table;
  private final Map<String, Object> facts = new LinkedHashMap<>();

  @Override
  public int run(Terminal terminal) throws IOException {
    Inputs inputs = terminal.inputs(input);
    ProblemFlags.refuse(
        listColumns && (json || file == null || ModelFiles.isModel(file, inputs)),
        "--columns needs a data file, and prints CSV, not JSON");
    if (file == null) {
      facts.put("version", Main.version());
      facts.putAll(Sprox.runtime());
      try (var _ = ProgressBar.start(terminal, "timing the kernels")) {
        Map<String, String> kernels = Sprox.kernels();
        facts.putAll(json ? Map.of("kernels", kernels) : kernels);
      }
    } else if (ModelFiles.isModel(file, inputs)) {
      describe(ModelFiles.load(file, inputs));
    } else if (listColumns) {
      try (Dataset data =
          DataFiles.load(
                  file,
                  inputs,
                  features.toSpec(Purpose.DESCRIBE),
                  Options.defaults().withinFreeMemory())
              .data()) {
        listColumns(data, terminal.out());
      }
      return 0;
    } else {
      describeData(file, inputs, terminal);
    }
    print(terminal.out());
    return 0;
  }

  private void describeData(String path, Inputs inputs, Terminal terminal) {
    Optional<Loaded> loaded;
    try (var _ = ProgressBar.start(terminal, "reading " + path)) {
      loaded =
          DataFiles.describe(
              path,
              inputs,
              features.toSpec(Purpose.DESCRIBE),
              Options.defaults().withinFreeMemory(),
              summary -> table = new TableView(summary, givenArguments(path)));
    }
    if (table != null) {
      facts.put("format", table.summary().format());
      facts.put("rows", table.summary().rows());
    }
    if (loaded.isPresent()) {
      try (var _ = loaded.get().data()) {
        describe(loaded.get(), terminal);
      }
    }
  }

  /** The file, and the flags that say how to read it. */
  private List<String> givenArguments(String path) {
    List<String> words = new ArrayList<>(List.of(path));
    for (OptionSpec option : spec.commandLine().getParseResult().matchedOptionsSet()) {
      if (!(option.userObject() instanceof Member field)
          || field.getDeclaringClass() == InfoCommand.class) {
        continue;
      }
      if (option.getValue() instanceof Boolean on) {
        words.add(on ? option.longestName() : option.longestName().replaceFirst("--", "--no-"));
      } else {
        option
            .originalStringValues()
            .forEach(value -> words.addAll(List.of(option.longestName(), value)));
      }
    }
    return words;
  }

  private void describe(Model model) {
    facts.put("loss", model.lossName());
    if (model.classes().length > 0) {
      facts.put(
          "classes",
          DoubleStream.of(model.classes())
              .mapToObj(label -> Figures.label(label, model.schema()))
              .toList());
    }
    facts.put("columns", model.columns());
    facts.put("used_columns", model.usedColumns().length);
    facts.put("index_base", model.schema().indexBase());
    if (json) {
      facts.put("training", model.training());
    } else {
      model.training().forEach((name, value) -> facts.put("training " + name, value));
    }
  }

  private void describe(Loaded loaded, Terminal terminal) {
    Dataset data = loaded.data();
    DataSummary summary = new DataSummary(data);
    facts.put("format", loaded.format());
    facts.put("rows", data.rows());
    facts.put("columns", data.columns());
    facts.put("nonzeros", data.nonzeros());
    facts.put("index_base", data.schema().indexBase());
    facts.put("density", summary.density());
    facts.put("longest_row", summary.longestRow());
    facts.put("empty_rows", summary.emptyRows());
    facts.put("empty_columns", summary.emptyColumns());
    facts.put("delta", summary.delta());
    if (!loaded.labelled()) {
      if (table == null) {
        terminal.note("lambda_max needs labels; give --labels");
      }
      return;
    }
    if (!summary.classes().isEmpty()) {
      facts.put("labels", summary.classes());
    }
    Loss chosen = loss == null ? summary.usualLoss() : loss;
    facts.put("loss", chosen.name());
    try {
      facts.put(
          "lambda_max",
          Sprox.lambdaMax(
              Problem.of(data, chosen).intercept(!noIntercept).standardize(standardize)));
    } catch (SproxException e) {
      terminal.note("there is no lambda_max: " + e.getMessage());
    }
  }

  private static void listColumns(Dataset data, Writer out) {
    DataSummary summary = new DataSummary(data);
    Schema schema = data.schema();
    Csv csv = new Csv(out);
    csv.record(List.of("column", "name", "nonzeros"));
    for (int column = 0; column < data.columns(); column++) {
      String name = schema.columnNames().isEmpty() ? "" : Csv.text(Figures.column(column, schema));
      csv.record(
          List.of(
              Integer.toString(column + schema.indexBase()),
              name,
              Integer.toString(summary.rowsWith(column))));
    }
  }

  private void print(Writer out) throws IOException {
    if (json) {
      facts.putAll(table == null ? Map.of() : table.toJson());
      Json.write(facts, out);
      return;
    }
    Map<String, String> text = new LinkedHashMap<>();
    facts.forEach(
        (name, value) ->
            text.put(name.equals("lambda_max") ? name : name.replace('_', ' '), toText(value)));
    if (table != null) {
      text.keySet().retainAll(List.of("format", "rows", "labels", "loss", "lambda_max"));
    }
    out.write(
        (file == null ? Table.wrappedPairs(text) : Table.pairs(text))
            + (table == null ? "" : table.toText()));
  }

  private static String toText(Object value) {
    return switch (value) {
      case Double number -> Figures.rounded(number, 6);
      case Number count -> Figures.count(count.longValue());
      case Map<?, ?> counts ->
          toText(
              counts.entrySet().stream()
                  .map(
                      entry ->
                          entry.getKey() + " (" + toText(requireNonNull(entry.getValue())) + ")")
                  .toList());
      case List<?> items ->
          items.stream().limit(CLASSES_SHOWN).map(String::valueOf).collect(Collectors.joining(", "))
              + (items.size() > CLASSES_SHOWN
                  ? " and " + (items.size() - CLASSES_SHOWN) + " more"
                  : "");
      default -> value.toString();
    };
  }
}
