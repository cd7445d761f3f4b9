package dev.sprox;

import dev.sprox.platform.Machine;
import dev.sprox.training.RunSpec;
import dev.sprox.training.Start;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.ThreadFactory;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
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

  final RunSpec spec;
  private final @Nullable Model start;

  private Options(RunSpec spec, @Nullable Model start) {
    this.spec = spec;
    this.start = start;
  }

  /** The automatic solver on every usable core, to a relative gap of 1e-4, with no limits. */
  public static Options defaults() {
    return new Options(new RunSpec(), null);
  }

  /** The method to use. */
  public Options solver(Solver solver) {
    return with(v -> v.solver = solver.id());
  }

  /** One of the chosen solver's {@link Solver#settings}. The solve refuses any other name. */
  public Options setting(String name, String value) {
    Map<String, String> settings = new HashMap<>(spec.settings);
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

  /**
   * Starts from an earlier model's weights. Columns and classes match by name where both sides have
   * names, and those that it lacks start at zero.
   */
  public Options start(Model model) {
    Start from =
        new Start(
            model.lossName(),
            model.classes(),
            IntStream.range(0, model.outputs()).mapToDouble(model::intercept).toArray(),
            model.parts.weights(),
            model.schema(),
            model.training());
    return new Options(spec.with(v -> v.start = from), model);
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

  /**
   * Sets the {@link #memoryBudget} from what the machine, or this process's container, has free at
   * this moment, less room for the heap to grow. Elsewhere than on Linux it sets no limit.
   */
  public Options withinFreeMemory() {
    long free = Machine.availableMemoryBytes();
    // The heap takes the model's weights and the JVM its compiled code.
    long reserve = Math.min(free / 8, Runtime.getRuntime().maxMemory()) + (32 << 20);
    return memoryBudget(free == Long.MAX_VALUE ? free : Math.max(free / 4 + 1, free - reserve));
  }

  /** Makes the workers other than the calling thread. All have ended when the call returns. */
  public Options threadFactory(ThreadFactory factory) {
    return with(v -> v.threadFactory = Objects.requireNonNull(factory));
  }

  /**
   * Pins the workers to these CPUs in turn, the calling thread first and only during the call.
   * Unless {@link #threads} says otherwise, there is one worker for each. The listener runs
   * unpinned. The call throws {@link IllegalArgumentException} if the process may not use a CPU.
   */
  public Options cpus(int... cpus) {
    int[] copy = cpus.clone();
    for (int cpu : copy) {
      Arguments.require(cpu >= 0, "a CPU number", "zero or more", cpu);
    }
    return with(v -> v.cpus = copy);
  }

  /**
   * On a machine with several NUMA nodes, pins each worker to a node during the call, and moves its
   * share of the dataset's pages there. {@link Model#training} then has the kernel's counts of them
   * under {@code placement}. It is off by default, and {@link #cpus} overrides its choice.
   */
  public Options numa(boolean placed) {
    return with(v -> v.numa = placed);
  }

  /** The method to use. */
  public Solver solver() {
    return Solver.valueOf(spec.solver.toUpperCase(Locale.ROOT));
  }

  /** The solver's settings. */
  public Map<String, String> settings() {
    return spec.settings;
  }

  /** The number of threads, if one was given. */
  public OptionalInt threads() {
    return spec.threads == 0 ? OptionalInt.empty() : OptionalInt.of(spec.threads);
  }

  /** The relative gap that counts as converged. */
  public double tolerance() {
    return spec.tolerance;
  }

  /** The time limit, if any. */
  public Optional<Duration> timeLimit() {
    return Optional.of(spec.timeLimitNanos).filter(n -> n < Long.MAX_VALUE).map(Duration::ofNanos);
  }

  /** The limit on epochs, if any. */
  public OptionalLong maxEpochs() {
    return limit((long) spec.maxEpochs);
  }

  /** The seed. */
  public long seed() {
    return spec.seed;
  }

  /** The model to start from, if any. */
  public Optional<Model> start() {
    return Optional.ofNullable(start);
  }

  /** The listener, if any. */
  public Optional<Consumer<? super Progress>> listener() {
    return Optional.ofNullable(spec.listener);
  }

  /** The condition of {@link #cancelWhen}, if any. */
  public Optional<BooleanSupplier> cancellation() {
    return Optional.ofNullable(spec.cancelled);
  }

  /** The memory budget in bytes, if one was given. */
  public OptionalLong memoryBudget() {
    return limit(spec.memoryBudget);
  }

  /** The maker of threads, if one was given. */
  public Optional<ThreadFactory> threadFactory() {
    return Optional.ofNullable(spec.threadFactory);
  }

  /** The CPUs given to {@link #cpus}; none if the workers are not pinned. */
  public int[] pinnedCpus() {
    return spec.cpus.clone();
  }

  /** The solver, the tolerance, the seed and whatever else was given, for people to read. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "Options[", "]");
    text.add("solver=" + spec.solver).add("tolerance=" + tolerance()).add("seed=" + seed());
    new TreeMap<>(settings()).forEach((name, value) -> text.add(name + "=" + value));
    threads().ifPresent(count -> text.add("threads=" + count));
    timeLimit().ifPresent(limit -> text.add("timeLimit=" + limit));
    maxEpochs().ifPresent(epochs -> text.add("maxEpochs=" + epochs));
    memoryBudget().ifPresent(bytes -> text.add("memoryBudget=" + bytes));
    start().ifPresent(model -> text.add("start=" + model));
    listener().ifPresent(_ -> text.add("listener"));
    cancellation().ifPresent(_ -> text.add("cancelWhen"));
    threadFactory().ifPresent(_ -> text.add("threadFactory"));
    return (spec.cpus.length > 0 ? text.add("cpus=" + Arrays.toString(spec.cpus)) : text)
        .toString();
  }

  private static OptionalLong limit(long value) {
    return value == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(value);
  }

  private Options with(Consumer<RunSpec> change) {
    return new Options(spec.with(change), start);
  }
}
