package dev.sprox.tools.input;

import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Schema;
import dev.sprox.SproxException;
import dev.sprox.scoring.table.Input;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.encode.ColumnMatch;
import dev.sprox.tables.encode.FeatureSpec;
import dev.sprox.tables.encode.LabelNames;
import dev.sprox.tables.encode.Loaded;
import dev.sprox.tables.encode.ModelRows;
import dev.sprox.tables.encode.Purpose;
import dev.sprox.tables.encode.RowSink;
import dev.sprox.tables.encode.TableFiles;
import dev.sprox.tables.encode.TableSummary;
import dev.sprox.tables.encode.TableTraining;
import dev.sprox.tables.source.Format;
import dev.sprox.tables.source.Source;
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

  private DataFiles() {}

  public static Loaded load(String path, Inputs inputs, FeatureSpec features, Options options) {
    return load(path, inputs, features, null, options);
  }

  /** A table is encoded as the prior's own was, if it came from one. */
  public static Loaded load(
      String path, Inputs inputs, FeatureSpec features, @Nullable Model prior, Options options) {
    if (Example.isMeant(path)) {
      try (Dataset.Builder builder = Dataset.builder(options)) {
        Example.forEachRow(builder::add);
        return new Loaded(builder.schema(Schema.plain().indexBase(1)).build(), "generated", true);
      }
    }
    try (Source source = inputs.open(path)) {
      return load(source, inputs, features, prior, options);
    }
  }

  /** Loads a file that may lack labels. A table is summarised first, and need not load at all. */
  public static Optional<Loaded> describe(
      String path,
      Inputs inputs,
      FeatureSpec features,
      Options options,
      Consumer<TableSummary> summaries) {
    if (Example.isMeant(path)) {
      return Optional.of(load(path, inputs, features, options));
    }
    try (Source source = inputs.open(path)) {
      if (!source.format().isTable()) {
        return Optional.of(load(source, inputs, features, null, options));
      }
      inputs.flags().requireFit(source);
      source.makeRepeatable();
      try (TableFile table = TableFiles.open(source, Set.of())) {
        TableSummary summary = new TableSummary(table, inputs.complete(features, true));
        summaries.accept(summary);
        try {
          return Optional.of(TableTraining.read(table, inputs.complete(features, true), options));
        } catch (SproxException e) {
          summary.addRefusal(e);
          return Optional.empty();
        }
      }
    }
  }

  private static Loaded load(
      Source source, Inputs inputs, FeatureSpec features, @Nullable Model prior, Options options) {
    inputs.flags().requireFit(source);
    if (features.namesColumns() && !source.format().isTable()) {
      throw new IllegalArgumentException(
          "the flags that name columns are for CSV and Parquet, but "
              + source.name()
              + " is "
              + source.format().description());
    }
    return switch (source.format()) {
      case LIBSVM -> new Loaded(readLibsvm(source, options, inputs.flags()), "libsvm", true);
      case DATASET -> new Loaded(map(source, options), "dataset", true);
      case CSV, PARQUET -> readTable(source, inputs.complete(features, true), prior, options);
      default -> readMatrix(source, inputs, options, features.purpose != Purpose.DESCRIBE);
    };
  }

  private static Loaded readTable(
      Source source, FeatureSpec features, @Nullable Model prior, Options options) {
    if (prior != null
        && ColumnMatch.encodingOf(prior.schema())
            .filter(encoding -> encoding.find(Input.Role.LABEL) >= 0 || !encoding.isPlain())
            .isPresent()) {
      if (features.roles.containsKey(Input.Role.FOLD) || features.foldTimes != null) {
        throw new IllegalArgumentException(
            "with --prior a table's folds must come from a file; see --fold-groups");
      } else if (features.namesColumns() || !features.categories.isEmpty()) {
        source.note(
            "the columns become what they were for the prior, whatever the flags say of them");
      }
      return ModelRows.read(source, TableFiles::open, prior, features, options);
    }
    source.makeRepeatable();
    try (TableFile table = TableFiles.open(source, Set.of())) {
      return TableTraining.read(table, features, options);
    }
  }

  /** Gives LIBSVM rows in batches as they come, until they end or the sink returns false. */
  public static void stream(
      String path, Inputs inputs, @Nullable Model start, Predicate<Dataset> sink) {
    if (Example.isMeant(path)) {
      Example.forEachBatch(sink);
      return;
    }
    try (Source source = inputs.open(path, true)) {
      inputs.flags().requireFit(source);
      if (source.format() != Format.LIBSVM) {
        throw source.notA("LIBSVM text, which --stream needs");
      }
      // Base 0 loses no column, whatever comes later.
      int base =
          start == null
              ? inputs.flags().indexBase().orElse(0)
              : ScoringRows.indexBase(source, inputs, start.schema());
      Dataset.readBatches(source.utf8(), source.name(), base, sink);
    }
  }

  /** Reads the rows of constraints or of a penalty matrix, numbered as the training file is. */
  public static Dataset loadRowsOver(Dataset data, String path, Inputs inputs, Options options) {
    try (Source source = inputs.open(path);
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

  private static Dataset readLibsvm(Source source, Options options, InputOptions flags) {
    OptionalInt base = flags.indexBase();
    if (flags.multiLabel) {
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

  private static Loaded readMatrix(
      Source source, Inputs inputs, Options options, boolean needsLabels) {
    String labelPath = inputs.flags().labelFile;
    LabelNames names = new LabelNames(false);
    try (Dataset.Builder builder = Dataset.builder(options)) {
      LabelFile labels =
          labelPath == null
              ? null
              : new LabelFile(source, labelPath, inputs, names, RowSink.into(builder));
      SparseMatrix matrix = SparseMatrix.read(source);
      if (needsLabels && labels == null) {
        throw LabelFile.needed(source);
      }
      matrix.forEachRow(labels == null ? RowSink.into(builder) : labels);
      if (labels != null) {
        labels.end();
      }
      Schema schema =
          source.format() == Format.MATRIX_MARKET
              ? Schema.plain().indexBase(1)
              : Schema.plain().metadata(Map.of(ColumnMatch.NUMPY_KEY, "true"));
      builder.columns(matrix.columns()).schema(names.sortInto(builder, schema));
      return new Loaded(builder.build(), source.format().key(), labels != null);
    }
  }
}
