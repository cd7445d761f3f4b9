package dev.sprox;

import dev.sprox.data.FileFaults;
import dev.sprox.kernels.arithmetic.Changeover;
import dev.sprox.kernels.arithmetic.KernelFamily;
import dev.sprox.kernels.arithmetic.Kernels;
import dev.sprox.kernels.memory.Memory;
import dev.sprox.path.FoldPlan;
import dev.sprox.platform.Machine;
import dev.sprox.training.OneVsRest;
import dev.sprox.training.OneVsRestPath;
import dev.sprox.training.PathSession;
import dev.sprox.training.Session;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Solves problems. Any number of calls may run at once, on one dataset too.
 *
 * {@snippet :
 * try (Dataset data = Dataset.read(Path.of("clicks.svm"))) {
 *   Fit fit = Sprox.solve(Problem.logistic(data).l1(1e-6).l2(1e-6));
 *   fit.model().save(Path.of("clicks.sprox"));
 * }
 * }
 */
public final class Sprox {
  private Sprox() {}

  /** Solves with the {@link Options#defaults default options}. */
  public static Fit solve(Problem problem) {
    return solve(problem, Options.defaults());
  }

  /**
   * Solves until the gap meets the tolerance, or a limit or a cancellation comes first. No thread
   * or native memory outlives the call.
   *
   * @throws SproxException if the data does not fit the problem, or the problem has no answer
   * @throws IllegalArgumentException if the solver can't take this problem or these settings
   */
  public static Fit solve(Problem problem, Options options) {
    return FileFaults.whileMapped(() -> solveOnce(problem, options));
  }

  private static Fit solveOnce(Problem problem, Options options) {
    Call call = new Call(problem);
    if (problem.spec.oneVsRest) {
      OneVsRest.solve(problem.spec, options.spec, call::add);
    } else {
      try (Session session = new Session(problem.spec, options.spec)) {
        call.add(session.solve());
      }
    }
    Fit fit = call.finishSolve();
    fit.model().parts.weights().prepared();
    return fit;
  }

  /** Fits a path with the {@link Options#defaults default options}. */
  public static FitPath path(Problem problem, Grid grid) {
    return path(problem, grid, Options.defaults());
  }

  /**
   * Solves at each strength of the grid, starting each point from those before it. The tolerance
   * and the limit on epochs hold for each point, and the time limit for the whole path. The
   * listener hears of each finished point once.
   *
   * @throws SproxException as {@link #solve} does
   * @throws StoppedException if a deadline or a cancellation comes before the first point
   */
  public static FitPath path(Problem problem, Grid grid, Options options) {
    return runPath(problem, grid, FoldPlan.NONE, options).path();
  }

  /** Cross-validates a path with the {@link Options#defaults default options}. */
  public static CrossValidation crossValidate(Problem problem, Grid grid, int folds) {
    return crossValidate(problem, grid, folds, Options.defaults());
  }

  /**
   * Fits the {@link #path} on all rows, and again without each fold. The options' seed deals the
   * rows out, and each class is spread evenly. A fold is standardised by its training rows alone.
   *
   * @throws SproxException also if there are fewer rows than folds, or a class has only one row
   */
  public static CrossValidation crossValidate(
      Problem problem, Grid grid, int folds, Options options) {
    return crossValidate(problem, grid, Validation.folds(folds), options);
  }

  /**
   * Cross-validates with the user's own folds, or chooses by another measure than the loss.
   *
   * @throws SproxException also if a fold leaves a class with no row to train on
   * @throws IllegalArgumentException also if the measure does not suit the loss
   */
  public static CrossValidation crossValidate(
      Problem problem, Grid grid, Validation validation, Options options) {
    return runPath(problem, grid, validation.plan, options);
  }

  private static CrossValidation runPath(
      Problem problem, Grid grid, FoldPlan folds, Options options) {
    Call call = new Call(problem);
    return FileFaults.whileMapped(
        () ->
            call.finishPath(
                problem.spec.oneVsRest
                    ? OneVsRestPath.run(
                        problem.spec, grid.strengths(), folds, options.spec, call::add)
                    : PathSession.run(
                        problem.spec, grid.strengths(), folds, options.spec, call::add)));
  }

  /**
   * The least l1 at which every penalised weight is zero, or as near as its bounds allow, whatever
   * the problem's own l1. With groups it is the least such group-l1. With the hinge or the absolute
   * loss, or with penalties that couple weights, a smaller strength may do too. Sums and equalities
   * are ignored.
   */
  public static double lambdaMax(Problem problem) {
    return lambdaMax(problem, Options.defaults());
  }

  /**
   * As {@link #lambdaMax(Problem)}, within the options' threads, memory and time.
   *
   * @throws StoppedException if a deadline or a cancellation comes first
   */
  public static double lambdaMax(Problem problem, Options options) {
    return problem.spec.oneVsRest
        ? OneVsRestPath.lambdaMax(problem.spec, options.spec)
        : PathSession.measure(
            problem.spec, options.spec, scales -> scales.lambdaMax().getAsDouble());
  }

  /**
   * Makes later solves quick from their first moment. A host may call it once as it starts, on any
   * thread; it takes some seconds, and ends early if the thread is interrupted. It compiles the
   * vector kernels, and solves some generated problems.
   *
   * <p>Without it, solves begin on scalar kernels, and change to vectors once they have run for
   * long enough to repay the compiling. Both give the same results.
   */
  public static void warmUp() {
    Changeover.complete();
    WarmUp.solveExamples();
  }

  /** What this JVM and machine let sprox use, and why, as names with lines of text for people. */
  public static Map<String, String> runtime() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("java", Runtime.version().toString());
    facts.put("backend", Kernels.chosen().name() + " (" + Kernels.chosen().reason() + ")");
    facts.put("vector bits", Kernels.chosen().vectorised() ? Integer.toString(Kernels.BITS) : "0");
    facts.put(
        "memory access",
        Memory.UNCHECKED
            ? "direct (native access is on)"
            : "checked (native access is off, or assertions are on)");
    facts.putAll(Machine.detect().describe());
    return Collections.unmodifiableMap(facts);
  }

  /**
   * For each family of kernels: whether it is vector or scalar on this CPU, at what width, and why.
   * Unless {@link #warmUp} has run, it takes some seconds to time both forms of each.
   */
  public static Map<String, String> kernels() {
    Changeover.complete();
    Map<String, String> families = new LinkedHashMap<>();
    for (KernelFamily family : KernelFamily.values()) {
      families.put(family.id(), family.describe());
    }
    return Collections.unmodifiableMap(families);
  }
}
