package dev.sprox.kernels.arithmetic;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Moves kernels to their vector twins. Vector code is a hundred times too slow until C2 has
 * compiled it, so it is first run on a {@link Trial}, in turns with its scalar twin. It takes over
 * if it gives the same bits in less time. Where gathers are slow, the sparse kernels thus stay
 * scalar.
 *
 * <p>Compiled code belongs to the process, and so does this state. It decides speed, never a
 * result.
 */
public final class Changeover {
  /**
   * Compiling takes a core for a good part of a second, so a process first solves for as long (ski
   * rental). Kernels that are a small part of a solve, or may gain nothing, wait longer, and then
   * come one at a time.
   */
  private static final long DENSE_NANOS = 700_000_000;

  private static final long OTHER_NANOS = 8_000_000_000L;
  private static final long BETWEEN_OTHERS = 1_000_000_000;

  /** After that, a solve gives one part in this many of one thread's time to trials. */
  private static final int SHARE = 4;

  /** Rounds that make both twins hot, and the pause after each later one while C2 works. */
  private static final int HEATING_ROUNDS = 40;

  private static final long PAUSE_NANOS = 10_000_000;

  /** A vector twin within this factor of the scalar one has been compiled. */
  private static final int COMPILED = 3;

  private static final int TIMED_ROUNDS = 60;
  private static final int USUAL_PAUSES = 30;
  private static final int MOST_PAUSES = 200;

  private static final ReentrantLock LOCK = new ReentrantLock();
  private static final AtomicLong SOLVED_NANOS = new AtomicLong();

  private static @Nullable Contest contest;
  private static volatile long due = System.nanoTime();

  private Changeover() {}

  /** Counts time that a solve has spent, and now and then gives a used kernel a short trial. */
  public static void afterWork(long nanos) {
    if (SOLVED_NANOS.addAndGet(nanos) > DENSE_NANOS
        && System.nanoTime() - due > 0
        && LOCK.tryLock()) {
      try {
        step();
      } finally {
        LOCK.unlock();
      }
    }
  }

  /** Counts the end of a solve, which may be all of a short one. */
  public static void count(long nanos) {
    SOLVED_NANOS.addAndGet(nanos);
  }

  /**
   * Settles every kernel now, unless the thread is interrupted. A twin that stays slow is most
   * likely compiled already, so the next one's contest does not wait for its end.
   */
  public static void complete() {
    complete(_ -> true);
  }

  /** The same for the kernels that have run. */
  public static void completeUsed() {
    complete(Kernel::used);
  }

  private static void complete(Predicate<Kernel> chosen) {
    LOCK.lock();
    try {
      List<Contest> lagging = new ArrayList<>();
      for (Kernel kernel : Kernel.values()) {
        if (chosen.test(kernel) && isOpen(kernel) && !Thread.currentThread().isInterrupted()) {
          Contest present =
              contest != null && contest.kernel == kernel ? contest : new Contest(kernel);
          while (!present.advance() && !Thread.currentThread().isInterrupted()) {
            if (present.pauses() > USUAL_PAUSES) {
              lagging.add(present);
              break;
            } else if (present.waits()) {
              pause(lagging);
            }
          }
        }
      }
      while (!lagging.isEmpty() && !Thread.currentThread().isInterrupted()) {
        pause(lagging);
      }
      contest = null;
    } finally {
      LOCK.unlock();
    }
  }

  private static void pause(List<Contest> lagging) {
    LockSupport.parkNanos(PAUSE_NANOS);
    lagging.removeIf(Contest::advance);
  }

  private static boolean isOpen(Kernel kernel) {
    return kernel.verdict() == Verdict.UNTRIED && Kernels.chosen().vectorised();
  }

