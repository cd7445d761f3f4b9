package dev.sprox.solver.newton;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import org.jspecify.annotations.Nullable;

/**
 * Proximal Newton's method (Lee, Sun and Saunders, "Proximal Newton-type Methods for Minimizing
 * Composite Functions") on a working set, for every smooth loss with an elastic net, bounds and
 * groups. Gradients are exact, while the Hessian is kept for as long as it serves. Every step is
 * taken in centred columns and scaled by their curvatures, so their units do not matter.
 *
 * <p>For F = f + h, a step minimises ∇f·d + dᵀHd/2 + h(w + d) over the working set, and then
 * searches along d.
 */
public final class ProxNewton implements Iteration {
  /** See {@link RowCurvatures}. The least only keeps a column's curvature above zero. */
  private static final double LEAST_DAMPING = 1e-9;

  /** After a step that the line search had to cut short. */
  private static final double FIRST_DAMPING = 0.02;

  /** All columns are taken at once if their Hessian costs less than this many full checks. */
  private static final double FEW_CHECKS = 8;

  /** A check that fails is followed by a new working set, which costs several more. */
  private static final double CHECKS_PER_SET = 5;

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
  private @Nullable Doubles ownGradient;
  private @Nullable QuadraticModel model;
  private final @Nullable Secant secant;
  private Gradient gradient = Gradient.NONE;
  private double damping = LEAST_DAMPING;
  private double work;
  private double workSinceCheck;
  private boolean checked = true;

  /** Whether weights outside the working set may be violators. */
  private boolean partial;

  /** Whether another form of H would have been quicker. */
  private boolean wrongForm;

  private boolean formedHere;
  private boolean correctable;

  /** Until the first step at a path's point, its strength over that of the last; else 1. */
  private double strengthRatio = 1;

