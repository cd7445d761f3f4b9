package dev.sprox.solver.constrained;

import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.constraint.Vectors;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.objective.Certificate;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.CouplingMultipliers;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Proximal Newton steps under a coupled penalty. Each minimises a quadratic model of the loss, over
 * a working set, and searches the segment to that minimum; so every iterate is feasible.
 */
public final class ConstrainedNewton implements Iteration {
  /** A step that gains less than this share of the gap keeps its working set. */
  private static final double SMALL_GAIN = 0.01;

  /**
   * How far a subproblem is solved when its steps cost no pass, in the squared gradient mapping.
   */
  private static final double GRAM_REDUCTION = 1e-8;

  /** An envelope counts as minimised once a step gains this share of the largest gain on it. */
  private static final double ENVELOPE_SOLVED = 1e-4;

  /** What a weight costs in one trial of a prox step, in entries of the matrix. */
  private static final long PROX_COST = 16;

  private static final int SWEEPS = 4;
  private static final int MOST_IDLE_STEPS = 8;

  private final Run run;
  private final boolean byPairs;
  private final CoupledPenalty penalty;
  private final EpochCount work;
  private final CoupledLineSearch loss;
  private final CouplingMultipliers bound;
  private final SplittableRandom random;
  private final Doubles offered;
  private final Doubles balanced;
  private final double[] weights;
  private final double[] multipliers;
  private double[] lagrangianGradient = {};
  private int[] kept = {};
  private double intercept;
  private double decrease = Double.POSITIVE_INFINITY;
  private double largestDecrease;
  private int idleSteps;

  /** With {@code byPairs}, pair steps solve the subproblems, in place of accelerated prox steps. */
  public ConstrainedNewton(Run run, boolean byPairs) {
    this.run = run;
    this.byPairs = byPairs;
    this.penalty = CoupledPenalty.of(run.objective().penalty());
    this.work = new EpochCount(run.objective().matrix());
    this.loss = new CoupledLineSearch(run);
    this.bound = new CouplingMultipliers(run, penalty);
    this.random = new SplittableRandom(run.seed());
    this.weights = run.certificate().bestWeights().toArray();
    this.offered = run.workspace().doubles(weights.length);
    this.balanced = run.workspace().doubles(run.objective().rows());
    this.multipliers = new double[penalty.coupling().rows()];
    this.intercept = run.certificate().bestIntercepts()[0];
    certify(run.certificate());
  }

  @Override
  public String name() {
    return byPairs ? "pairwise" : "coupled-newton";
  }

  @Override
  public double advance() {
    double before = work.epochs();
    int[] columns = CoupledWorkingSet.choose(penalty, weights, lagrangianGradient, kept);
    try (Workspace scratch = run.workspace().child()) {
      SubproblemHessian hessian =
          new SubproblemHessian(
              run.objective(), columns, loss.dampedCurvatures(), run.workers(), scratch, work);
      double[] origin = Vectors.pick(weights, columns);
      double[] gradient = hessian.transposeTimes(loss.slopes());
      Vectors.add(-loss.totalSlope(), hessian.means, gradient);
      CoupledSubproblem problem =
          new CoupledSubproblem(
              hessian,
              penalty.restrict(columns, weights, scratch),
              gradient,
              origin,
              origin.clone(),
              multipliers,
              before + 20 + before / 2,
              scratch);
      solve(problem);
      decrease = step(problem, columns);
    }
    // A step that gains little may have lacked columns, which then must not take turns.
    kept = decrease < SMALL_GAIN * run.certificate().gap() ? columns : new int[0];
    return work.epochs() - before + 1;
  }

  private void solve(CoupledSubproblem problem) {
    ProxSteps steps =
        new ProxSteps(
            problem,
            () -> {
              work.entries(PROX_COST * problem.point().length);
              run.workers().checkpoint();
            });
    PairSteps pairs = byPairs ? new PairSteps(problem, run.workers(), random, work) : null;
    double first = steps.step();
    // The gap falls at least with the root of this measure, so the last step need not go far.
    double enough = Math.pow(0.3 * run.certificate().target() / run.certificate().gap(), 2);
    double goal =
        first
            * (problem.hessian().narrow() && !byPairs
                ? GRAM_REDUCTION
                : Math.clamp(enough, 1e-3, 0.1));
    double rounding = 1e-31 * Vectors.squares(problem.hessian().metric(), problem.origin());
    for (double size = first; size > Math.max(goal, rounding); size = steps.step()) {
      if (work.epochs() > problem.epochLimit()) {
        break;
      } else if (pairs != null) {
        pairs.sweep(SWEEPS);
        steps.resume();
      }
    }
    steps.finish();
  }

  /** Moves toward the subproblem's answer, and returns by how much the objective fell. */
  private double step(CoupledSubproblem problem, int[] columns) {
    double[] point = problem.point();
    if (!problem
        .penalty()
        .settle(
            point, problem.hessian().metric(), problem.workspace(), run.workers()::checkpoint)) {
      return 0;
    }
    CoupledLineSearch.Step step = loss.search(problem, intercept);
    if (step.length() < 1) {
      Vectors.combine(step.length(), point, 1 - step.length(), problem.origin(), point);
      Arrays.setAll(point, k -> problem.penalty().net().clamp(k, point[k]));
    }
    Vectors.place(point, columns, weights);
    intercept = step.intercept();
    return step.decrease();
  }

  @Override
  public void certify(Certificate certificate) {
    double gap = certificate.gap();
    offered.copyFrom(weights);
    certificate.offerPrimal(offered, new double[] {intercept});
    loss.takeUp(certificate.rows());
    certificate.balance(loss.slopes(), balanced);
    certificate.products().gradient(balanced, offered);
    lagrangianGradient = offered.toArray();
    penalty.coupling().addRows(1, multipliers, lagrangianGradient);
    bound.offer(loss.slopes(), multipliers);
    boolean gained =
        decrease > 1e-14 * Math.abs(certificate.objective()) || certificate.gap() < 0.9 * gap;
    idleSteps = gained ? 0 : idleSteps + 1;
    largestDecrease = Double.isFinite(decrease) ? Math.max(largestDecrease, decrease) : 0;
    if (decrease <= ENVELOPE_SOLVED * largestDecrease + 1e-15 * Math.abs(certificate.objective())) {
      largestDecrease = 0;
      loss.tighten();
    }
  }

  @Override
  public boolean exhausted() {
    return idleSteps >= MOST_IDLE_STEPS;
  }
}
