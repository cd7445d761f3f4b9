package dev.sprox.tables.encode;

import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Schema;
import dev.sprox.scoring.table.Encoding;
import dev.sprox.scoring.table.Input;
import dev.sprox.scoring.table.StoredEncoding;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Words;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Gathers a table's rows in a model's own encoding, which new categories extend. */
public final class ModelRows implements RowSink {
  private final RowSink store;
  private final DoubleStream.Builder offsets = DoubleStream.builder();
  private final DoubleStream.Builder events = DoubleStream.builder();
  private final DoubleStream.Builder weights = DoubleStream.builder();

  private ModelRows(RowSink store) {
    this.store = store;
  }

  public static Loaded read(
      Source source,
      TableScoring.Opener opener,
      Model model,
      FeatureSpec features,
      Options options) {
    try (Dataset.Builder builder = Dataset.builder(options)) {
      ModelRows rows = new ModelRows(RowSink.into(builder));
      RowSink sink =
          features.otherLabels == null
              ? rows
              : features.otherLabels.attach(
                  source, new LabelNames(model.schema().labelNames()), rows);
      Encoding encoding =
          TableScoring.read(source, opener, model, features, TableScoring.Use.LEARN, sink);
      sink.end();
      Schema schema = model.schema();
      if (ColumnMatch.encodingOf(schema).isPresent()) {
        schema =
            schema
                .columnNames(
                    encoding.hasHeader() || !encoding.isPlain()
                        ? encoding.columnNames()
                        : List.of())
                .metadata(StoredEncoding.write(encoding));
      }
      int added = encoding.columnNames().size() - model.columns();
      if (added > 0) {
        source.note(
            "columns that the model lacks: "
                + Words.some(
                    encoding.columnNames().subList(model.columns(), model.columns() + added)));
      }
      boolean shifted = encoding.inputs().stream().anyMatch(Input::isOffset);
      RowFacts facts =
          RowFacts.NONE.with(
              known(rows.weights),
              shifted ? rows.offsets.build().toArray() : null,
              known(rows.events));
      return new Loaded(
          builder.columns(encoding.columnNames().size()).schema(schema).build(),
          source.format().key(),
          true,
          facts,
          Map.of());
    }
  }

  private static double @Nullable [] known(DoubleStream.Builder column) {
    double[] values = column.build().toArray();
    return values.length == 0 || Double.isNaN(values[0]) ? null : values;
  }

  @Override
  public void annotate(double offset, double event, double weight, List<String> kept) {
    offsets.add(offset);
    events.add(event);
    weights.add(weight);
  }

  @Override
  public void accept(double label, int[] columns, double[] values, int count) {
    store.accept(label, columns, values, count);
  }
}
