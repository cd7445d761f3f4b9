package dev.sprox.parallel;

import dev.sprox.Phase;
import dev.sprox.Status;
import dev.sprox.kernels.arithmetic.Changeover;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.platform.Affinity;
import java.util.Arrays;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The one thread pool, and the one place where work notices a deadline or a cancellation. Shares
 * are fixed rather than stolen, so sums repeat and a worker returns to the pages it first touched.
 * Only the thread that made the pool may start a pass, and passes do not nest.
 */
public final class Workers implements AutoCloseable {
  /** Elements in a piece of a dense pass: several arrays of this length stay in cache. */
  private static final int PIECE = 4096;

  /** Rows plus entries in a piece of a sparse pass. Less than this is not worth a second core. */
  private static final long SPARSE_PIECE = 1 << 15;

  /** Nothing preempts a virtual thread, so it gives up its carrier this often, for about 50 µs. */
  private static final long TIME_SLICE_NANOS = 2_000_000;

  private static final int SLOT = 16; // Doubles between two workers' results.

  /** Work on elements or rows from (inclusive) to (exclusive). */
  public interface Range {
    void run(int worker, int from, int to);
  }

  /** Work on a range that yields a number. */
  public interface RangeValue {
    double of(int worker, int from, int to);
  }

  /** Work on a range that adds to several sums. */
  public interface RangeSums {
    void add(int from, int to, double[] sums);
  }

  /** A stretch of one phase, which goes back to the phase before when it is closed. */
  public interface Stretch extends AutoCloseable {
    @Override
    void close();
  }

  private final int size;
  private final PhaseClock clock;
  private final ThreadPool pool;
  private final NodePlacement nodes;
  private final @Nullable Affinity callerPin;
  private final Thread caller = Thread.currentThread();
  private final long began = System.nanoTime();
  private final long timeLimit;
  private final BooleanSupplier cancelled;
  private final double[] results;

  /** The time spent in passes, by how many workers shared them. */
  private final long[] passNanos;

  /** Made once, as merges are many and must not allocate. */
  private final Stretch endOfMerge = () -> clock().enter(this.beforeMerge);

  private Phase beforeMerge = Phase.SWEEPS;
  private Phase phase = Phase.SETUP;
  private boolean solving;
  private long counted = -1_000_000;
  private volatile long sliceBegan;
  private volatile boolean stoppable = true;

  /** A pool of plain threads with no limits. */
  public Workers(int size) {
    this(size, null, Pinning.NONE, Long.MAX_VALUE, () -> false, new PhaseClock());
  }

  public Workers(
      int size,
      @Nullable ThreadFactory factory,
      Pinning pinning,
      long timeLimitNanos,
      BooleanSupplier cancelled,
      PhaseClock clock) {
    this.size = size;
    this.clock = clock;
    this.pool =
        new ThreadPool(
            size,
            factory != null ? factory : Thread.ofPlatform().name("sprox-", 1).daemon().factory(),
            pinning);
    this.timeLimit = timeLimitNanos;
    this.cancelled = cancelled;
    this.passNanos = new long[size + 1];
    this.results = new double[SLOT * size];
    this.callerPin = pinning.pin(0);
    this.nodes = new NodePlacement(this, pinning);
  }

  /** A pool of the calling thread alone, for a worker to use. It stops when this one does. */
  public Workers single() {
    Workers one = new Workers(1, null, Pinning.NONE, remainingNanos(), () -> !mayContinue(), clock);
    one.phase = phase;
    return one;
  }

  public PhaseClock clock() {
    return clock;
  }

  /** Counts the time and the passes from here toward a phase. For the thread that starts passes. */
  public Stretch enter(Phase next) {
    Phase ofPool = phase;
    Phase ofClock = clock.enter(next);
    phase = next;
    return () -> {
      phase = ofPool;
      clock.enter(ofClock);
    };
  }

  /**
   * Inside a task: the workers merge copies of so many bytes in all. The first one keeps the time.
   */
  public Stretch merge(int worker, long bytes) {
    if (worker > 0) {
      return () -> {};
    }
    clock.credit(Phase.MERGES, bytes);
    beforeMerge = clock.enter(Phase.MERGES);
    return endOfMerge;
  }

