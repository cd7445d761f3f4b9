package dev.sprox.tools.command;

import dev.sprox.Grid;
import dev.sprox.Options;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose the strengths of a path. */
final class GridFlags {
  @Option(
      names = "--points",
      paramLabel = "N",
      description = "How many strengths, evenly spaced on a log scale (default 100).")
  @Nullable Integer points;

  @Option(
      names = "--lowest",
      paramLabel = "RATIO",
      description = "The last strength, as a share of lambda_max (default 0.01).")
  @Nullable Double lowest;

  @Option(
      names = "--lambdas",
      paramLabel = "X",
      split = ",",
      description = "These strengths, in place of --points and --lowest.")
  List<Double> lambdas = new ArrayList<>();

  @Option(
      names = "--l1-ratio",
      paramLabel = "A",
      description = "At each lambda, l1 is A * lambda and l2 gains (1 - A) * lambda (default 1).")
  double l1Ratio = 1;

  boolean given() {
    return points != null || lowest != null || !lambdas.isEmpty() || l1Ratio != 1;
  }

  Grid toGrid(JobFlags job) {
    job.run.refuseLists();
    return toGrid(job.problem);
  }

  /** Also lets --groups stand without a strength, which the path will supply. */
  Grid toGrid(ProblemFlags problem) {
    ProblemFlags.refuse(
        !lambdas.isEmpty() && (points != null || lowest != null),
        "give --lambdas, or --points and --lowest");
    if (problem.prior != null && problem.priorWeight == null) {
      ProblemFlags.refuse(
          l1Ratio != 1,
          "--l1-ratio with --prior needs --prior-weight; without that, the prior's weight is searched");
      return spaced(Grid.priorWeights());
    }
    ProblemFlags.refuse(
        problem.cost != null,
        "the path sets the strength, so --cost has no place; --lambdas names strengths");
    ProblemFlags.refuse(
        problem.groupL1 != null, "the path sets --group-l1 itself; give --groups alone");
    ProblemFlags.refuse(
        problem.l1 != null && problem.groups == null,
        "the path sets --l1 itself; --lambdas names strengths");
    if (problem.groups != null) {
      problem.groupL1 = 1.0;
    }
    Converters.require(l1Ratio >= 0 && l1Ratio <= 1, "--l1-ratio", "from 0 to 1", l1Ratio);
    return spaced(Grid.defaults().l1Ratio(l1Ratio));
  }

  private Grid spaced(Grid plain) {
    Grid grid = points == null ? plain : plain.points(points);
    grid = lowest == null ? grid : grid.lowestRatio(lowest);
    return lambdas.isEmpty()
        ? grid
        : grid.lambdas(
            lambdas.stream()
                .sorted(Comparator.reverseOrder())
                .distinct()
                .mapToDouble(lambda -> Converters.notNegative("--lambdas", lambda))
                .toArray());
  }

  /** Options that show each finished point on the bar, and stop at Ctrl-C. */
  static Options watched(Options options, ProgressBar bar, Interrupt interrupt) {
    return options
        .cancelWhen(interrupt)
        .listener(
            progress ->
                bar.show(
                    Math.round(100 * progress.fractionDone()) + "% of the path",
                    progress.fractionDone()));
  }
}
