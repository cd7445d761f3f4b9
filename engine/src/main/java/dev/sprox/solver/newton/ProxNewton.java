package dev.sprox.solver.newton;

import dev.sprox.kernels.Doubles;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Proximal Newton's method (Lee, Sun and Saunders, "Proximal Newton-type Methods for Minimizing
 * Composite Functions") on a working set, for every smooth loss with an elastic net, bounds and
 * groups. Gradients are exact, while the Hessian is kept for as long as it serves. Every step is
 * taken in centred columns and scaled by their curvatures, so their units do not matter.
 */
public final class ProxNewton implements Iteration {
  /** See {@link RowCurvatures}. The least only keeps a column's curvature above zero. */
  private static final double LEAST_DAMPING = 1e-9;

  /** All columns are taken at once if their Hessian costs less than this many full checks. */
  private static final double FEW_CHECKS = 8;

  /** The least KKT ratio to join a working set: lower for one that should last along a path. */
  private static final float NEAR = 0.9f;

  private static final float WITHIN_REACH = 0.6f;

  /** What is known of the gradient at the iterate. */
  private enum Gradient {
    NONE,
    /** That of the working set. */
    PART,
    /** The certificate's, of all weights and with slopes that sum to zero: centred already. */
    BALANCED
  }

  private final Workers workers;
  private final Workspace memory;
  private final LineSearch line;
  private final Schedule schedule;
  private final Screening screening;
  private final HessianChoice choice;
  private final Doubles weights;
  private final double[] intercepts;
  private Run run;
  private @Nullable Model model;
  private @Nullable Doubles earlierWeights;
  private Gradient gradient = Gradient.NONE;
  private double damping = LEAST_DAMPING;
  private double work;
  private double workSinceCheck;
  private boolean checked = true;
  private boolean partial;
  private boolean reformed;

  /** Until the first step at a path's point, its strength over that of the last; else 1. */
  private double strengthRatio = 1;

  private double extrapolation;

  /** A working set's subproblem, its Hessian, and its gradient before centring. */
  private record Model(Subproblem problem, Hessian hessian, Doubles uncentred) {}

  public ProxNewton(Run run) {
    this(run, new Transposed(run.objective().matrix(), run.workspace()));
  }

  /** A solver for the first of a path's points, to be {@link #retarget retargeted} to the rest. */
  public static ProxNewton alongPath(Run run, Transposed transposed) {
    ProxNewton newton = new ProxNewton(run, transposed);
    newton.earlierWeights = run.workspace().doubles(run.objective().weights());
    newton.earlierWeights.copyFrom(newton.weights, 0, newton.weights.length());
    return newton;
  }

  private ProxNewton(Run run, Transposed transposed) {
    Objective objective = run.objective();
    this.run = run;
    this.workers = run.workers();
    this.memory = run.workspace().child();
    this.line = new LineSearch(run);
    this.schedule = new Schedule(objective.loss().quadratic());
    this.screening = new Screening(objective.penalty().blocks(), workers, run.workspace());
    this.choice = new HessianChoice(run, transposed);
    this.weights = run.workspace().doubles(objective.weights());
    this.intercepts = run.certificate().bestIntercepts();
    weights.copyFrom(run.certificate().bestWeights(), 0, objective.weights());
  }

  public static boolean takes(Objective objective) {
    return objective.loss().smooth()
        && objective.penalty().net() != null
        && objective.penalty().separable();
  }

  /**
   * Goes on to the next point of a path, with the working set, the Hessian and the gradient that it
   * has. Its first step starts on the line through the last two points.
   *
   * @param next differs in the penalty's strengths alone, and its certificate has restarted
   * @param ratio its strength over the last
   * @param reach its change of strength over the change before; 0 if there was none
   */
  public void retarget(Run next, double ratio, double reach) {
    run = next;
    strengthRatio = ratio;
    extrapolation = reach;
    schedule.restart(true);

    if (model != null) {
      model.problem().retarget(run.objective());
    }
    run.certificate().offerEvaluated(weights, intercepts, line.loss);
  }

