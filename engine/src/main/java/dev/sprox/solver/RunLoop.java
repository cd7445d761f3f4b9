package dev.sprox.solver;

import dev.sprox.Phase;
import dev.sprox.Progress;
import dev.sprox.SproxException;
import dev.sprox.Status;
import dev.sprox.objective.Certificate;
import dev.sprox.parallel.Stopped;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The loop that every solver shares: advance, certify, report, and stop on the gap or a limit. Its
 * schedule counts work and not time, so that runs without a deadline repeat.
 */
public final class RunLoop {
  private static final int STALL_CERTIFICATES = 8;

  /** A certificate costs about an epoch: it is forced at a 2% overhead, or 25% for a watcher. */
  private static final double UNWATCHED_EPOCHS = 48;

  private static final double WATCHED_EPOCHS = 4;

  /** An objective that has grown by this factor will not come back. */
  private static final double DIVERGED = 1e30;

  private final Run run;
  private final Certificate certificate;
  private final double maxEpochs;
  private final boolean watched;
  private final @Nullable Consumer<? super Progress> listener;
  private StallRule stallRule = new StallRule(STALL_CERTIFICATES);
  private final Diagnosis diagnosis;
  private String solver;
  private double epochs;
  private double certifiedAt;
  private long certificateNanos;
  private List<String> warnings = List.of();

  /**
   * A loop that has not started.
   *
   * @param watched whether the run may be cut short, so that a recent certificate is worth more
   */
  public RunLoop(
      Run run,
      String solver,
      double maxEpochs,
      boolean watched,
      @Nullable Consumer<? super Progress> listener) {
    this.run = run;
    this.certificate = run.certificate();
    this.solver = solver;
    this.diagnosis = new Diagnosis(run, !solver.equals("auto"));
    this.maxEpochs = maxEpochs;
    this.watched = watched;
    this.listener = listener;
  }

  /** Runs to the end. The certificate then holds the answer. */
  public Status solve(Supplier<Iteration> start) {
    Status status = attempt(start);
    warnings = diagnosis.warnings(status);
    return status;
  }

  private Status attempt(Supplier<Iteration> start) {
    try {
      if (certificate.converged() || maxEpochs <= 0) {
        return certificate.converged() ? Status.CONVERGED : Status.EPOCH_LIMIT;
      }
      run.workers().checkpoint();
      return iterate(start.get());
    } catch (Stopped stopped) {
      return certificate.converged() ? Status.CONVERGED : stopped.status();
    }
  }

  private Status iterate(Iteration iteration) {
    double first = certificate.objective();
    while (true) {
      solver = iteration.name();
      long began = System.nanoTime();
      try (var _ = run.workers().enter(Phase.SWEEPS)) {
        double work = iteration.advance();
        run.workers().countEpochs(work, run.objective().matrix());
        epochs += work;
      }
      long stepNanos = System.nanoTime() - began;
      boolean last = epochs >= maxEpochs || iteration.exhausted();
      boolean deadlineNear = run.workers().remainingNanos() < 3 * stepNanos + 2 * certificateNanos;
      boolean overdue =
          epochs - certifiedAt
              >= Math.max(watched ? WATCHED_EPOCHS : UNWATCHED_EPOCHS, certifiedAt / 2);
      if (last || deadlineNear || overdue || iteration.worthCertifying()) {
        certify(iteration, first);
        if (certificate.converged()) {
          return Status.CONVERGED;
        } else if (epochs >= maxEpochs) {
          return Status.EPOCH_LIMIT;
        } else if (iteration.exhausted() || stalled(iteration)) {
          run.objective().requireModestValues();
          return Status.STALLED;
        }
      }
      run.workers().checkpoint();
    }
  }

  private void certify(Iteration iteration, double first) {
    long began = System.nanoTime();
    try (var _ = run.workers().enter(Phase.CERTIFICATES)) {
      iteration.certify(certificate);
    }
    certificateNanos = System.nanoTime() - began;
    certifiedAt = epochs;
    solver = iteration.name();
    if (!(certificate.latest() <= first + DIVERGED * Math.abs(first))) {
      run.objective().requireModestValues();
      throw new SproxException(
          solver
              + " diverged: the objective reached "
              + certificate.latest()
              + "; try a smaller step, or the auto solver");
    }
    if (listener != null) {
      listener.accept(snapshot());
    }
  }

  private boolean stalled(Iteration iteration) {
    boolean rounding = certificate.atRoundingLevel();
    if (!stallRule.stalled(certificate.gap(), epochs, rounding)) {
      return false;
    }
    stallRule = new StallRule(STALL_CERTIFICATES);
    return rounding || !iteration.changeMethod();
  }

  public Snapshot snapshot() {
    boolean bounded = !run.objective().penalty().vanishes() && Double.isFinite(certificate.gap());
    return new Snapshot(
        solver,
        epochs,
        certificate.objective(),
        bounded ? OptionalDouble.of(certificate.gap()) : OptionalDouble.empty(),
        Duration.ofNanos(run.workers().elapsedNanos()),
        warnings);
  }
}
