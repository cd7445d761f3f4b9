package dev.sprox.tools.input;

import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Schema;
import dev.sprox.tables.encode.ColumnMatch;
import dev.sprox.tables.encode.FeatureSpec;
import dev.sprox.tables.encode.LabelNames;
import dev.sprox.tables.encode.RowSink;
import dev.sprox.tables.encode.TableFiles;
import dev.sprox.tables.encode.TableScoring;
import dev.sprox.tables.source.Source;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;

/** Streams a file's rows in a model's own column numbers and labels. */
public final class ScoringRows {
  private ScoringRows() {}

  /** Only a table has columns to be {@code kept}. */
  public static void read(
      String path,
      Inputs inputs,
      Model model,
      boolean needsLabels,
      List<String> kept,
      RowSink sink) {
    if (Example.isMeant(path)) {
      requireNoneKept(kept, path);
      Example.forEachRow(sink);
      return;
    }
    try (Source source = inputs.open(path, true)) {
      inputs.flags().requireFit(source);
      if (!source.format().isTable()) {
        requireNoneKept(kept, source.name());
      }
      String labelPath = needsLabels ? inputs.flags().labelFile : null;
      LabelFile labels =
          labelPath == null
              ? null
              : new LabelFile(
                  source, labelPath, inputs, new LabelNames(model.schema().labelNames()), sink);
      RowSink rows = labels == null ? sink : labels;
      switch (source.format()) {
        case LIBSVM -> readLibsvm(source, indexBase(source, inputs, model.schema()), rows);
        case CSV, PARQUET ->
            TableScoring.read(
                source,
                TableFiles::open,
                model,
                inputs.complete(new FeatureSpec(), needsLabels),
                needsLabels ? TableScoring.Use.MEASURE : TableScoring.Use.PREDICT,
                rows);
        case DATASET -> readMapped(source, model, needsLabels, rows);
        default -> {
          if (needsLabels && labels == null) {
            throw LabelFile.needed(source);
          }
          requireNoNames(source, model.schema());
          SparseMatrix matrix = SparseMatrix.read(source);
          if (matrix.columns() != model.columns()) {
            source.note(
                "it has "
                    + matrix.columns()
                    + " columns and the model "
                    + model.columns()
                    + "; they match by position, which is right only if the last ones make the difference");
          }
          matrix.forEachRow(rows);
        }
      }
      rows.end();
    }
  }

  private static void requireNoneKept(List<String> kept, String name) {
    if (!kept.isEmpty()) {
      throw new IllegalArgumentException("--keep-columns needs a table, and " + name + " is none");
    }
  }

  static int indexBase(Source source, Inputs inputs, Schema schema) {
    OptionalInt stated = inputs.flags().indexBase();
    if (stated.isEmpty()) {
      requireNoNames(source, schema);
      if (schema.metadata().containsKey(ColumnMatch.NUMPY_KEY)) {
        throw source.error(
            "the model came from a NumPy matrix, so say with --index-base whether this file's columns count from 0 or 1");
      }
    }
    return stated.orElse(schema.indexBase());
  }

  private static void requireNoNames(Source source, Schema schema) {
    if (ColumnMatch.encodingOf(schema)
        .filter(encoding -> !encoding.terms().isEmpty())
        .isPresent()) {
      throw source.error(
          "the model has one-hot columns, which match by name, and "
              + source.format().description()
              + " has no names; give a table");
    }
  }

  /** Reads from base 0 and shifts here, so that a column 0 under base 1 is noticed. */
  static void readLibsvm(Source source, int base, RowSink sink) {
    boolean[] noted = {false};
    Dataset.readBatches(
        source.utf8(),
        source.name(),
        0,
        batch -> {
          boolean dropped = forEachRow(batch, column -> column - base, label -> label, sink);
          if (dropped && !noted[0]) {
            noted[0] = true;
            source.note(
                "column 0 is left out, because columns count from 1 here; if this file's count from 0, give --index-base 0");
          }
          sink.pause();
          return true;
        });
  }

  private static void readMapped(Source source, Model model, boolean needsLabels, RowSink sink) {
    try (Dataset data = DataFiles.map(source, Options.defaults())) {
      if (data.schema().columnNames().isEmpty()) {
        requireNoNames(source, model.schema());
      }
      Map<Double, String> words = data.schema().labelNames();
      LabelNames known = new LabelNames(model.schema().labelNames());
      DoubleUnaryOperator labels =
          !needsLabels || words.isEmpty()
              ? label -> label
              : label -> known.code(words.getOrDefault(label, ""), source, 0);
      forEachRow(data, ColumnMatch.between(data.schema(), model.schema()), labels, sink);
    }
  }

  /** Returns whether any entry was dropped, for having a negative column in the model. */
  private static boolean forEachRow(
      Dataset data, IntUnaryOperator columnOf, DoubleUnaryOperator labelOf, RowSink sink) {
    int[] columns = new int[64];
    double[] values = new double[64];
    boolean dropped = false;
    for (int row = 0; row < data.rows(); row++) {
      if (data.rowLength(row) > columns.length) {
        columns = new int[2 * data.rowLength(row)];
        values = new double[columns.length];
      }
      int length = data.copyRow(row, columns, values);
      int count = 0;
      for (int i = 0; i < length; i++) {
        columns[count] = columnOf.applyAsInt(columns[i]);
        values[count] = values[i];
        count += columns[count] < 0 ? 0 : 1;
      }
      dropped |= count < length;
      if (data.multiLabel() && data.labels(row).length > 1) {
        sink.accept(
            DoubleStream.of(data.labels(row)).map(labelOf).toArray(), columns, values, count);
      } else {
        sink.accept(labelOf.applyAsDouble(data.label(row)), columns, values, count);
      }
    }
    return dropped;
  }
}
