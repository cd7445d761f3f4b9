package dev.sprox.training;

import dev.sprox.Progress;
import dev.sprox.parallel.PhaseClock;
import dev.sprox.parallel.Pinning;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.selection.Methods;
import java.util.Map;
import java.util.concurrent.ThreadFactory;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What {@code Options} say. Its fields are written only inside {@link #with}. */
public final class RunSpec implements Cloneable {
  public String solver = Methods.AUTO;
  public Map<String, String> settings = Map.of();

  /** As the user gave them, or 0. */
  public int threads;

  public double tolerance = 1e-4;
  public long timeLimitNanos = Long.MAX_VALUE;
  public double maxEpochs = Double.POSITIVE_INFINITY;
  public long seed;
  public long memoryBudget = Long.MAX_VALUE;
  public int[] cpus = {};
  public boolean numa;
  public @Nullable Start start;
  public @Nullable Consumer<? super Progress> listener;
  public @Nullable BooleanSupplier cancelled;
  public @Nullable ThreadFactory threadFactory;

  /** Set where this solve is a part of a larger call. */
  @Nullable PhaseClock clock;

  /** A changed copy. */
  public RunSpec with(Consumer<RunSpec> change) {
    try {
      RunSpec copy = (RunSpec) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  public Workers openWorkers() {
    int usable = cpus.length > 0 ? cpus.length : Runtime.getRuntime().availableProcessors();
    int wanted = threads == 0 ? usable : threads;
    int size = solver.equals(Methods.AUTO) ? Math.min(wanted, usable) : wanted;
    return new Workers(
        size,
        threadFactory,
        numa && cpus.length == 0 ? Pinning.toNodes(size) : Pinning.toCpus(cpus),
        timeLimitNanos,
        cancelled != null ? cancelled : () -> false,
        clock != null ? clock : new PhaseClock());
  }

  /** The listener, to be called by the thread that opened these workers. */
  public @Nullable Consumer<? super Progress> listener(Workers workers) {
    return listener == null ? null : workers.unpinned(listener);
  }

  public Workspace openWorkspace() {
    return new Workspace(memoryBudget);
  }
}
