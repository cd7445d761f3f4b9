package dev.sprox;

import dev.sprox.kernels.arithmetic.KernelFamily;
import dev.sprox.kernels.arithmetic.Kernels;
import dev.sprox.solver.Snapshot;
import dev.sprox.training.Result;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The result of a solve: a model, and how far from the optimum it can be. */
public final class Fit {
  private final Model model;
  private final Status status;
  private final Snapshot end;
  private final int threads;
  private final int busyWorkers;
  private final String backend;
  private final Map<String, String> kernels;
  private final Phases phases;

  Fit(Result result, int kernelMark) {
    this.model = new Model(result.toModel());
    this.status = result.status();
    this.end = result.end();
    this.threads = result.workers().size();
    this.busyWorkers = result.workers().busy();
    this.backend = Kernels.chosen().ranSince(kernelMark);
    this.kernels = KernelFamily.ranSince(kernelMark);
    this.phases = new Phases(result.workers().clock());
  }

  /** The best weights found. */
  public Model model() {
    return model;
  }

  /** Why the solve ended. */
  public Status status() {
    return status;
  }

  /**
   * What a user should know, as sentences: why the solve ended before the tolerance and what to
   * try, or which column's weight has no finite optimum.
   */
  public List<String> warnings() {
    return end.warnings();
  }

  /** The objective of this very model. */
  public double objective() {
    return end.objective();
  }

  /** A proven upper bound on objective − optimum; empty when the problem has no penalty at all. */
  public OptionalDouble gap() {
    return end.gap();
  }

  /** The method that ran; for {@link Solver#AUTO}, the one that it chose. */
  public String solver() {
    return end.solver();
  }

  /** The number of workers that the solve could use. */
  public int threads() {
    return threads;
  }

  /**
   * How many of them really worked: the most that were all at work for half of the time of its
   * passes over the data, or more. A small problem leaves workers idle, as sharing it would be
   * slower.
   */
  public int busyWorkers() {
    return busyWorkers;
  }

  /**
   * The kernels that ran. It starts with {@code vector} or {@code scalar}: see {@link
   * Sprox#warmUp}.
   */
  public String backend() {
    return backend;
  }

  /**
   * Each {@link Sprox#kernels family of kernels} that ran, as {@code vector}, {@code scalar} or
   * {@code vector and scalar}. It includes those of any call that ran at the same time.
   */
  public Map<String, String> kernels() {
    return kernels;
  }

  /** Where the call's time went, up to the making of this fit. */
  public Phases phases() {
    return phases;
  }

  /** The work done, in passes over the data. */
  public double epochs() {
    return end.epochs();
  }

  /** The time that the solve took. */
  public Duration elapsed() {
    return end.elapsed();
  }

  @Override
  public String toString() {
    return status
        + " by "
        + solver()
        + ": objective "
        + objective()
        + (gap().isPresent() ? ", gap " + gap().getAsDouble() : "");
  }
}
