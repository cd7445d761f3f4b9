package dev.sprox.training;

import dev.sprox.SproxException;
import dev.sprox.data.ColumnMap;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.model.Prior;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.CustomPenalty;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.GroupPenalty;
import dev.sprox.penalty.Penalty;
import dev.sprox.penalty.PerWeight;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Turns a problem's terms into one penalty over its weights.
 *
 * @param prior in the problem's classes
 * @param totalWeight of the rows, which the prior's term is divided by
 * @param spreads each column's standard deviation, if the problem is standardised
 */
record Penalties(
    ProblemSpec problem,
    ColumnMap columns,
    int outputs,
    @Nullable Prior prior,
    double totalWeight,
    @Nullable Doubles spreads,
    Workers workers,
    Workspace workspace) {

  Penalty create() {
    ElasticNet net = elasticNet();
    boolean coupled = problem.couplesWeights();
    if (problem.custom != null) {
      if (!net.vanishes()
          || problem.groupL1 > 0
          || coupled
          || problem.standardize
          || problem.penaltyFactors != null) {
        throw new IllegalArgumentException(
            "a custom penalty takes the place of the built-in penalties, their factors, the constraints and a prior");
      }
      return new CustomPenalty(
          problem.custom, net.blocks(), index -> columns.source(index / outputs));
    }
    if (coupled) {
      return new Couplings(problem, columns).create(net, outputs, workers::checkpoint, workspace);
    }
    return problem.groups != null && problem.groupL1 > 0 ? groups(net, problem.groups) : net;
  }

  private ElasticNet elasticNet() {
    ElasticNet net = withoutPrior();
    if (prior == null) {
      return net;
    }
    Doubles centres = workspace.doubles(net.blocks());
    Doubles precisions = workspace.doubles(net.blocks());
    Doubles ridges = workspace.doubles(net.blocks());
    PerWeight factors = net.l2().withCommon(1);
    double unheld =
        workers.sum(
            columns.size(),
            (_, from, to) -> {
              int[] sources = new int[to - from];
              Arrays.setAll(sources, j -> columns.source(from + j));
              double[] centre = new double[sources.length * outputs];
              double[] precision = new double[centre.length];
              prior.weights().gather(sources, sources.length, centre);
              prior.precisions().gather(sources, sources.length, precision);
              int count = 0;
              for (int k = 0, index = from * outputs; k < centre.length; k++, index++) {
                if (precision[k] == 0) {
                  centre[k] = 0;
                  ridges.set(index, factors.get(index));
                  count += net.l2().get(index) > 0 ? 0 : 1;
                }
              }
              centres.write((long) from * outputs, centre, 0, centre.length);
              precisions.write((long) from * outputs, precision, 0, centre.length);
              return count;
            });
    PerWeight l2 =
        new PerWeight(
            problem.l2,
            ridges,
            new PerWeight.Added(problem.priorWeight / totalWeight, precisions, unheld == 0));
    return new ElasticNet(
        net.blocks(), net.l1(), l2, net.lower(), net.upper(), new PerWeight(1, centres));
  }

  private ElasticNet withoutPrior() {
    boolean varies = problem.penaltyFactors != null || spreads != null;
    return new ElasticNet(
        columns.size() * outputs,
        new PerWeight(problem.l1, varies ? perWeight(j -> factor(j) * spread(j)) : null),
        new PerWeight(
            problem.l2, varies ? perWeight(j -> factor(j) * spread(j) * spread(j)) : null),
        bound(problem.lower, problem.lowers),
        bound(problem.upper, problem.uppers));
  }

  private double factor(int column) {
    double[] factors = problem.penaltyFactors;
    return factors == null ? 1 : factors[columns.source(column)];
  }

  /** A constant column has no spread to divide by, and keeps its own units. */
  private double spread(int column) {
    return spreads == null || spreads.get(column) == 0 ? 1 : spreads.get(column);
  }

  private PerWeight bound(double common, double @Nullable [] each) {
    if (each == null || each.length == 0) {
      return PerWeight.all(common);
    }
    return Arrays.stream(each).allMatch(value -> value == each[0])
        ? PerWeight.all(each[0])
        : new PerWeight(1, perWeight(j -> each[columns.source(j)]));
  }

  private Doubles perWeight(IntToDoubleFunction ofColumn) {
    Doubles values = workspace.doubles((long) columns.size() * outputs);
    for (int index = 0; index < values.length(); index++) {
      workers.checkpointAt(index);
      values.set(index, ofColumn.applyAsDouble(index / outputs));
    }
    return values;
  }

  private GroupPenalty groups(ElasticNet net, int[] names) {
    if (spreads != null) {
      throw new IllegalArgumentException(
          "standardize does not combine with group-l1; scale the columns in the data instead");
    }
    Map<Integer, Integer> numbers = new HashMap<>();
    Ints groupOf = workspace.ints(net.blocks());
    for (int index = 0; index < net.blocks(); index++) {
      workers.checkpointAt(index);
      groupOf.set(
          index,
          numbers.computeIfAbsent(names[columns.source(index / outputs)], _ -> numbers.size()));
    }
    int count = numbers.size();
    // A counting sort: slot g + 1 walks from the start of group g to its end.
    Ints starts = workspace.ints(count + 2L);
    for (int index = 0; index < net.blocks(); index++) {
      starts.set(groupOf.get(index) + 2L, starts.get(groupOf.get(index) + 2L) + 1);
    }
    for (int group = 2; group <= count; group++) {
      starts.set(group, starts.get(group) + starts.get(group - 1));
    }
    Ints members = workspace.ints(net.blocks());
    for (int index = 0; index < net.blocks(); index++) {
      workers.checkpointAt(index);
      int place = starts.get(groupOf.get(index) + 1L);
      members.set(place, index);
      starts.set(groupOf.get(index) + 1L, place + 1);
    }
    PerWeight strength = new PerWeight(problem.groupL1, groupFactors(count, starts, members));
    return new GroupPenalty(net, strength, count, starts, members, groupOf);
  }

  private @Nullable Doubles groupFactors(int count, Ints starts, Ints members) {
    if (problem.penaltyFactors == null) {
      return null;
    }
    Doubles factors = workspace.doubles(count);
    for (int group = 0; group < count; group++) {
      int first = members.get(starts.get(group)) / outputs;
      factors.set(group, factor(first));
      for (int k = starts.get(group); k < starts.get(group + 1); k++) {
        int column = members.get(k) / outputs;
        if (factor(column) != factor(first)) {
          throw new SproxException(
              problem.data.describeColumn(Math.min(columns.source(first), columns.source(column)))
                  + " and "
                  + problem.data.describeColumn(
                      Math.max(columns.source(first), columns.source(column)))
                  + " share a group, so they need the same penalty factor");
        }
      }
    }
    return factors;
  }
}
