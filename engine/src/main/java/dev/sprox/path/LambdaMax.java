package dev.sprox.path;

import dev.sprox.Status;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Stopped;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.GroupPenalty;
import dev.sprox.penalty.PerWeight;
import dev.sprox.selection.Methods;
import dev.sprox.solver.Run;
import dev.sprox.solver.RunLoop;
import dev.sprox.solver.Settings;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The scale of a problem's penalty. */
public final class LambdaMax {
  /** The gradient's error is about the square root of the gap. */
  private static final double TOLERANCE = 1e-13;

  private static final double MOST_EPOCHS = 2000;

  private LambdaMax() {}

  /**
   * The least multiple of the penalty's l1, or of its group norms, that holds every penalised
   * weight at the feasible value nearest zero. Where rows sit on a kink of the loss, or weights are
   * coupled, the result holds them but a smaller one may too.
   */
  public static double lambdaMax(Objective objective, Workers workers, Workspace workspace) {
    GroupPenalty groups = objective.penalty().groups();
    ElasticNet net = objective.net();
    try (Workspace scratch = workspace.child()) {
      Doubles gradient = restingGradient(objective, net, free(objective), workers, scratch);
      return groups == null
          ? workers.max(net.blocks(), (_, from, to) -> largestPush(net, gradient, from, to))
          : workers.max(groups.blocks(), (_, from, to) -> largestPush(groups, gradient, from, to));
    }
  }

  private static IntPredicate free(Objective objective) {
    GroupPenalty groups = objective.penalty().groups();
    ElasticNet net = objective.net();
    return j ->
        (groups == null ? net.l1().get(j) : groups.strength().get(groups.groupOf().get(j))) == 0;
  }

  /** Offers the fit of the free weights alone. It is the optimum at λ_max, with exact zeros. */
  public static void offerFreeFit(Run run) {
    Objective objective = run.objective();
    IntPredicate free = free(objective);
    long count = IntStream.range(0, objective.weights()).filter(free).count();
    if (count > 0 && count < objective.weights() && objective.penalty().separable()) {
      try (Workspace scratch = run.workspace().child()) {
        Certificate fit = fitFree(objective, free, run.workers(), scratch);
        run.certificate().offer(fit.bestWeights(), fit.bestIntercepts());
      }
    }
  }

  private static Certificate fitFree(
      Objective objective, IntPredicate free, Workers workers, Workspace scratch) {
    Objective held = objective.withPenalty(holding(objective.net(), free, scratch));
    Run run = Run.begin(held, TOLERANCE, workers, scratch, Settings.none(), 0);
    Status status =
        new RunLoop(run, Methods.AUTO, MOST_EPOCHS, false, null)
            .solve(() -> Methods.of(Methods.AUTO).start(run));
    if (status == Status.TIME_LIMIT || status == Status.CANCELLED) {
      throw new Stopped(status);
    }
    return run.certificate();
  }

  private static double largestPush(ElasticNet net, Doubles gradient, int from, int to) {
    double largest = 0;
    for (int j = from; j < to; j++) {
      if (net.l1().get(j) > 0) {
        largest = Math.max(largest, push(net, j, gradient) / net.l1().get(j));
      }
    }
    return largest;
  }

  private static double largestPush(GroupPenalty groups, Doubles gradient, int from, int to) {
    double largest = 0;
    for (int group = from; group < to; group++) {
      double squares = 0;
      for (int k = groups.starts().get(group); k < groups.starts().get(group + 1); k++) {
        int j = groups.members().get(k);
        double excess = Math.max(0, push(groups.net(), j, gradient) - groups.net().l1().get(j));
        squares += excess * excess;
      }
      if (groups.strength().get(group) > 0) {
        largest = Math.max(largest, Math.sqrt(squares) / groups.strength().get(group));
      }
    }
    return largest;
  }

  /**
   * How hard the loss and the ridge push a resting weight, in a direction that its bounds allow.
   */
  private static double push(ElasticNet net, int j, Doubles gradient) {
    double rest = net.clamp(j, 0);
    double slope = gradient.get(j) + net.ridgeSlope(j, rest);
    boolean blocked =
        slope < 0 ? rest < 0 || rest == net.upper().get(j) : rest > 0 || rest == net.lower().get(j);
    return blocked ? 0 : Math.abs(slope);
  }

  /** The loss's gradient when the penalised weights rest, and the free ones are at their best. */
  private static Doubles restingGradient(
      Objective objective, ElasticNet net, IntPredicate free, Workers workers, Workspace scratch) {
    boolean anyFree = IntStream.range(0, net.blocks()).anyMatch(free);
    Certificate certificate =
        anyFree
            ? fitFree(objective, free, workers, scratch)
            : Run.begin(objective.withPenalty(net), TOLERANCE, workers, scratch, Settings.none(), 0)
                .certificate();
    if (anyFree) {
      if (!objective.loss().smooth()) {
        return certificate.gradient();
      }
      certificate.offerPrimal(certificate.bestWeights(), certificate.bestIntercepts());
    }
    Doubles slopes =
        objective.loss().smooth()
            ? certificate.rows().slopes()
            : shareKinks(objective, objective.scalarLoss(), certificate.rows().margins(), scratch);
    Doubles gradient = scratch.doubles(net.blocks());
    certificate.products().gradient(slopes, gradient);
    return gradient;
  }

  private static ElasticNet holding(ElasticNet net, IntPredicate free, Workspace scratch) {
    Doubles lower = scratch.doubles(net.blocks());
    Doubles upper = scratch.doubles(net.blocks());
    for (int j = 0; j < net.blocks(); j++) {
      lower.set(j, free.test(j) ? net.lower().get(j) : net.clamp(j, 0));
      upper.set(j, free.test(j) ? net.upper().get(j) : net.clamp(j, 0));
    }
    return net.withBounds(new PerWeight(1, lower), new PerWeight(1, upper));
  }

  /**
   * Gives all rows on a kink the same blend of its two slopes, the one that suits the intercept.
   */
  private static Doubles shareKinks(
      Objective objective, ScalarLoss loss, Doubles margins, Workspace scratch) {
    Doubles slopes = scratch.doubles(objective.rows());
    Doubles jumps = scratch.doubles(objective.rows());
    double size = 0;
    for (int i = 0; i < objective.rows(); i++) {
      size += objective.rowWeights().get(i) * Math.abs(objective.labels().get(i));
    }
    double total = 0;
    double allJumps = 0;
    for (int i = 0; i < objective.rows(); i++) {
      double label = objective.labels().get(i);
      double weight = objective.rowWeights().get(i);
      double near = 1e-13 * (size + Math.abs(margins.get(i)));
      slopes.set(i, weight * loss.slope(label, margins.get(i) - near));
      jumps.set(i, weight * loss.slope(label, margins.get(i) + near) - slopes.get(i));
      total += slopes.get(i);
      allJumps += jumps.get(i);
    }
    double blend =
        objective.intercept() && allJumps > 0 ? Math.clamp(-total / allJumps, 0, 1) : 0.5;
    for (int i = 0; i < objective.rows(); i++) {
      slopes.add(i, blend * jumps.get(i));
    }
    return slopes;
  }
}