  /** The margins of the weights last offered, with the offsets. */
  public Doubles margins() {
    return line.rows.margins();
  }

  @Override
  public String name() {
    return model == null ? "newton-cd" : model.hessian().name();
  }

  @Override
  public double advance() {
    work = 0;
    Model present = checked || model == null ? review() : model;
    boolean fresh = gradient == Gradient.NONE;
    if (fresh) {
      present.hessian().gradient(line.rows.slopes(), present.uncentred());
      work += present.hessian().passWork();
      gradient = Gradient.PART;
    }
    observe(present);
    if (checked || !worthCertifying()) {
      step(present);
    }
    checked = false;
    workSinceCheck += work;
    return work / Costs.pass(run.objective().matrix(), run.objective().outputs()) / 2;
  }

  /** After a full check: takes in the weights that must move, if the working set lacks any. */
  private Model review() {
    Objective objective = run.objective();
    boolean whole =
        model != null
            && model.problem().set.size - model.problem().set.intercepts == objective.weights();
    boolean all =
        model == null
            ? HessianChoice.smooth(objective)
                || Costs.wholeHessian(objective) < FEW_CHECKS * Costs.check(objective)
            : whole;
    Doubles slopes = run.certificate().gradient();
    double outside = 0;
    if (!all) {
      if (gradient != Gradient.BALANCED) {
        run.certificate().products().gradient(line.rows.slopes(), slopes);
        work += Costs.pass(objective.matrix(), objective.outputs());
      }
      outside = screening.rank(objective.penalty(), weights, slopes);
    }
    // The sequential strong rule: a gradient seldom moves faster than the strength.
    float threshold = (float) Math.max(WITHIN_REACH, 2 - 1 / strengthRatio);
    partial = outside > 1 && strengthRatio == 1;
    if (model == null || outside > threshold || reformed) {
      memory.rewind();
      float least =
          Math.min(threshold, earlierWeights != null && choice.formed() ? WITHIN_REACH : NEAR);
      model =
          create(
              all
                  ? screening.chooseAll(objective, memory)
                  : screening.choose(objective, least, memory));
      partial |= screening.leftViolators();
    } else if (strengthRatio == 1) {
      schedule.distrust(run.certificate().target());
    }
    // Balancing the slopes of several outputs changes their gradient by more than centring does.
    if (gradient == Gradient.BALANCED && (objective.outputs() == 1 || strengthRatio < 1)) {
      model
          .problem()
          .set
          .gather(
              slopes, run.certificate().products().totals(line.rows.slopes()), model.uncentred());
    } else {
      gradient = Gradient.NONE;
    }
    return model;
  }

  private Model create(WorkingSet set) {
    Subproblem problem = new Subproblem(set, run.objective(), memory);
    set.gather(weights, intercepts, problem.origin);
    Hessian hessian = choice.create(run, problem, earlierWeights != null, memory);
    form(hessian);
    schedule.restart(false);
    reformed = false;
    return new Model(problem, hessian, memory.doubles(set.size));
  }

  private void form(Hessian hessian) {
    hessian.form(RowCurvatures.damped(run.objective(), line.rows, line.trial, damping, workers));
    schedule.formed();
    work += hessian.formWork();
    formedHere = true;
  }

  private boolean formedHere;

  private void observe(Model present) {
    centre(present);

    schedule.observe(
        present.problem().estimateGap(present.hessian().diagonal(), Math.abs(line.loss)), target());
  }

  private void centre(Model present) {
    WorkingSet set = present.problem().set;
    Doubles uncentred = present.uncentred();
    present.problem().gradient.copyFrom(uncentred, 0, set.size);
    for (int i = set.intercepts;
        i < set.size && set.intercepts > 0 && gradient == Gradient.PART;
        i++) {
      present
          .problem()
          .gradient
          .add(i, -present.hessian().means().get(i) * uncentred.get(set.output(i, set.intercepts)));
    }
  }

