package dev.sprox.solver.approx;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.parallel.Workers;
import dev.sprox.solver.Run;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Lock-free steps. Workers claim batches from a shuffled order of the blocks, so each block has one
 * writer in a sweep, and between batches they replay whatever moves the others have published,
 * unless they share the residuals. A step misses at most a batch from each other worker, and the
 * step sizes take that number as τ.
 */
final class AsynchronousSweep implements CoordinateSweep {
  /** The most steps between two meetings of the workers, which bounds the logs. */
  static final int LAP = 1 << 16;

  private static final int SLOT = 32; // Ints between two counters.

  /** Entries worth a claim and an exchange of logs, which cost a few cache misses each. */
  private static final int BATCH_ENTRIES = 4096;

  /** Many blocks are shuffled in runs of neighbours, whose lines are neighbours in memory too. */
  private static final int RUN = 8;

  private final Workers workers;
  private final Replica[] replicas;
  private final ActiveCoordinates set;
  private final StepSizes sizes;
  private final SplittableRandom random;
  private final Ints runs;

  /** Each worker's published moves, and then the steps claimed. */
  private final AtomicIntegerArray counters;

  private int runLength = 1;
  private int batch = 1;
  private long steps;

  AsynchronousSweep(Run run, Replica[] replicas, ActiveCoordinates set, StepSizes sizes) {
    this.workers = run.workers();
    this.replicas = replicas;
    this.set = set;
    this.sizes = sizes;
    this.random = new SplittableRandom(run.seed());
    this.runs = run.workspace().ints(set.capacity());
    this.counters = new AtomicIntegerArray(SLOT * (replicas.length + 2));
  }

  @Override
  public void restart() {
    int n = set.size();
    int others = replicas.length - 1;
    // Larger batches would shorten the steps by more than a tenth.
    double harmless = others == 0 ? n : 0.1 * n / (others * Math.max(1, set.meanOverlap()));
    batch =
        Math.clamp((long) Math.min(harmless, BATCH_ENTRIES * (double) n / set.entries()), 1, 1024);
    sizes.sample(1 + others * batch, n);
    runLength = n >= 1024 * RUN ? RUN : 1;
    for (int run = 0; run < Math.ceilDiv(n, runLength); run++) {
      runs.set(run, run);
    }
    steps = 0;
  }

  @Override
  public double accelerated(Doubles z, Doubles u) {
    steps += sweep(true, z, u);
    return Momentum.after(steps - 1, set.size()).scale();
  }

  @Override
  public void plain(Doubles z) {
    sweep(false, z, z);
  }

  @Override
  public void finish(Doubles z) {
    plain(z);
  }

  private int sweep(boolean accelerated, Doubles z, Doubles u) {
    int count = Math.ceilDiv(set.size(), runLength);
    for (int run = count - 1; run > 0; run--) {
      int other = random.nextInt(run + 1);
      int held = runs.get(other);
      runs.set(other, runs.get(run));
      runs.set(run, held);
    }
    int length = count * runLength;
    for (int start = 0; start < length; start += LAP) {
      for (int worker = 0; worker < replicas.length; worker++) {
        counters.set(published(worker), 0);
      }
      counters.set(claimed(), start);
      int end = Math.min(length, start + LAP);
      workers.run(worker -> lap(worker, end, accelerated, z, u));
    }
    return length;
  }

  private void lap(int worker, int end, boolean accelerated, Doubles z, Doubles u) {
    int[] seen = new int[replicas.length];
    for (int from = claim(); from < end; from = claim()) {
      workers.checkpoint();
      catchUp(worker, seen);
      for (int place = from; place < Math.min(end, from + batch); place++) {
        int index = runs.get(place / runLength) * runLength + place % runLength;
        if (index < set.size()) {
          Momentum momentum =
              accelerated ? Momentum.after(steps + place, set.size()) : Momentum.NONE;
          step(worker, set.block(index), momentum, z, u, seen);
        }
      }
      counters.setRelease(published(worker), seen[worker]);
    }
    try (var _ = workers.merge(worker, 0)) {
      workers.barrier(worker, workers.size());
      catchUp(worker, seen);
    }
  }

  private void step(int worker, int block, Momentum momentum, Doubles z, Doubles u, int[] seen) {
    Replica replica = replicas[worker];
    int before = seen[worker];
    seen[worker] = replica.step(block, momentum, z, u, before);
    replica.replay(replica, before, seen[worker]);
    seen[worker] = replica.shared() ? 0 : seen[worker];
  }

  private void catchUp(int worker, int[] seen) {
    for (int other = 0; other < replicas.length && !replicas[worker].shared(); other++) {
      if (other != worker) {
        int moves = counters.getAcquire(published(other));
        replicas[worker].replay(replicas[other], seen[other], moves);
        seen[other] = moves;
      }
    }
  }

  private int claim() {
    return counters.getAndAdd(claimed(), batch);
  }

  private static int published(int worker) {
    return SLOT * (worker + 1);
  }

  private int claimed() {
    return published(replicas.length);
  }
}
