package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.SproxException;
import dev.sprox.scoring.table.Encoding;
import dev.sprox.tables.encode.ColumnMatch;
import dev.sprox.tables.encode.RowFacts;
import dev.sprox.tables.search.Labels;
import dev.sprox.tables.text.Words;
import dev.sprox.tools.input.DataFiles;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.SideFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Joins the problem flags with the data and the files that they name. Close it after solving. */
final class ProblemFiles implements AutoCloseable {
  private final ProblemFlags flags;
  private final Dataset data;
  private RowFacts facts;
  private final Inputs inputs;
  private final List<Dataset> matrices = new ArrayList<>();

  ProblemFiles(ProblemFlags flags, Dataset data, RowFacts facts, Inputs inputs) {
    this.facts = facts;
    this.flags = flags;
    this.data = data;
    this.inputs = inputs;
  }

  Problem toProblem(@Nullable Model prior) {
    Labels.requireSuited(data, flags.loss);
    Problem problem =
        Problem.of(data, flags.toLoss())
            .intercept(!flags.noIntercept)
            .standardize(flags.standardize)
            .precisions(flags.precisions);
    if (prior != null) {
      problem =
          problem
              .prior(prior)
              .priorWeight(Objects.requireNonNullElse(flags.priorWeight, 1.0))
              .holdIntercept(flags.holdIntercept);
    }
    problem = flags.oneVsRest ? problem.oneVsRest() : problem;
    double[] events = perRow("--events", flags.events, SideFile.Range.EVENT, facts.events());
    facts =
        facts.with(
            perRow("--row-weights", flags.rowWeights, SideFile.Range.NOT_NEGATIVE, facts.weights()),
            perRow("--offsets", flags.offsets, SideFile.Range.FINITE, facts.offsets()),
            events);
    return constrain(weigh(penalise(facts.addTo(problem))));
  }

  /** After {@link #toProblem}: those of the table's columns, and those of the files. */
  RowFacts facts() {
    return facts;
  }

  private Problem penalise(Problem plain) {
    Problem problem = plain.l1(flags.l1 == null ? 0 : flags.l1).l2(flags.l2 == null ? 0 : flags.l2);
    if (flags.groupL1 != null) {
      problem = problem.groupL1(flags.groupL1, groups());
    }
    if (flags.fused != null) {
      problem = problem.fused(flags.fused);
    }
    if (flags.generalizedL1 != null && flags.penaltyMatrix != null) {
      problem = problem.generalizedL1(flags.generalizedL1, matrix(flags.penaltyMatrix));
    }
    if (flags.penaltyFactors != null) {
      problem =
          problem.penaltyFactors(
              perColumn(
                  flags.penaltyFactors,
                  byColumn(flags.penaltyFactors, 1, _ -> "1").numbers(SideFile.Range.FACTOR)));
    }
    return problem;
  }

  private int[] groups() {
    if (flags.groups == null) {
      return ColumnMatch.groupsByField(data.schema())
          .orElseThrow(() -> new IllegalArgumentException("--group-l1 needs --groups FILE"));
    }
    int[] groups = byColumn(flags.groups, 1, column -> "column " + column).groups();
    requireColumns(flags.groups, groups.length);
    return Arrays.copyOf(groups, data.columns());
  }

  private SideFile byColumn(String path, int values, IntFunction<String> usual) {
    List<String> names = data.schema().columnNames();
    SideFile file = SideFile.readByColumn(path, inputs, names, values, usual);
    if (!file.namesColumns()
        && ColumnMatch.encodingOf(data.schema()).filter(Encoding::isLoose).isPresent()) {
      inputs
          .notes()
          .accept(
              path
                  + " goes by position, over the columns "
                  + Words.some(names)
                  + "; a line may also start with its column's name");
    }
    return file;
  }

