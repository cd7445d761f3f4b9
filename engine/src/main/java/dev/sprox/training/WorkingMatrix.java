package dev.sprox.training;

import dev.sprox.Phase;
import dev.sprox.data.Arrangement;
import dev.sprox.data.ColumnMap;
import dev.sprox.data.Loaded;
import dev.sprox.data.Renumbering;
import dev.sprox.data.Storage;
import dev.sprox.kernels.layout.Csr;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.platform.Machine;
import dev.sprox.selection.Methods;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The matrix that solvers see: the columns that hold an entry, commonest first, and those empty
 * ones whose weight the problem keeps from resting at zero. For most problems that is the dataset
 * as it was loaded, and nothing is copied.
 */
public record WorkingMatrix(Matrix matrix, ColumnMap columns) {
  static WorkingMatrix of(
      ProblemSpec problem, RunSpec options, Loaded.Lease lease, Workers workers, Workspace memory) {
    WorkingMatrix stored =
        new WorkingMatrix(lease.matrix(), problem.data.storage().columnMap())
            .widened(problem.columns());
    if (stored.columns.sources() == null && stored.matrix.dense()) {
      return stored;
    }
    // Constraints and RAPSA's blocks go by neighbouring columns.
    boolean inUsersOrder = problem.couplesWeights() || options.solver.equals(Methods.RAPSA);
    boolean tiesAll = problem.sum != null || problem.fused > 0;
    boolean arranges =
        lease.matrix() instanceof Csr rows
            && rows.counts() == null
            && !tiesAll
            && (Arrangement.mostlyEmpty(rows) || (!inUsersOrder && affordsCopy(rows, memory)));
    WorkingMatrix used =
        arranges
            ? arranged((Csr) lease.matrix(), workers, memory).widened(problem.columns())
            : stored;
    if (used.columns.sources() == null) {
      return used;
    }
    if (tiesAll) {
      return used.renumbered(
          ColumnMap.identity(problem.columns()), used.columns::source, workers, memory);
    }
    int[] empty = neededEmptyColumns(problem, used.columns, workers);
    if (!inUsersOrder) {
      return empty.length == 0 ? used : used.with(empty, memory);
    }
    int[] all =
        IntStream.concat(IntStream.of(used.columns.sorted()), IntStream.of(empty))
            .sorted()
            .toArray();
    return used.renumbered(
        new ColumnMap(problem.columns(), Ints.of(all)),
        j -> Arrays.binarySearch(all, used.columns.source(j)),
        workers,
        memory);
  }

  /**
   * Wrapped rows and older files are arranged for each call, unless they would crowd the memory.
   */
  private static boolean affordsCopy(Csr rows, Workspace memory) {
    long bytes = rows.bytes();
    return bytes < memory.remaining() / 4
        && (bytes < (64 << 20) || bytes < Machine.detect().memoryBytes() / 4);
  }

  private static WorkingMatrix arranged(Csr rows, Workers workers, Workspace memory) {
    Csr copy = rows.alike(rows.rows(), rows.columns(), rows.starts(), rows.nonzeros(), memory);
    Arrangement order;
    try (var _ = workers.enter(Phase.LAYOUT)) {
      order = Arrangement.of(rows, copy, workers);
    }
    return new WorkingMatrix(
        copy.withColumns(order.counts().length, Ints.of(order.counts())),
        new ColumnMap(rows.columns(), Ints.of(order.sources())));
  }

  /**
   * Those that a constraint names, that are not at rest, or whose new precision is not the common
   * one.
   */
  private static int[] neededEmptyColumns(ProblemSpec problem, ColumnMap used, Workers workers) {
    IntStream.Builder needed = IntStream.builder();
    for (int column = 0; problem.mayMoveEmptyColumns() && column < used.width(); column++) {
      workers.checkpointAt(column);
      if (!problem.restsAtZero(column)) {
        needed.add(column);
      }
    }
    IntStream.of(Priors.unsettledColumns(problem)).forEach(needed);
    double[] factors = problem.penaltyFactors;
    if (problem.precisions && factors != null) {
      IntStream.range(0, factors.length).filter(j -> factors[j] != 1).forEach(needed);
    }
    addColumns(problem.equalities, needed);
    addColumns(problem.generalizedMatrix, needed);
    int[] candidates = needed.build().toArray();
    if (candidates.length == 0) {
      return candidates;
    }
    // A bit for each column would cost more than the list where the width is vast.
    if (used.width() / Long.SIZE > candidates.length) {
      int[] known = used.sorted();
      return IntStream.of(candidates)
          .filter(j -> j < used.width() && Arrays.binarySearch(known, j) < 0)
          .sorted()
          .distinct()
          .toArray();
    }
    BitSet empty = new BitSet(used.width());
    IntStream.of(candidates).filter(j -> j < used.width()).forEach(empty::set);
    IntStream.range(0, used.size()).forEach(j -> empty.clear(used.source(j)));
    return empty.stream().toArray();
  }

  private static void addColumns(@Nullable Loaded constraints, IntConsumer sink) {
    if (constraints != null) {
      Storage rows = constraints.storage();
      try (var _ = rows.enter()) {
        for (long entry = 0; entry < rows.start(rows.rows()); entry++) {
          sink.accept(rows.column(entry));
        }
      }
    }
  }

  /** Among so many of the user's columns. */
  private WorkingMatrix widened(int width) {
    if (width == columns.width()) {
      return this;
    }
    Ints sources = columns.sources();
    return new WorkingMatrix(
        matrix, new ColumnMap(width, sources != null ? sources : Ints.of(columns.sorted())));
  }

  /** With these empty columns after the rest. */
  private WorkingMatrix with(int[] empty, Workspace memory) {
    int size = columns.size() + empty.length;
    Ints sources = memory.ints(size);
    Ints known = matrix.counts();
    Ints counts = known == null ? null : memory.ints(size);
    sources.copyFrom(Objects.requireNonNull(columns.sources()), 0, columns.size());
    sources.write(columns.size(), empty, 0, empty.length);
    if (known != null && counts != null) {
      counts.copyFrom(known, 0, columns.size());
    }
    return new WorkingMatrix(
        matrix.compressed(memory).withColumns(size, counts),
        new ColumnMap(columns.width(), sources));
  }

  private WorkingMatrix renumbered(
      ColumnMap map, IntUnaryOperator placeOf, Workers workers, Workspace memory) {
    int[] places = new int[columns.size()];
    Arrays.setAll(places, placeOf);
    return new WorkingMatrix(
        Renumbering.copy(matrix.compressed(memory), places, map.size(), workers, memory), map);
  }
}
