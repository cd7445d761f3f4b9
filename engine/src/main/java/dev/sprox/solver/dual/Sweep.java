package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Matrix;
import dev.sprox.linalg.RowOrder;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.util.SplittableRandom;

/** One visit to each awake row, in a random order, shared between workers in rounds. */
final class Sweep {
  /** Runs that are fetched together, so that their cache misses overlap, and visited in turn. */
  private static final int STREAMS = 6;

  private static final long ENTRIES_PER_CHECK = 100_000;

  private final Objective objective;
  private final ScalarLoss loss;
  private final Workers workers;
  private final SplittableRandom random;
  private final Doubles duals;
  private final Shrinking awake;
  private final LocalCopies copies;

  Sweep(
      Objective objective,
      Doubles duals,
      Shrinking awake,
      long seed,
      Workers workers,
      Workspace workspace) {
    this.objective = objective;
    this.loss = objective.scalarLoss();
    this.workers = workers;
    this.random = new SplittableRandom(seed);
    this.duals = duals;
    this.awake = awake;
    this.copies = new LocalCopies(workers, workspace.child());
  }

  /** Sweeps with the intercept at {@code intercept} − gain·(the change in Σ u). */
  SweepSums run(Swept columns, double intercept, double gain) {
    Matrix matrix = columns.matrix();
    Sharing sharing = columns.sharing((double) awake.count() / matrix.rows());
    int parts = sharing.parts();
    double magnification = columns.magnifications() == null ? parts : 1;
    int length = awake.all() ? RowOrder.of(matrix, false).runLength() : 1;
    RowOrder order = new RowOrder(awake.count(), length > 1 ? 2 * length : 1, false);
    long key = random.nextLong();
    long pieces = (long) parts * sharing.rounds();
    SweepSums[] tallies = new SweepSums[parts];
    SweepSums total = new SweepSums();
    for (int round = 0; round < sharing.rounds(); round++) {
      long first = (long) round * parts;
      double now = intercept - gain * total.moved;
      copies.deal(columns.z(), parts, columns.magnifications());
      workers.runOn(
          parts,
          part -> {
            Walk walk = new Walk(columns, copies.of(part), magnification, now, gain * parts);
            long piece = first + part;
            walk.along(
                order, key, order.runs() * piece / pieces, order.runs() * (piece + 1) / pieces);
            tallies[part] = walk.tally;
          });
      copies.merge(columns.z(), parts, columns.magnifications());
      for (SweepSums tally : tallies) {
        total.add(tally);
      }
    }
    return total;
  }

  /** One worker's part of a round. Made on that worker, so that its fields share no cache line. */
  private final class Walk {
    final SweepSums tally = new SweepSums();
    private final Matrix matrix;
    private final Swept.Reader reader;
    private final Doubles z;
    private final RowStep step;
    private final double magnification;
    private final double intercept;
    private final double gain;

    @SuppressWarnings("UnusedVariable") // It keeps the prefetching loads alive.
    private double touched;

    Walk(Swept columns, Doubles z, double magnification, double intercept, double gain) {
      this.matrix = columns.matrix();
      this.reader = columns.reader();
      this.z = z;
      this.step = new RowStep(loss, magnification, tally);
      this.magnification = magnification;
      this.intercept = intercept;
      this.gain = gain;
    }

    void along(RowOrder order, long key, long from, long to) {
      long checked = 0;
      int[] firsts = new int[STREAMS];
      for (long position = from; position < to; position += STREAMS) {
        int streams = (int) Math.min(STREAMS, to - position);
        for (int stream = 0; stream < streams; stream++) {
          firsts[stream] = order.firstRow(key, (int) position + stream);
        }
        prefetch(firsts, streams);
        for (int offset = 0; offset < order.runLength(); offset++) {
          for (int stream = 0; stream < streams; stream++) {
            if (offset < order.rows() - firsts[stream]) {
              visit(firsts[stream] + offset);
            }
          }
        }
        if (tally.entries - checked > ENTRIES_PER_CHECK) {
          workers.checkpoint();
          checked = tally.entries;
        }
      }
    }

    /** Two loops, because the entries' addresses wait on the rows' starts. */
    private void prefetch(int[] places, int count) {
      for (int k = 0; k < count; k++) {
        int row = awake.row(places[k]);
        touched += duals.get(row) + objective.labels().get(row) + objective.rowWeights().get(row);
        touched += (double) matrix.start(row);
      }
      for (int k = 0; k < count; k++) {
        touched += matrix.touch(awake.row(places[k]));
      }
    }

    private void visit(int place) {
      int row = awake.row(place);
      double weight = objective.rowWeights().get(row);
      tally.entries += 1 + matrix.start(row + 1) - matrix.start(row);
      if (weight == 0) {
        return;
      }
      double label = objective.labels().get(row);
      double dual = duals.get(row);
      double old = loss.clampSlope(label, dual / weight);
      double margin =
          reader.margin(row, z) + objective.offset(row) + intercept - gain * tally.moved;
      double next =
          step.next(
              label, weight, old, margin, weight * (reader.stiffness() + gain / magnification));
      if (next == old) {
        awake.rest(place, Math.abs(margin - label));
      } else {
        double change = weight * next - dual;
        duals.set(row, weight * next);
        tally.moved += change;
        matrix.axpy(row, -magnification * change, z);
      }
    }
  }
}
