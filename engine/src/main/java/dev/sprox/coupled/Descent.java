package dev.sprox.coupled;

import dev.sprox.SproxException;
import dev.sprox.Status;
import dev.sprox.parallel.SpinLocks;
import dev.sprox.parallel.Stopped;
import dev.sprox.solver.Snapshot;
import dev.sprox.solver.StallRule;
import dev.sprox.training.RunSpec;
import java.time.Duration;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Rounds of pair steps, with a look at the gap after each. The rules for stopping are those of a
 * model's run loop; where nothing can be proved, the gain over the run's second half stands in.
 */
final class Descent {
  private static final int LEAST_STEPS = 64;
  private static final int STALL_ROUNDS = 32;
  private static final int EPOCHS_BEFORE_ESTIMATES = 32;

  private final Setup setup;
  private final RunSpec controls;
  private final LowerBound lowerBound;
  private final SpinLocks locks;
  private final StallRule stallRule = new StallRule(STALL_ROUNDS);
  private final SplittableRandom seeds;
  private final NavigableMap<Long, Double> history = new TreeMap<>();
  private final double[] x;
  private final double[] best;
  private final double first;

  /** Of the objective near zero, or at the start if less: a poor start must not raise it. */
  private final double rounding;

  private double[] multipliers;
  private double objective;
  private double bound = Double.NEGATIVE_INFINITY;
  private double estimate = Double.POSITIVE_INFINITY;
  private boolean proven;
  private double step;
  private long steps;

  Descent(Setup setup) {
    this.setup = setup;
    this.controls = setup.controls();
    this.lowerBound =
        setup.problem().composite() ? new CompositeBound(setup) : new SmoothBound(setup);
    this.locks = new SpinLocks(setup.blocks().count());
    this.seeds = new SplittableRandom(controls.seed);
    this.step = setup.method().step;
    double[] nearZero = new double[setup.start().length];
    lowerBound.project(nearZero);
    double usual = Math.abs(setup.objective(nearZero));
    this.x = setup.start();
    lowerBound.project(x);
    this.best = x.clone();
    this.first = setup.objective(x);
    this.rounding = 1e-15 * (usual < Math.abs(first) ? usual : Math.abs(first));
    this.objective = first;
    this.multipliers = new double[setup.blocks().constraints];
    if (!Double.isFinite(first)) {
      throw new SproxException(
          "the objective is " + first + " at the feasible start; give a start where it is finite");
    }
    check();
  }

  Solution solve() {
    Status status;
    try {
      status = iterate();
    } catch (Stopped stopped) {
      status = stopped.status();
    }
    return new Solution(best, multipliers, status, snapshot(), steps, setup.threads());
  }

  private Status iterate() {
    while (true) {
      if (controls.listener != null) {
        setup.workers().unpinned(controls.listener).accept(snapshot());
      }
      if (error() <= Math.max(controls.tolerance * Math.abs(objective), rounding)) {
        return Status.CONVERGED;
      } else if (epochs() >= controls.maxEpochs) {
        return Status.EPOCH_LIMIT;
      } else if (stallRule.stalled(error(), epochs(), false)) {
        return Status.STALLED;
      }
      double stretch = CompositeBound.pairsCanStall(setup) ? 1 : Math.max(1, epochs() / 8);
      double wanted = Math.max(LEAST_STEPS, stretch * stepsPerEpoch());
      advance((long) Math.ceil(Math.min(wanted, controls.maxEpochs * stepsPerEpoch() - steps)));
      check();
    }
  }

  /** Takes this many steps, with no check or repair, and returns the point. */
  double[] advance(long count) {
    int threads = setup.threads();
    long[] seedOf = seeds.longs(threads).toArray();
    double size = setup.method().stochastic ? step / Math.sqrt(1 + epochs()) : step;
    // Steps are claimed in batches, so that a slowed core does not hold up the round.
    long batch = Math.max(8, count / (64L * threads));
    AtomicLong left = new AtomicLong(count);
    setup
        .workers()
        .run(
            worker -> {
              if (worker < threads) {
                Stepper stepper = new Stepper(setup, x, locks, seedOf[worker], size);
                for (long claim = left.getAndAdd(-batch);
                    claim > 0;
                    claim = left.getAndAdd(-batch)) {
                  stepper.run(Math.min(batch, claim));
                }
              }
            });
    steps += count;
    return x;
  }

  private void check() {
    double value = setup.objective(x);
    double allowed = setup.method().stochastic ? first + Math.abs(first) : objective;
    if (!(value <= allowed + 1e-9 * Math.abs(allowed) + 1e-15 * Math.abs(first))) {
      step /= 2; // Reads were too stale, or a Lipschitz constant too small.
      System.arraycopy(best, 0, x, 0, x.length);
      return;
    } else if (value < -1e150) {
      throw new SproxException("the objective is unbounded below: it reached " + value);
    }
    value = lowerBound.settle(x) ? setup.objective(x) : value;
    double found = lowerBound.bound(x, value);
    proven = Double.isFinite(found);
    // The bound is a difference from the value, and is rounded at that size.
    bound = proven ? Math.max(bound, found - 16 * Math.ulp(value)) : bound;
    // A tie within rounding goes to the later point, whose gradient is smaller.
    if (value <= objective + 1e-14 * Math.abs(objective)) {
      objective = value;
      multipliers = lowerBound.multipliers;
      System.arraycopy(x, 0, best, 0, x.length);
    }
    history.put(steps, objective);
    double gain = history.floorEntry(steps / 2).getValue() - objective;
    history.headMap(history.floorKey(steps / 2)).clear();
    estimate =
        epochs() < EPOCHS_BEFORE_ESTIMATES
            ? Double.POSITIVE_INFINITY
            : 4 * gain + lowerBound.predictedDecrease;
    lowerBound.improve(x, value);
  }

  private double error() {
    return proven ? Math.max(0, objective - bound) : estimate;
  }

  private double stepsPerEpoch() {
    return setup.blocks().count() / 2.0;
  }

  private double epochs() {
    return steps / stepsPerEpoch();
  }

  private Snapshot snapshot() {
    return new Snapshot(
        "pairwise",
        epochs(),
        objective,
        proven ? OptionalDouble.of(error()) : OptionalDouble.empty(),
        Duration.ofNanos(setup.workers().elapsedNanos()));
  }
}