  private Problem weigh(Problem unweighted) {
    Problem problem = unweighted;
    double[] rowWeights = facts.weights();
    if (rowWeights != null && DoubleStream.of(rowWeights).allMatch(weight -> weight == 0)) {
      throw new SproxException(
          (flags.rowWeights == null ? "--weight-column" : flags.rowWeights)
              + ": every weight is 0");
    }
    if (flags.classWeights == null && flags.cost == null) {
      return problem;
    }
    IntToDoubleFunction rowWeight = row -> rowWeights == null ? 1 : rowWeights[row];
    Map<Double, Double> classWeights =
        flags.classWeights == null
            ? Map.of()
            : ClassWeights.parse(flags.classWeights, data, rowWeight);
    problem = classWeights.isEmpty() ? problem : problem.classWeights(classWeights);
    if (flags.cost == null) {
      return problem;
    }
    // LIBLINEAR minimises penalty + C * (weighted sum of losses), and does not halve the squared
    // loss.
    double total =
        IntStream.range(0, data.rows())
            .mapToDouble(
                row ->
                    rowWeight.applyAsDouble(row)
                        * classWeights.getOrDefault(data.label(row) + 0.0, 1.0))
            .sum();
    double strength =
        1 / (flags.cost * total * (flags.loss.name().equals(Loss.squared().name()) ? 2 : 1));
    return flags.costNorm == ProblemFlags.Norm.L1 ? problem.l1(strength) : problem.l2(strength);
  }

  private Problem constrain(Problem free) {
    Problem problem = free;
    if (flags.bounds != null) {
      double[][] bounds = byColumn(flags.bounds, 2, _ -> "-inf inf").bounds();
      requireColumns(flags.bounds, bounds[0].length);
      problem =
          problem.bounds(
              DoubleStream.of(bounds[0])
                  .limit(data.columns())
                  .map(bound -> Math.max(bound, flags.lower))
                  .toArray(),
              DoubleStream.of(bounds[1])
                  .limit(data.columns())
                  .map(bound -> Math.min(bound, flags.upper))
                  .toArray());
    } else if (Double.isFinite(flags.lower) || Double.isFinite(flags.upper)) {
      problem = problem.bounds(flags.lower, flags.upper);
    }
    problem = flags.sum == null ? problem : problem.sum(flags.sum);
    return flags.equalities == null ? problem : problem.equalities(matrix(flags.equalities));
  }

  private Dataset matrix(String path) {
    matrices.add(DataFiles.loadRowsOver(data, path, inputs, Options.defaults().withinFreeMemory()));
    return matrices.getLast();
  }

  /** From the flag's file or from a column of the table, if either is given. */
  private double @Nullable [] perRow(
      String flag, @Nullable String path, SideFile.Range range, double @Nullable [] column) {
    if (path == null) {
      return column;
    }
    ProblemFlags.refuse(column != null, "give " + flag + " or a column for them, not both");
    double[] numbers = SideFile.read(path, inputs).numbers(range);
    if (numbers.length != data.rows()) {
      throw new SproxException(
          path + " has " + numbers.length + " numbers, but the data has " + data.rows() + " rows");
    }
    return numbers;
  }

  private double[] perColumn(String path, double[] numbers) {
    requireColumns(path, numbers.length);
    return Arrays.copyOf(numbers, data.columns());
  }

  /** A sparse file cannot show that its last columns are empty, so more entries may be right. */
  private void requireColumns(String path, int entries) {
    if (entries != data.columns()) {
      int base = data.schema().indexBase();
      String counts =
          path
              + " has "
              + entries
              + " entries, but the data has "
              + data.columns()
              + " columns, "
              + base
              + " to "
              + (data.columns() - 1 + base);
      if (entries < data.columns() || !data.schema().columnNames().isEmpty()) {
        throw new SproxException(
            counts
                + (data.schema().columnNames().isEmpty()
                    ? ""
                    : ": " + Words.some(data.schema().columnNames()))
                + "; 'sprox info DATA --columns' lists them");
      }
      inputs
          .notes()
          .accept(
              counts
                  + "; the last entries are not used"
                  + (base == 1 && !inputs.flags().statesIndexBase()
                      ? ". If its columns count from 0, and column 0 is empty, each entry meets the wrong column: give --index-base 0"
                      : ""));
    }
  }

  @Override
  public void close() {
    matrices.forEach(Dataset::close);
  }
}