  /** A method's own passes are among its {@link #countEpochs epochs}. */
  public void countPass(Matrix matrix) {
    if (phase != Phase.SWEEPS) {
      clock.credit(phase, matrix.bytes());
    }
  }

  public void countEpochs(double epochs, Matrix matrix) {
    clock.credit(Phase.SWEEPS, (long) (epochs * matrix.bytes()));
  }

  /**
   * Runs tasks that each solve alone. What the first worker waits for the others counts as a merge.
   */
  public void runApart(int parts, IntConsumer task) {
    try (var _ = enter(parts > 1 ? Phase.MERGES : phase)) {
      runOn(
          parts,
          worker -> {
            Phase before = clock.enter(Phase.SETUP);
            try {
              task.accept(worker);
            } finally {
              clock.enter(before);
            }
          });
    }
  }

  public int size() {
    return size;
  }

  public long elapsedNanos() {
    return System.nanoTime() - began;
  }

  public long remainingNanos() {
    return timeLimit - elapsedNanos();
  }

  /** Throws {@link Stopped} if the run must end. Long loops call it about every millisecond. */
  public void checkpoint() {
    pool.leaveIfFailed();
    if (caller.equals(Thread.currentThread())) {
      countWork();
    }
    if (Thread.currentThread().isVirtual()) {
      shareCarrier();
    }
    if (stoppable && !mayContinue()) {
      throw new Stopped(remainingNanos() <= 0 ? Status.TIME_LIMIT : Status.CANCELLED);
    }
  }

  /**
   * Tells the kernels of each millisecond's work, unless a deadline is too near for their trials.
   */
  private void countWork() {
    long now = elapsedNanos();
    if (now - counted > 1_000_000 && solving && timeLimit - now > 1_000_000_000) {
      Changeover.afterWork(now - counted);
      counted = elapsedNanos();
    }
  }

  /** From now on its time counts toward a {@link Changeover} to vectors. */
  public void beginSolving() {
    solving = true;
  }

  /** A {@link #checkpoint} at every 16,384th index, for a long loop on one thread. */
  public void checkpointAt(long index) {
    if ((index & 0x3FFF) == 0x3FFF) {
      checkpoint();
    }
  }

  /** Parks, since threads that only yield can keep a carrier from the scheduler's shared queue. */
  private void shareCarrier() {
    if (elapsedNanos() - sliceBegan > TIME_SLICE_NANOS) {
      LockSupport.parkNanos(1);
      sliceBegan = elapsedNanos();
    }
  }

  /** The host's code, run with the caller unpinned: threads that it starts would inherit a pin. */
  public <T> Consumer<T> unpinned(Consumer<T> callback) {
    Affinity pin = callerPin;
    return pin == null ? callback : value -> pin.lift(() -> callback.accept(value));
  }

  /** False once the deadline has passed or the host has cancelled. */
  public boolean mayContinue() {
    return !caller.isInterrupted() && !cancelled.getAsBoolean() && remainingNanos() > 0;
  }

  /** Does short work that must not be left half done. */
  public void unstoppably(Runnable work) {
    boolean before = stoppable;
    stoppable = false;
    try {
      work.run();
    } finally {
      stoppable = before;
    }
  }

  /** Runs the task once on every worker, and rethrows the first failure. */
  public void run(IntConsumer task) {
    runOn(size, task);
  }

  /** Runs the task on the first {@code parts} workers only. The others are not woken. */
  public void runOn(int parts, IntConsumer task) {
    long start = System.nanoTime();
    if (parts == 1) {
      task.accept(0);
    } else {
      pool.run(parts, task);
    }
    passNanos[parts] += System.nanoTime() - start;
  }

  /** The most workers that were all at work for half of the passes' time or more. */
  public int busy() {
    long half = Arrays.stream(passNanos).sum() / 2;
    int parts = size;
    for (long nanos = passNanos[parts]; nanos <= half && parts > 1; nanos += passNanos[parts]) {
      parts--;
    }
    return parts;
  }

  /** Inside a task on {@code parts} workers: this one waits until all of them have arrived. */
  public void barrier(int worker, int parts) {
    if (parts > 1) {
      pool.barrier(worker);
    }
  }

  public NodePlacement nodes() {
    return nodes;
  }

  /** Where part {@code part} of {@code parts} equal shares of a dense array begins. */
  public static int share(int length, int part, int parts) {
    return part == parts ? length : (int) ((long) length * part / parts) & -8;
  }