  private double reach;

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
    if (run.certificate().holdsGradientOfBest() && !repairs()) {
      gradient = Gradient.BALANCED;
    }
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
      model.problem.retarget(run.objective());
    }
    run.certificate().offerEvaluated(weights, intercepts, line.loss);
  }

  /** The margins of the weights last offered, with the offsets. */
  public Doubles margins() {
    return line.rows.margins();
  }

  @Override
  public String name() {
    return model == null ? "newton-cd" : model.hessian.name();
  }

  @Override
  public double advance() {
    work = 0;
    QuadraticModel present = checked || model == null ? review() : model;
    if (gradient == Gradient.NONE) {
      present.takeGradient(line.rows.slopes());
      work += present.hessian.passWork();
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
  private QuadraticModel review() {
    Objective objective = run.objective();
    boolean all =
        model != null
            ? model.set.size - model.set.intercepts == objective.weights()
            : HessianChoice.smooth(objective)
                || Costs.wholeHessian(objective) < FEW_CHECKS * Costs.check(objective);
    Doubles whole =
        gradient == Gradient.BALANCED || all ? run.certificate().gradient() : ownGradient();
    Doubles ahead = secant != null && beginsPoint() ? secant.predict(whole, reach) : null;
    // With no prediction, the sequential strong rule: a gradient seldom moves faster than λ.
    double drift = (ahead != null ? PREDICTION_ERROR : 1) * (1 / strengthRatio - 1);
    float threshold = (float) Math.max(WITHIN_REACH, 1 - drift);
    double outside = all ? 0 : screen(ahead != null ? ahead : whole, threshold);
    partial = outside > 1 && strengthRatio == 1;
    if (model == null || outside > threshold || wrongForm) {
      memory.rewind();
      model =
          create(
              all ? screening.chooseAll(objective, memory) : screening.choose(objective, memory));
      partial |= screening.leftViolators();
    } else if (strengthRatio == 1) {
      schedule.distrust(run.certificate().target());
    }
    // Balancing the slopes of several outputs changes their gradient by more than centring does.
    if (gradient == Gradient.BALANCED && (objective.outputs() == 1 || beginsPoint())) {
      model.takeBalancedGradient(whole, slopeTotals());
    } else {
      gradient = Gradient.NONE;
    }
    return model;
  }

  /** Whether the next step is the first at a path's point, and the whole gradient is at hand. */
  private boolean beginsPoint() {
    return strengthRatio < 1 && gradient == Gradient.BALANCED;
  }

  private Doubles ownGradient() {
    Objective objective = run.objective();
    ownGradient = ownGradient != null ? ownGradient : run.workspace().doubles(objective.weights());
    run.certificate().products().gradient(line.rows.slopes(), ownGradient);
    work += Costs.pass(objective.matrix(), objective.outputs());
    return ownGradient;
  }

  /** Ranks all blocks by this gradient. Returns the largest outside. */
  private double screen(Doubles whole, float threshold) {
    Objective objective = run.objective();

    float least = Math.min(threshold, secant != null && choice.formed() ? WITHIN_REACH : NEAR);
    return screening.rank(objective.penalty(), weights, whole, least);
  }

  private double[] slopeTotals() {
    return run.objective().intercept()
        ? run.certificate().products().totals(line.rows.slopes())
        : new double[0];
  }

  private QuadraticModel create(WorkingSet set) {
    Subproblem problem = new Subproblem(set, run.objective(), workers, memory);
    set.gather(weights, intercepts, problem.origin);
    Hessian hessian = choice.create(run, problem, secant != null, memory);
    form(hessian);
    schedule.restart(false);
    wrongForm = false;
    correctable = false;
    return new QuadraticModel(problem, hessian, memory);
  }

  private void form(Hessian hessian) {
    hessian.form(RowCurvatures.damped(run.objective(), line.rows, line.trial, damping, workers));
    schedule.formed();
    choice.countForm();
    work += hessian.formWork();
    formedHere = true;
  }

  /** Learns from a new gradient. An H that slowed the last step, but is to stay, is corrected. */
  private void observe(QuadraticModel present) {
    schedule.observe(present.estimateGap(line.loss), target());
    if (correctable && schedule.limitedByHessian() && !schedule.stale(present.hessian.formWork())) {
      work += present.correct(schedule.stepWork());
    }
    correctable = false;
  }

  private double target() {
    return run.certificate().targetAt(line.loss + (model == null ? 0 : model.problem.penalty()));
  }

  private void step(QuadraticModel present) {
    Subproblem problem = present.problem;
    Hessian hessian = present.hessian;
    if (!formedHere && (schedule.stale(hessian.formWork()) || hessian.formWork() == 0)) {
      form(hessian);
      present.centre();
    }
    formedHere = false;
    problem.begin(hessian.diagonal());
    boolean ahead =
        secant != null
            && beginsPoint()
            && secant.advance(
                problem, hessian.means(), reach, weights, run.certificate().gradient());
    double evaluation = Costs.EVALUATION * line.rows.margins().length();
    double outer = 2 * hessian.passWork() + evaluation;
    double inner =
        hessian.minimise(problem, schedule.accuracy(target(), partial, outer, choice.gramWork()));
    wrongForm |= choice.count(problem, inner);
    if (ahead) {
      present.set.gather(weights, intercepts, problem.origin);
      present.centre();
    }
    double length = present.search(line);
    present.set.scatter(problem.origin, weights, intercepts);
    correctable = line.gain > MEASURABLE_GAIN && !ahead;
    if (length < Schedule.SHORT_STEP) {
      damping = Math.clamp(10 * damping, FIRST_DAMPING, 1 / LEAST_DAMPING);
    } else if (length >= 1) {
      damping = Math.max(LEAST_DAMPING, damping / 10);
    }
    work += inner + hessian.passWork() + line.evaluations * evaluation;
    schedule.stepped(problem.reduction, length, line.gain, outer + inner);
    gradient = Gradient.NONE;
    strengthRatio = 1;
  }

  /** A working set that may lack violators is also checked once its steps have cost some checks. */
  @Override
  public boolean worthCertifying() {
    return wrongForm
        || schedule.due(target(), partial)
        || (partial && workSinceCheck + work > CHECKS_PER_SET * Costs.check(run.objective()));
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
    checked = true;
    workSinceCheck = 0;
    boolean repaired = repairs();
    gradient = repaired ? Gradient.NONE : Gradient.BALANCED;
    correctable &= objective.outputs() == 1;
    if (!repaired && model != null) {
      model.takeBalancedGradient(certificate.gradient(), slopeTotals());
      observe(model);
    }
  }

  /** Whether the certificate's dual point may be other than the balanced slopes. */
  private boolean repairs() {
    return run.objective().net().bounded() || run.certificate().hasFreeWeights();
  }

  @Override
  public boolean exhausted() {
    return schedule.exhausted();
  }
}
