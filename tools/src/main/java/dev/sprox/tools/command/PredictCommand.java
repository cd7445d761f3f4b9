package dev.sprox.tools.command;

import dev.sprox.Model;
import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.encode.RowSink;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.ScoringRows;
import dev.sprox.tools.output.Csv;
import dev.sprox.tools.output.NumpyWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Print a label or value for each row, as the rows arrive.",
    footer = {
      "  sprox predict churn.sprox new-customers.csv",
      "  sprox predict churn.sprox new.csv --keep-columns id --probabilities",
      "  tail -f requests.svm | sprox predict clicks.sprox -"
    })
final class PredictCommand implements Action {
  @Option(
      names = "--probabilities",
      description = "Print CSV: the prediction, then the probability of each class.")
  boolean probabilities;

  @Option(
      names = "--top",
      paramLabel = "K",
      description = "Print CSV: the K best labels, best first.")
  @Nullable Integer top;

  @Option(
      names = "--keep-columns",
      paramLabel = "COLUMN",
      split = ",",
      description = "Print CSV: these columns of the table, such as an ID, then the prediction.")
  List<String> kept = new ArrayList<>();

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description =
          "Write here, not to standard output. A name that ends in .npy gets a NumPy array.")
  @Nullable Path output;

  @Mixin ScoringFlags flags = new ScoringFlags();

  @Override
  public int run(Terminal terminal) throws IOException {
    JobFlags.requireOutput(output, flags.model, flags.data);
    Inputs inputs = terminal.inputs(flags.input);
    Scorer scorer = new Scorer(flags, inputs);
    Model model = scorer.model();
    ProblemFlags.refuse(
        probabilities && !model.hasProbabilities(),
        "--probabilities needs a logistic or multinomial model, and this one's loss is "
            + model.lossName());
    if (top != null) {
      scorer.requireRanks(top);
    }
    if (output != null && NumpyWriter.isMeant(output)) {
      writeArray(scorer, inputs, output);
      return 0;
    }
    terminal.write(
        output,
        out -> {
          ScoringRows.read(flags.data, inputs, model, false, kept, new Printer(scorer, out));
          scorer.requireAllOffsetsUsed();
        });
    return 0;
  }

  /** Each row's probabilities, or else its value or its best labels. */
  private void writeArray(Scorer scorer, Inputs inputs, Path file) {
    ProblemFlags.refuse(
        !kept.isEmpty()
            || (probabilities && top != null)
            || (!probabilities && !scorer.model().schema().labelNames().isEmpty()),
        "a .npy file holds one kind of numbers: --probabilities, or labels that are no words, and no --keep-columns");
    double[] classes = scorer.model().classes();
    int[] ranking = new int[top == null ? 1 : top];
    DoubleStream.Builder numbers = DoubleStream.builder();
    ScoringRows.read(
        flags.data,
        inputs,
        scorer.model(),
        false,
        kept,
        new RowSink() {
          @Override
          public void annotate(double offset, double event, double weight, List<String> cells) {
            scorer.offsetBy(offset);
          }

          @Override
          public void accept(double[] listed, int[] columns, double[] values, int count) {
            accept(Double.NaN, columns, values, count);
          }

          @Override
          public void accept(double label, int[] columns, double[] values, int count) {
            scorer.score(columns, values, count);
            if (probabilities) {
              DoubleStream.of(scorer.probabilities()).forEach(numbers);
            } else if (classes.length == 0) {
              numbers.add(scorer.predictedValue());
            } else {
              scorer.rank(ranking);
              IntStream.of(ranking).forEach(place -> numbers.add(classes[place]));
            }
          }
        });
    scorer.requireAllOffsetsUsed();
    NumpyWriter.write(
        file, scorer.rows(), probabilities ? classes.length : ranking.length, numbers.build());
  }

  private boolean printsCsv() {
    return probabilities || top != null || !kept.isEmpty();
  }

  private final class Printer implements RowSink {
    private final Scorer scorer;
    private final Writer out;
    private final List<String> labels;
    private final List<String> cells = new ArrayList<>();
    private final int[] ranking = new int[top == null ? 1 : top];
    private @Nullable Csv csv;

    Printer(Scorer scorer, Writer out) {
      this.scorer = scorer;
      this.out = out;
      Stream<String> names =
          DoubleStream.of(scorer.model().classes())
              .mapToObj(label -> Figures.label(label, scorer.model().schema()));
      labels = (printsCsv() ? names.map(Csv::text) : names).toList();
    }

    @Override
    public int[] keptFields(Headings headings, Source source) {
      return kept.stream()
          .mapToInt(name -> headings.field(name, "--keep-columns", source))
          .toArray();
    }

    @Override
    public void annotate(double offset, double event, double weight, List<String> keptCells) {
      scorer.offsetBy(offset);
      keptCells.forEach(cell -> cells.add(Csv.text(cell)));
    }

    @Override
    public void accept(double label, int[] columns, double[] values, int count) {
      scorer.score(columns, values, count);
      String prediction =
          labels.isEmpty()
              ? Figures.exact(scorer.predictedValue())
              : labels.get(scorer.predictedClass());
      if (printsCsv()) {
        printCsv(prediction);
        return;
      }
      try {
        out.append(prediction).append('\n');
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void accept(double[] listed, int[] columns, double[] values, int count) {
      accept(Double.NaN, columns, values, count);
    }

    private void printCsv(String prediction) {
      if (csv == null) {
        csv = new Csv(out);
        List<String> header = new ArrayList<>(kept.stream().map(Csv::text).toList());
        header.add("prediction");
        for (int rank = 2; rank <= ranking.length; rank++) {
          header.add("prediction_" + rank);
        }
        header.addAll(probabilities ? labels : List.of());
        csv.record(header);
      }
      cells.add(prediction);
      if (ranking.length > 1) {
        scorer.rank(ranking);
        IntStream.of(ranking).skip(1).mapToObj(labels::get).forEach(cells::add);
      }
      if (probabilities) {
        for (double probability : scorer.probabilities()) {
          cells.add(Figures.exact(probability));
        }
      }
      csv.record(cells);
      cells.clear();
    }

    @Override
    public void pause() {
      try {
        out.flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