  /** The first row of part {@code part} of {@code parts} shares with equal entries. */
  public static int share(Matrix matrix, int part, int parts) {
    return part == parts
        ? matrix.rows()
        : matrix.rowAt(matrix.start(0) + matrix.nonzeros() * part / parts);
  }

  public void forRange(int length, Range body) {
    sum(length, yieldingZero(body));
  }

  public void forEach(int length, IntConsumer body) {
    forRange(
        length,
        (_, from, to) -> {
          for (int index = from; index < to; index++) {
            body.accept(index);
          }
        });
  }

  public double sumEach(int length, IntToDoubleFunction term) {
    return sum(
        length,
        (_, from, to) -> {
          double sum = 0;
          for (int index = from; index < to; index++) {
            sum += term.applyAsDouble(index);
          }
          return sum;
        });
  }

  public double sum(int length, RangeValue body) {
    return reduce(length, false, body);
  }

  /** Makes {@code count} sums in one pass. */
  public double[] sums(int length, int count, RangeSums body) {
    double[][] parts = new double[size][count + SLOT];
    forRange(length, (worker, from, to) -> body.add(from, to, parts[worker]));
    double[] totals = new double[count];
    for (double[] part : parts) {
      for (int k = 0; k < count; k++) {
        totals[k] += part[k];
      }
    }
    return totals;
  }

  /** The largest value, and at least 0. */
  public double max(int length, RangeValue body) {
    return reduce(length, true, body);
  }

  /** Visits the rows on up to {@code parts} workers, each taking its {@link #share}. */
  public void forRows(Matrix matrix, int parts, Range body) {
    sumRows(matrix, parts, yieldingZero(body));
  }

  public void forRows(Matrix matrix, Range body) {
    forRows(matrix, parts(matrix), body);
  }

  public double sumRows(Matrix matrix, RangeValue body) {
    return sumRows(matrix, parts(matrix), body);
  }

  /** How many workers a dense pass of this length can keep busy. */
  public int parts(int length) {
    return Math.clamp(length / PIECE, 1, size);
  }

  /** How many workers a pass over this matrix can keep busy. */
  public int parts(Matrix matrix) {
    return Math.clamp((matrix.nonzeros() + matrix.rows()) / piece(matrix), 1, size);
  }

  /** Vectors take a dense matrix's entries about four times as fast. */
  private static long piece(Matrix matrix) {
    return matrix.dense() ? 4 * SPARSE_PIECE : SPARSE_PIECE;
  }

  public double sumRows(Matrix matrix, int parts, RangeValue body) {
    countPass(matrix);
    return combine(
        parts,
        false,
        worker -> {
          double sum = 0;
          int end = share(matrix, worker + 1, parts);
          for (int from = share(matrix, worker, parts), to; from < end; from = to) {
            checkpoint();
            to = matrix.rowAt(matrix.start(from) + piece(matrix));
            to = Math.min(to, from + Math.min(PIECE, end - from));
            sum += body.of(worker, from, to);
          }
          results[SLOT * worker] = sum;
        });
  }

  private double reduce(int length, boolean largest, RangeValue body) {
    int parts = parts(length);
    return combine(
        parts,
        largest,
        worker -> {
          double result = 0;
          int end = share(length, worker + 1, parts);
          for (int from = share(length, worker, parts), to; from < end; from = to) {
            checkpoint();
            to = from + Math.min(PIECE, end - from);
            double value = body.of(worker, from, to);
            result = largest ? Math.max(result, value) : result + value;
          }
          results[SLOT * worker] = result;
        });
  }

  private double combine(int parts, boolean largest, IntConsumer part) {
    runOn(parts, part);
    double result = results[0];
    for (int worker = 1; worker < parts; worker++) {
      double value = results[SLOT * worker];
      result = largest ? Math.max(result, value) : result + value;
    }
    return result;
  }

  private static RangeValue yieldingZero(Range body) {
    return (worker, from, to) -> {
      body.run(worker, from, to);
      return 0;
    };
  }

  @Override
  public void close() {
    if (solving) {
      Changeover.count(elapsedNanos() - counted);
    }
    pool.close();
    if (callerPin != null) {
      callerPin.close();
    }
  }
}
