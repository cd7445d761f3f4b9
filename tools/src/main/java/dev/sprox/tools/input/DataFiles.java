package dev.sprox.tools.input;

import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Schema;
import dev.sprox.SproxException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Loads a file of any supported format into a dataset. */
public final class DataFiles {
  /** Marks the schema of a NumPy matrix, whose columns count from 0 whatever later files do. */
  static final String NUMPY_KEY = "numpy";

  private DataFiles() {}

  public static Loaded load(
      String path, Inputs inputs, FeatureOptions features, Purpose purpose, Options options) {
    if (Example.isMeant(path)) {
      try (Dataset.Builder builder = Dataset.builder(options)) {
        Example.forEachRow(builder::add);
        return new Loaded(builder.schema(Schema.plain().indexBase(1)).build(), "generated", true);
      }
    }
    try (Source source = Source.open(path, inputs)) {
      return load(source, features, purpose, options);
    }
  }

  /** Loads a file that may lack labels. A table is summarised first, and need not load at all. */
  public static Optional<Loaded> describe(
      String path,
      Inputs inputs,
      FeatureOptions features,
      Options options,
      Consumer<TableSummary> summaries) {
    if (Example.isMeant(path)) {
      return Optional.of(load(path, inputs, features, Purpose.DESCRIBE, options));
    }
    try (Source source = Source.open(path, inputs)) {
      if (!source.format().isTable()) {
        return Optional.of(load(source, features, Purpose.DESCRIBE, options));
      }
      inputs.flags().requireFit(source);
      source.makeRepeatable();
      try (TableFile table = TableFile.open(source, Set.of())) {
        TableSummary summary = new TableSummary(table, features);
        summaries.accept(summary);
        try {
          return Optional.of(TableTraining.read(table, features, Purpose.DESCRIBE, options));
        } catch (SproxException e) {
          summary.addRefusal(e);
          return Optional.empty();
        }
      }
    }
  }

  private static Loaded load(
      Source source, FeatureOptions features, Purpose purpose, Options options) {
    Inputs inputs = source.inputs();
    inputs.flags().requireFit(source);
    if (features.namesColumns() && !source.format().isTable()) {
      throw new IllegalArgumentException(
          "the flags that name columns are for CSV and Parquet, but "
              + source.name()
              + " is "
              + source.format().description());
    }
    return switch (source.format()) {
      case LIBSVM ->
          new Loaded(readLibsvm(source, options, inputs.flags().indexBase()), "libsvm", true);
      case DATASET -> new Loaded(map(source, options), "dataset", true);
      case CSV, PARQUET -> {
        source.makeRepeatable();
        try (TableFile table = TableFile.open(source, Set.of())) {
          yield TableTraining.read(table, features, purpose, options);
        }
      }
      default -> readMatrix(source, options, purpose != Purpose.DESCRIBE);
    };
  }

  /** Gives LIBSVM rows in batches as they come, until they end or the sink returns false. */
  public static void stream(
      String path, Inputs inputs, @Nullable Model start, Predicate<Dataset> sink) {
    if (Example.isMeant(path)) {
      Example.forEachBatch(sink);
      return;
    }
    try (Source source = Source.openStreaming(path, inputs)) {
      inputs.flags().requireFit(source);
      if (source.format() != Format.LIBSVM) {
        throw source.notA("LIBSVM text, which --stream needs");
      }
      // Base 0 loses no column, whatever comes later.
      int base =
          start == null
              ? inputs.flags().indexBase().orElse(0)
              : ScoringRows.indexBase(source, start.schema());
      Dataset.readBatches(source.utf8(), source.name(), base, sink);
    }
  }

  /** Reads the rows of constraints or of a penalty matrix, numbered as the training file is. */
  public static Dataset loadRowsOver(Dataset data, String path, Inputs inputs, Options options) {
    try (Source source = Source.open(path, inputs);
        Dataset.Builder builder = Dataset.builder(options)) {
      if (source.format() != Format.LIBSVM && source.format() != Format.CSV) {
        throw source.notA("LIBSVM text");
      }
      int base = data.schema().indexBase();
      ScoringRows.readLibsvm(
          source,
          0,
          (label, columns, values, count) -> {
            for (int i = 0; i < count; i++) {
              if (columns[i] < base || columns[i] - base >= data.columns()) {
                throw source.error(
                    "column "
                        + columns[i]
                        + " is not in the training file, which has columns "
                        + base
                        + " to "
                        + (data.columns() - 1 + base));
              }
              columns[i] -= base;
            }
            builder.add(Double.isNaN(label) ? 0 : label, columns, values, count);
          });
      return builder.columns(data.columns()).build();
    }
  }

  private static Dataset readLibsvm(Source source, Options options, OptionalInt base) {
    if (source.inputs().flags().multiLabel) {
      return Dataset.readMultiLabel(source.utf8(), source.name(), options, base);
    }
    Path file = source.fileForEngine().orElse(null);
    if (base.isEmpty()) {
      return file != null
          ? Dataset.read(file, options)
          : Dataset.read(source.utf8(), source.name(), options);
    }
    return file != null
        ? Dataset.read(file, options, base.getAsInt())
        : Dataset.read(source.utf8(), source.name(), options, base.getAsInt());
  }

  static Dataset map(Source source, Options options) {
    return Dataset.read(
        source
            .fileForEngine()
            .orElseThrow(
                () ->
                    source.error("a dataset file is mapped, so it cannot be piped or compressed")),
        options);
  }

  /** A row without a label gets the label 0. */
  static RowSink into(Dataset.Builder builder) {
    return (label, columns, values, count) ->
        builder.add(Double.isNaN(label) ? 0 : label, columns, values, count);
  }

  private static Loaded readMatrix(Source source, Options options, boolean needsLabels) {
    String labelPath = source.inputs().flags().labelFile;
    LabelNames names = new LabelNames(false);
    try (Dataset.Builder builder = Dataset.builder(options)) {
      LabelFile labels =
          labelPath == null ? null : new LabelFile(source, labelPath, names, into(builder));
      SparseMatrix matrix = SparseMatrix.read(source);
      if (needsLabels && labels == null) {
        throw LabelFile.needed(source);
      }
      matrix.forEachRow(labels == null ? into(builder) : labels);
      if (labels != null) {
        labels.requireAllUsed();
      }
      Schema schema =
          source.format() == Format.MATRIX_MARKET
              ? Schema.plain().indexBase(1)
              : Schema.plain().metadata(Map.of(NUMPY_KEY, "true"));
      builder.columns(matrix.columns()).schema(names.sortInto(builder, schema));
      return new Loaded(builder.build(), source.format().key(), labels != null);
    }
  }
}
