package dev.sprox.parallel;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.memory.Doubles;
import java.util.Arrays;

/**
 * An array over the columns that the workers of a stochastic sweep all read and change, each
 * through its {@link WorkerCopy}. They merge as an {@link Exchange} says, in a fixed order, so a
 * run repeats.
 */
public final class Rounds {
  /** How many numbers a worker may report with its changes. */
  private static final int REPORTS = 4;

  /** Doubles between two workers' reports. */
  private static final int SLOT = 16;

  /** How a solver takes the workers' changes. */
  public interface Merge {
    /** Writes what the others must know of one worker's change to the head: up to four numbers. */
    void report(int part, Doubles change, double[] reports, int at);

    /** Moves a range of the head's elements, given the sums of the changes and of the reports. */
    void apply(int part, Doubles change, double[] totals, int from, int to);

    /** The factor on changes to the tail. */
    double tailShare();
  }

  private final Doubles shared;
  private final int width;
  private final Exchange exchange;
  private final Workers workers;
  private final SharedSum changes;
  private final WorkerCopy[] copies;
  private final double[] reports;
  private final double[][] totals;

  /**
   * A column has {@code width} elements, a power of two up to 8. A tile has up to {@code
   * tileEntries}.
   */
  public Rounds(
      Doubles shared,
      int width,
      int tileEntries,
      Exchange exchange,
      Workers workers,
      Workspace memory) {
    int room = exchange.head() < shared.length() / width ? tileEntries : 0;
    this.shared = shared;
    this.width = width;
    this.exchange = exchange;
    this.workers = workers;
    this.changes =
        new SharedSum(
            exchange.head() * width,
            room * width,
            (int) shared.length(),
            1,
            exchange.parts(),
            workers,
            memory);
    this.copies = new WorkerCopy[exchange.parts()];
    this.reports = new double[SLOT * (exchange.parts() + 1)];
    this.totals = new double[exchange.parts()][];
    workers.runOn(
        exchange.parts(),
        part -> {
          copies[part] = new WorkerCopy(shared, width, changes.part(part), exchange.head(), room);
          totals[part] = new double[SLOT];
        });
  }

  public WorkerCopy copy(int part) {
    return copies[part];
  }

  /** Brings a worker's copy up to date for a sweep. */
  public void begin(int part) {
    copies[part].refresh(exchange.head());
  }

  /**
   * All workers call it after each of a sweep's rounds, from 1. Returns the sums of the reports.
   */
  public double[] end(int part, int round, int rounds, Merge merge) {
    int parts = exchange.parts();
    int columns = round == rounds ? exchange.head() : exchange.due(round);
    try (var _ = workers.merge(part, (long) Double.BYTES * columns * width * parts)) {
      return merge(part, columns, merge);
    }
  }

  private double[] merge(int part, int columns, Merge merge) {
    int parts = exchange.parts();
    int length = columns * width;
    Doubles own = copies[part].values;
    DenseKernels.combine(1, own, -1, shared, own, 0, length);
    merge.report(part, own, reports, SLOT * (part + 1));
    workers.barrier(part, parts);
    double[] sums = totals[part];
    Arrays.fill(sums, 0, REPORTS, 0);
    for (int other = 1; other <= parts; other++) {
      for (int k = 0; k < REPORTS; k++) {
        sums[k] += reports[SLOT * other + k];
      }
    }
    changes.deliver(part, merge.tailShare(), shared);
    merge.apply(
        part,
        changes.gather(part, length),
        sums,
        Workers.share(length, part, parts),
        Workers.share(length, part + 1, parts));
    workers.barrier(part, parts);
    copies[part].refresh(columns);
    return sums;
  }
}