  private double target() {
    return run.certificate().targetAt(line.loss + (model == null ? 0 : model.problem().penalty()));
  }

  private void step(Model present) {
    Subproblem problem = present.problem();
    Hessian hessian = present.hessian();
    WorkingSet set = problem.set;
    if (!formedHere && (schedule.stale(hessian.formWork()) || hessian.formWork() == 0)) {
      form(hessian);
      centre(present);
    }
    formedHere = false;
    guess(problem);
    double stepWork = 2 * hessian.passWork() + Costs.EVALUATION * line.rows.margins().length();
    double inner =
        hessian.minimise(
            problem, schedule.accuracy(target(), partial, stepWork, choice.gramWork()));
    reformed |= choice.count(problem.sweeps, inner);
    double slope = 0;
    for (int i = 0; i < set.size; i++) {
      double change = problem.values.get(i) - problem.origin.get(i);
      slope += problem.gradient.get(i) * change;
      if (i >= set.intercepts && set.intercepts > 0) {
        problem.values.add(set.output(i, set.intercepts), -hessian.means().get(i) * change);
      }
    }
    double length = line.search(problem, hessian, slope);
    set.scatter(problem.origin, weights, intercepts);
    damping =
        length < 0.2
            ? Math.clamp(30 * damping, 1e-4, 1e4)
            : length < 1 ? damping : Math.max(LEAST_DAMPING, damping / 10);
    work +=
        inner
            + hessian.passWork()
            + line.evaluations * Costs.EVALUATION * line.rows.margins().length();
    schedule.stepped(problem.reduction, length, line.gain, stepWork + inner);
    if (TRACE)
      System.err.printf(
          "  step %s ws %d nz %d sweeps %.0f red %.1e len %.2f loss %.10g %s work %.2g%n",
          name(),
          set.size,
          IntStream.range(0, set.size).filter(i -> problem.origin.get(i) != 0).count(),
          problem.sweeps,
          problem.reduction,
          length,
          line.loss,
          schedule,
          work);
    gradient = Gradient.NONE;
    strengthRatio = 1;
  }

  static final boolean TRACE = Boolean.getBoolean("trace");

  /** Where the subproblem's solver starts: at the origin, or ahead of it along a path. */
  private void guess(Subproblem problem) {
    WorkingSet set = problem.set;
    problem.values.copyFrom(problem.origin, 0, set.size);
    if (earlierWeights == null || strengthRatio == 1) {
      return;
    }
    for (int i = set.intercepts; i < set.size && extrapolation > 0; i++) {
      double from = problem.origin.get(i);
      double ahead = from + extrapolation * (from - earlierWeights.get(set.weight(i)));
      problem.values.set(i, from == 0 ? 0 : problem.firstKink(i, from, ahead));
    }
    earlierWeights.copyFrom(weights, 0, weights.length());
  }

  /** A working set that may lack violators is also checked once its steps have cost a check. */
  @Override
  public boolean worthCertifying() {
    return reformed
        || schedule.due(target(), partial)
        || (partial && workSinceCheck + work > 2 * Costs.check(run.objective()));
  }

  @Override
  public void certify(Certificate certificate) {
    Objective objective = run.objective();
    if (objective.penalty().vanishes()) {
      certificate.offer(weights, intercepts);
    } else {
      certificate.offerEvaluated(weights, intercepts, line.loss);
      certificate.offerDual(line.rows.slopes());
    }
    if (TRACE)
      System.err.printf("certify gap %.2e target %.2e%n", certificate.gap(), certificate.target());
    checked = true;
    workSinceCheck = 0;
    gradient =
        objective.net().bounded() || certificate.hasFreeWeights()
            ? Gradient.NONE
            : Gradient.BALANCED;
    if (gradient == Gradient.BALANCED && model != null) {
      model
          .problem()
          .set
          .gather(certificate.gradient(), new double[objective.outputs()], model.uncentred());
      observe(model);
    }
  }

  @Override
  public boolean exhausted() {
    return schedule.exhausted();
  }
}
