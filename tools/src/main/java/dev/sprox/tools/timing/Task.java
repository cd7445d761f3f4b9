package dev.sprox.tools.timing;

import dev.sprox.CrossValidation;
import dev.sprox.Fit;
import dev.sprox.FitPath;
import dev.sprox.Grid;
import dev.sprox.Options;
import dev.sprox.Phases;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.Status;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is timed: a solve, or with a grid a path, or with folds too its cross-validation. */
public record Task(Problem problem, @Nullable Grid grid, int folds) {
  /**
   * One call.
   *
   * @param fits the one fit, or a path's fits on all rows
   */
  public record Outcome(List<Fit> fits, Status status, Phases phases) {}

  public Outcome solve(Options options) {
    if (grid == null) {
      Fit fit = Sprox.solve(problem, options);
      return new Outcome(List.of(fit), fit.status(), fit.phases());
    }
    CrossValidation tried = folds == 0 ? null : Sprox.crossValidate(problem, grid, folds, options);
    FitPath path = tried == null ? Sprox.path(problem, grid, options) : tried.path();
    return new Outcome(
        IntStream.range(0, path.size()).mapToObj(path::fit).toList(),
        tried == null ? path.status() : tried.status(),
        path.phases());
  }
}
