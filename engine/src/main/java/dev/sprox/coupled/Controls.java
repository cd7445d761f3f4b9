package dev.sprox.coupled;

import dev.sprox.Options;
import dev.sprox.Solver;
import dev.sprox.training.RunSpec;
import java.time.Duration;

/** Reads the options of a coupled solve. */
final class Controls {
  private Controls() {}

  static RunSpec of(Options options) {
    if (options.solver() != Solver.AUTO && options.solver() != Solver.PAIRWISE) {
      throw new IllegalArgumentException(options.solver().id() + " can't take a coupled problem");
    } else if (!options.settings().isEmpty() || options.start().isPresent()) {
      throw new IllegalArgumentException(
          "settings and starting models are for fitting models; use the methods of Pairwise");
    }
    return new RunSpec()
        .with(
            run -> {
              run.solver = Solver.PAIRWISE.id();
              run.threads = options.threads().orElse(0);
              run.tolerance = options.tolerance();
              run.timeLimitNanos =
                  options.timeLimit().map(Duration::toNanos).orElse(Long.MAX_VALUE);
              options.maxEpochs().ifPresent(epochs -> run.maxEpochs = (double) epochs);
              run.seed = options.seed();
              run.memoryBudget = options.memoryBudget().orElse(Long.MAX_VALUE);
              run.cpus = options.pinnedCpus();
              run.listener = options.listener().orElse(null);
              run.cancelled = options.cancellation().orElse(null);
              run.threadFactory = options.threadFactory().orElse(null);
            });
  }
}