  private static void step() {
    long began = System.nanoTime();
    Contest present = contest != null ? contest : next();
    contest = present == null || present.advance() ? null : present;
    long now = System.nanoTime();
    if (present == null) {
      due = now + 10 * PAUSE_NANOS;
    } else if (contest == null && !present.kernel.multipliesDenseRows()) {
      due = now + BETWEEN_OTHERS;
    } else {
      due = now + (present.waits() ? PAUSE_NANOS : (SHARE - 1) * (now - began));
    }
  }

  private static @Nullable Contest next() {
    for (Kernel kernel : Kernel.values()) {
      boolean ripe =
          kernel.used() && (kernel.multipliesDenseRows() || SOLVED_NANOS.get() > OTHER_NANOS);
      if (ripe && isOpen(kernel)) {
        return new Contest(kernel);
      }
    }
    return null;
  }

  /** The least time of each twin of one kernel. */
  private static final class Contest {
    private static final long STEP_NANOS = 1_000_000;

    /**
     * A third receiver, so that C2 inlines no twin into its trial. A twin that was compiled only
     * there would win, and then run uncompiled for its real callers.
     */
    private static final Twins IDLE = idleTwins();

    private final Kernel kernel;
    private final Trial ofScalar = new Trial(1);
    private final Trial ofVector = new Trial(1);
    private final Trial ofIdle = new Trial(1);
    private long scalar = Long.MAX_VALUE / COMPILED;
    private long vector = Long.MAX_VALUE;
    private int rounds;
    private int timedRounds;

    /**
     * The scalar twin gets a start, so that C2 has compiled it by the time that it has the other.
     */
    Contest(Kernel kernel) {
      this.kernel = kernel;
      for (int round = 0; round < 4 * HEATING_ROUNDS; round++) {
        ofScalar.reset();
        ofScalar.run(kernel, Twins.SCALAR);
        ofIdle.run(kernel, IDLE);
      }
    }

    private static Twins idleTwins() {
      Object idle =
          Proxy.newProxyInstance(
              Twins.class.getClassLoader(),
              new Class<?>[] {
                DenseLoops.class,
                BlockLoops.class,
                PanelLoops.class,
                MathLoops.class,
                SparseLoops.class
              },
              (_, method, _) -> method.getReturnType() == float.class ? (Object) 0f : (Object) 0.0);
      return new Twins(
          (DenseLoops) idle,
          (BlockLoops) idle,
          (PanelLoops) idle,
          (MathLoops) idle,
          (SparseLoops) idle);
    }

    int pauses() {
      return rounds - timedRounds - HEATING_ROUNDS;
    }

    boolean waits() {
      return rounds >= HEATING_ROUNDS && vector > COMPILED * scalar;
    }

    /** Runs rounds for about a millisecond, and returns whether the contest has ended. */
    boolean advance() {
      long end = System.nanoTime() + STEP_NANOS;
      do {
        if (!round()) {
          kernel.settle(Verdict.DIFFERENT);
          return true;
        }
        timedRounds += vector > COMPILED * scalar ? 0 : 1;
      } while (!waits() && timedRounds < TIMED_ROUNDS && System.nanoTime() - end < 0);
      if (timedRounds == TIMED_ROUNDS) {
        kernel.settle(vector < scalar ? Verdict.QUICKER : Verdict.SLOWER);
      } else if (waits() && pauses() > MOST_PAUSES) {
        kernel.settle(Verdict.UNCOMPILED);
      }
      return kernel.verdict() != Verdict.UNTRIED;
    }

    /** Returns whether the twins agreed. */
    private boolean round() {
      ofScalar.reset();
      ofVector.reset();
      ofIdle.run(kernel, IDLE);
      long began = System.nanoTime();
      double expected = ofScalar.run(kernel, Twins.SCALAR);
      long between = System.nanoTime();
      double found = ofVector.run(kernel, Twins.vector());
      vector = Math.min(vector, System.nanoTime() - between);
      scalar = Math.min(scalar, between - began);
      rounds++;
      return found == expected && ofVector.agrees(ofScalar);
    }
  }
}
