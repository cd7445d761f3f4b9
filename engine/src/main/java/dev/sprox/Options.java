package dev.sprox;

import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to run a solve or a load. Immutable: each method returns a changed copy.
 *
 * {@snippet :
 * Options options = Options.defaults().threads(4).tolerance(1e-6).timeLimit(Duration.ofSeconds(5));
 * }
 */
public final class Options {
  private static final int MOST_THREADS = 4096;

  /** Written only before an {@code Options} takes it, whose final field then publishes it. */
  static final class Values {
    Solver solver = Solver.AUTO;
    Map<String, String> settings = Map.of();
    int threads;
    double tolerance = 1e-4;
    long timeLimitNanos = Long.MAX_VALUE;
    double maxEpochs = Double.POSITIVE_INFINITY;
    long seed;
    long memoryBudget = Long.MAX_VALUE;
    int[] cpus = {};
    @Nullable Model start;
    @Nullable Consumer<? super Progress> listener;
    @Nullable BooleanSupplier cancelled;
    @Nullable ThreadFactory threadFactory;
  }

  final Values values;

  private Options(Values values) {
    this.values = values;
  }

  /** The automatic solver on every usable core, to a relative gap of 1e-4, with no limits. */
  public static Options defaults() {
    return new Options(new Values());
  }

  /** The method to use. */
  public Options solver(Solver solver) {
    return with(v -> v.solver = Objects.requireNonNull(solver));
  }

  /** One of the chosen solver's {@link Solver#settings}. The solve refuses any other name. */
  public Options setting(String name, String value) {
    Map<String, String> settings = new HashMap<>(values.settings);
    settings.put(name, value);
    return with(v -> v.settings = Map.copyOf(settings));
  }

  /** The number of threads, counting the caller's. For {@link Solver#AUTO}, an upper limit. */
  public Options threads(int threads) {
    Arguments.require(
        threads >= 1 && threads <= MOST_THREADS, "threads", "from 1 to " + MOST_THREADS, threads);
    return with(v -> v.threads = threads);
  }

  /** The solve has converged once gap ≤ tolerance × |objective|. */
  public Options tolerance(double tolerance) {
    Arguments.requireNonNegative("the tolerance", tolerance);
    return with(v -> v.tolerance = tolerance);
  }

  /** The longest that the call may take, from when it begins. */
  public Options timeLimit(Duration limit) {
    Arguments.require(!limit.isNegative(), "the time limit", "zero or more", limit);
    boolean endless = limit.compareTo(Duration.ofNanos(Long.MAX_VALUE)) >= 0;
    return with(v -> v.timeLimitNanos = endless ? Long.MAX_VALUE : limit.toNanos());
  }

  /** The most work to do, in passes over the data. The step under way is finished first. */
  public Options maxEpochs(long epochs) {
    Arguments.require(epochs >= 0, "the limit on epochs", "zero or more", epochs);
    return with(v -> v.maxEpochs = (double) epochs);
  }

  /** The seed of every random choice. On one thread, a solve then repeats bit for bit. */
  public Options seed(long seed) {
    return with(v -> v.seed = seed);
  }

  /** Starts from an earlier model's weights. Columns that it lacks start at zero. */
  public Options start(Model model) {
    return with(v -> v.start = Objects.requireNonNull(model));
  }

  /** Hears of each new gap, on the calling thread. If it throws, the solve ends and rethrows. */
  public Options listener(Consumer<? super Progress> listener) {
    return with(v -> v.listener = Objects.requireNonNull(listener));
  }

  /**
   * Ends the work soon after {@code cancelled} turns true, as interrupting the calling thread does.
   * Every worker polls it often, so it should be as cheap as {@code AtomicBoolean::get}.
   */
  public Options cancelWhen(BooleanSupplier cancelled) {
    return with(v -> v.cancelled = Objects.requireNonNull(cancelled));
  }

  /** The most off-heap bytes that the call may hold, checked before each allocation. */
  public Options memoryBudget(long bytes) {
    Arguments.require(bytes > 0, "the memory budget", "positive", bytes);
    return with(v -> v.memoryBudget = bytes);
  }

  /** Makes the workers other than the calling thread. All have ended when the call returns. */
  public Options threadFactory(ThreadFactory factory) {
    return with(v -> v.threadFactory = Objects.requireNonNull(factory));
  }

  /**
   * Pins the workers to these CPUs in turn, the calling thread first and only during the call.
   * Unless {@link #threads} says otherwise, there is one worker for each.
   */
  public Options cpus(int... cpus) {
    int[] copy = cpus.clone();
    for (int cpu : copy) {
      Arguments.require(cpu >= 0, "a CPU number", "zero or more", cpu);
    }
    return with(v -> v.cpus = copy);
  }

  Workers openWorkers() {
    int usable =
        values.cpus.length > 0 ? values.cpus.length : Runtime.getRuntime().availableProcessors();
    int threads = values.threads == 0 ? usable : values.threads;
    return new Workers(
        values.solver == Solver.AUTO ? Math.min(threads, usable) : threads,
        values.threadFactory,
        values.cpus,
        values.timeLimitNanos,
        values.cancelled != null ? values.cancelled : () -> false);
  }

  Workspace openWorkspace() {
    return new Workspace(values.memoryBudget);
  }

  private Options with(Consumer<Values> change) {
    Values copy = new Values();
    copy.solver = values.solver;
    copy.settings = values.settings;
    copy.threads = values.threads;
    copy.tolerance = values.tolerance;
    copy.timeLimitNanos = values.timeLimitNanos;
    copy.maxEpochs = values.maxEpochs;
    copy.seed = values.seed;
    copy.memoryBudget = values.memoryBudget;
    copy.cpus = values.cpus;
    copy.start = values.start;
    copy.listener = values.listener;
    copy.cancelled = values.cancelled;
    copy.threadFactory = values.threadFactory;
    change.accept(copy);
    return new Options(copy);
  }
}
