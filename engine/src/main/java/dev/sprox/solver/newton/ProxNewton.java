package dev.sprox.solver.newton;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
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

  /** After a step that the line search had to cut short. */
  private static final double FIRST_DAMPING = 0.02;

  /** All columns are taken at once if their Hessian costs less than this many full checks. */
  private static final double FEW_CHECKS = 8;

  /** The least KKT ratio to join a working set: lower for one that should last along a path. */
  private static final float NEAR = 0.9f;

  private static final float WITHIN_REACH = 0.6f;

  /** How far a predicted gradient may be off, as a share of the change of strength. */
  private static final double PREDICTION_ERROR = 0.1;

  /** A step that gains less, in units of rounding, says nothing about the curvature. */
  private static final double MEASURABLE_GAIN = 100;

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
  private final @Nullable Secant secant;
  private Gradient gradient = Gradient.NONE;
  private double damping = LEAST_DAMPING;
  private double work;
  private double workSinceCheck;
  private boolean checked = true;
  private boolean partial;
  private boolean reformed;
  private boolean formedHere;
  private boolean updatable;

  /** Until the first step at a path's point, its strength over that of the last; else 1. */
  private double strengthRatio = 1;

  private double reach;

  /** A working set's subproblem, its Hessian, its gradient before centring, and its last step. */
  private record Model(Subproblem problem, Hessian hessian, Doubles uncentred, Doubles lastStep) {}

  public ProxNewton(Run run) {
    this(run, new Transposed(run.objective().matrix(), run.workspace()), null);
  }

  /** A solver for the first of a path's points, to be {@link #retarget retargeted} to the rest. */
  public static ProxNewton alongPath(Run run, Transposed transposed) {
    return new ProxNewton(run, transposed, new Secant(run.objective(), run.workspace()));
  }

  private ProxNewton(Run run, Transposed transposed, @Nullable Secant secant) {
    this.secant = secant;
    Objective objective = run.objective();
    this.run = run;
    this.workers = run.workers();
    this.memory = run.workspace().child();
    this.line = new LineSearch(run);
    this.schedule = new Schedule(objective.loss().quadratic());
    this.screening = new Screening(objective.penalty().blocks(), run.workspace());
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
    this.reach = reach;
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
    Doubles ahead =
        secant != null && strengthRatio < 1 && gradient == Gradient.BALANCED
            ? secant.predict(slopes, reach)
            : null;
    // With no prediction, the sequential strong rule: a gradient seldom moves faster than λ.
    float threshold =
        (float)
            Math.max(
                WITHIN_REACH, 1 - (ahead != null ? PREDICTION_ERROR : 1) * (1 / strengthRatio - 1));
    double outside = 0;
    if (!all) {
      if (gradient != Gradient.BALANCED) {
        run.certificate().products().gradient(line.rows.slopes(), slopes);
        work += Costs.pass(objective.matrix(), objective.outputs());
      }
      float least = Math.min(threshold, secant != null && choice.formed() ? WITHIN_REACH : NEAR);
      outside = screening.rank(objective.penalty(), weights, ahead != null ? ahead : slopes, least);
    }
    partial = outside > 1 && strengthRatio == 1;
    if (model == null || outside > threshold || reformed) {
      memory.rewind();
      model =
          create(
              all ? screening.chooseAll(objective, memory) : screening.choose(objective, memory));
      partial |= screening.leftViolators();
    } else if (strengthRatio == 1) {
      schedule.distrust(run.certificate().target());
    }
    // Balancing the slopes of several outputs changes their gradient by more than centring does.
    if (gradient == Gradient.BALANCED && (objective.outputs() == 1 || strengthRatio < 1)) {
      model.problem().set.gather(slopes, slopeTotals(), model.uncentred());
    } else {
      gradient = Gradient.NONE;
    }
    return model;
  }

  private double[] slopeTotals() {
    return run.objective().intercept()
        ? run.certificate().products().totals(line.rows.slopes())
        : intercepts;
  }

  private Model create(WorkingSet set) {
    Subproblem problem = new Subproblem(set, run.objective(), memory);
    set.gather(weights, intercepts, problem.origin);
    Hessian hessian = choice.create(run, problem, secant != null, memory);
    form(hessian);
    schedule.restart(false);
    reformed = false;
    updatable = false;
    return new Model(problem, hessian, memory.doubles(set.size), memory.doubles(set.size));
  }

  private void form(Hessian hessian) {
    hessian.form(RowCurvatures.damped(run.objective(), line.rows, line.trial, damping, workers));
    schedule.formed();
    choice.countForm();
    work += hessian.formWork();
    formedHere = true;
  }

  /** Learns from a new gradient. An H that slowed the last step, but is to stay, is corrected. */
  private void observe(Model present) {
    Subproblem problem = present.problem();
    problem.values.copyFrom(problem.gradient, 0, problem.set.size);
    centre(present);

    schedule.observe(
        present.problem().estimateGap(present.hessian().diagonal(), Math.abs(line.loss)), target());
    if (updatable && schedule.limitedByHessian() && !schedule.stale(present.hessian().formWork())) {
      Kernels.chosen()
          .dense()
          .combine(1, problem.gradient, -1, problem.values, problem.values, 0, problem.set.size);
      work += present.hessian().update(present.lastStep(), problem.values, schedule.stepWork());
    }
    updatable = false;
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
    problem.begin(hessian.diagonal());
    boolean ahead =
        secant != null
            && strengthRatio < 1
            && gradient == Gradient.BALANCED
            && secant.advance(
                problem, hessian.means(), reach, weights, run.certificate().gradient());
    double stepWork = 2 * hessian.passWork() + Costs.EVALUATION * line.rows.margins().length();
    double inner =
        hessian.minimise(
            problem, schedule.accuracy(target(), partial, stepWork, choice.gramWork()));
    reformed |= choice.count(problem, inner);
    if (ahead) {
      set.gather(weights, intercepts, problem.origin);
      centre(present);
    }
    double slope = 0;
    for (int i = 0; i < set.size; i++) {
      double change = problem.values.get(i) - problem.origin.get(i);
      present.lastStep().set(i, change);
      slope += problem.gradient.get(i) * change;
      if (i >= set.intercepts && set.intercepts > 0) {
        problem.values.add(set.output(i, set.intercepts), -hessian.means().get(i) * change);
      }
    }
    double length = line.search(problem, hessian, slope);
    Kernels.chosen()
        .dense()
        .combine(
            length, present.lastStep(), 0, present.lastStep(), present.lastStep(), 0, set.size);
    updatable = line.gain > MEASURABLE_GAIN && !ahead;
    set.scatter(problem.origin, weights, intercepts);
    damping =
        length < 0.2
            ? Math.clamp(10 * damping, FIRST_DAMPING, 1 / LEAST_DAMPING)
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
    updatable &= objective.outputs() == 1;
    if (gradient == Gradient.BALANCED && model != null) {
      model.problem().set.gather(certificate.gradient(), slopeTotals(), model.uncentred());
      observe(model);
    }
  }

  @Override
  public boolean exhausted() {
    return schedule.exhausted();
  }
}
