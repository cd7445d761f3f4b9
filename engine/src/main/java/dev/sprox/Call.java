package dev.sprox;

import dev.sprox.kernels.arithmetic.KernelFamily;
import dev.sprox.parallel.Recording;
import dev.sprox.training.PathSession;
import dev.sprox.training.Result;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is noted of one call to {@link Sprox}: its fits, and its event for Flight Recorder. */
final class Call {
  private final Problem problem;
  private final int kernelMark = KernelFamily.mark();
  private final @Nullable SolveEvent event = Recording.active() ? new SolveEvent() : null;
  private final List<Fit> fits = new ArrayList<>();

  Call(Problem problem) {
    this.problem = problem;
    if (event != null) {
      event.begin();
    }
  }

  void add(Result result) {
    fits.add(new Fit(result, kernelMark));
  }

  Fit finishSolve() {
    Fit fit = fits.getFirst();
    if (event != null) {
      event.finish(problem.data, List.of(fit), 0, fit.status(), fit.phases());
    }
    return fit;
  }

  CrossValidation finishPath(PathSession.Outcome outcome) {
    CrossValidation result = new CrossValidation(fits, outcome);
    if (event != null) {
      List<Fit> points = fits.subList(0, result.path().size());
      event.finish(problem.data, points, result.folds(), result.status(), result.path().phases());
    }
    return result;
  }
}
