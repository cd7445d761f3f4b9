package dev.sprox.solver.interior;

import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.constraint.Coupling;
import dev.sprox.constraint.Ties;
import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.CouplingMultipliers;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import java.util.Arrays;
import java.util.List;

/**
 * Mehrotra's predictor and corrector, from an infeasible start at zero. Kinks, bounds and coupling
 * rows are terms of a {@link Barrier}, groups are {@link Cone}s, and any other loss enters by its
 * quadratic model. It takes a few dozen steps, however the columns are scaled or correlated.
 */
public final class InteriorPoint implements Iteration {
  /** Of random problems of all kinds, half end within 15 steps, and almost all within 80. */
  private static final int USUAL_STEPS = 20;

  private static final int MOST_STEPS = 200;
  private static final int MOST_IDLE_STEPS = 6;
  private static final int MOST_REFINEMENTS = 4;
  private static final int MOST_CORRECTORS = 2;

  /** A step below this is worth a further solve to lengthen it. */
  private static final double SHORT_STEP = 0.3;

  /** Weights are offered once their equalities hold to this share, so that projection is cheap. */
  private static final double NEARLY_FEASIBLE = 1e-5;

  /** Until the error is this share of the first, a dual point is not worth a repair. */
  private static final double CLOSE = 1e-3;

  /** Refinement ends once the dual residual is this share of the terms that cancel in it. */
  private static final double DUAL_PRECISION = 1e-14;

  /** The same at the start. It falls with the error. */
  private static final double FIRST_PRECISION = 1e-7;

  /** An exponential loss at a feasible point may be any size, and tells little of the optimum's. */
  private static final double SMOOTH_START = 100;

  /** An early predictor may overshoot by more than this, which must not pass for divergence. */
  private static final double WILD = 1e10;

  /** The curvature that holds a fixed weight. */
  private static final double FIXED = 1e100;

  private final Run run;
  private final ElasticNet net;
  private final CoupledPenalty coupled;
  private final Design design;
  private final Terms terms;
  private final Barrier barrier;
  private final List<Cone> cones;
  private final SmoothRows smooth;
  private final NewtonSystem system;
  private final CouplingMultipliers multipliers;
  private final int size;

  /** F − F₀ at the start, which sets the first μ. */
  private final double excess;

  // Over the weights and the intercept of the centred columns.
  private final Doubles weights;
  private final Doubles direction;
  private final Doubles correction;
  private final Doubles meanSquares;

  private final Doubles residuals;
  private final Doubles ofTerms;
  private final Doubles duals;

  /** An estimate of the error: the complementarity, and what the smooth rows could still gain. */
  private double error = Double.POSITIVE_INFINITY;

  private int steps;
  private int idleSteps;

  public InteriorPoint(Run run) {
    Objective objective = run.objective();
    Workspace memory = run.workspace();
    this.run = run;
    this.net = objective.net();
    this.coupled = CoupledPenalty.of(objective.penalty());
    Coupling coupling = coupled.coupling();
    this.design = Design.of(objective, coupling, run.workers(), memory);
    this.terms = new Terms(objective, coupling);
    this.size = terms.columns + objective.outputs();
    this.weights = memory.doubles(size);
    this.direction = memory.doubles(size);
    this.correction = memory.doubles(size);
    this.meanSquares = memory.doubles(size);
    this.residuals = memory.doubles(terms.count());
    this.ofTerms = memory.doubles(terms.count());
    this.duals = memory.doubles(terms.rows);
    this.barrier = new Barrier(terms.count(), run.workers(), memory);
    this.smooth = new SmoothRows(run, terms.piecewise ? 0 : terms.dataRows);
    this.multipliers = new CouplingMultipliers(run, coupled);
    for (int j = 0; j < terms.columns; j++) {
      weights.set(j, terms.fixed(j) ? net.lower().get(j) : 0);
    }
    weights.slice(terms.columns, objective.outputs()).copyFrom(run.certificate().nullIntercepts());
    this.excess =
        run.certificate().excess(terms.piecewise ? Double.POSITIVE_INFINITY : SMOOTH_START);
    // Slacks and multipliers must start above those of the solution, or the steps are short.
    double mu = excess / Math.sqrt(terms.dataRows);
    this.cones = Cone.of(objective.penalty().groups(), weights, mu, memory);
    this.system = new NewtonSystem(run, design.matrix(), coupling, cones, this::multiplyRows);
    measureResiduals();
    terms.addRows(barrier, residuals, mu);
    gatherCurvatures();
    system.products.squares(system.hessian.ofRows(), meanSquares);
    terms.addColumns(barrier, residuals, meanSquares, mu);
    for (int i = 0; i < terms.dataRows; i++) {
      duals.set(i, objective.rowWeights().get(i / objective.outputs()));
    }
    system.products.squares(duals, meanSquares);
  }

  /** What a whole solve is likely to cost, in sparse entries; infinite if no dense factor fits. */
  public static double cost(Objective objective, Workspace memory) {
    Coupling coupling = CoupledPenalty.of(objective.penalty()).coupling();
    double bytes =
        24.0 * objective.matrix().nonzeros()
            + 200.0 * objective.rows()
            + 600.0 * objective.columns();
    return bytes * objective.outputs() > memory.remaining()
        ? Double.POSITIVE_INFINITY
        : USUAL_STEPS
            * Math.min(
                NewtonSystem.cost(objective, coupling, false, memory),
                NewtonSystem.cost(objective, coupling, true, memory));
  }

  @Override
  public String name() {
    return "interior-point";
  }

  /** Ends with a predictor, which {@link #certify} follows to the boundary. */
  @Override
  public double advance() {
    if (steps++ > 0) {
      correct();
      measureResiduals();
    }
    gatherCurvatures();
    system.factor();
    for (int row = 0; row < coupled.coupling().equalities(); row++) {
      long term = (long) terms.dataRows + row;
      barrier.curvatures.set(term, system.hessian.ofRows().get(term));
    }
    findDirection();
    error = complementarity(0) + smooth.curvatureAlong();
    steps = Double.isNaN(error) ? MOST_STEPS : steps;
    return system.takePasses();
  }

  private void measureResiduals() {
    system.products.margins(weights, new double[1], residuals);
    smooth.moveTo(residuals);
    terms.spread(weights, residuals);
    terms.subtractKinks(residuals);
  }

  private void gatherCurvatures() {
    barrier.linearise();
    cones.forEach(Cone::linearise);
    Doubles ofRows = system.hessian.ofRows();
    Doubles ofColumns = system.hessian.ofColumns();
    ofRows.clear(0, terms.rows);
    smooth.copyCurvatures(ofRows);
    for (int j = 0; j < terms.columns; j++) {
      ofColumns.set(j, terms.fixed(j) ? FIXED : net.l2().get(j));
    }
    terms.collect(barrier.curvatures, ofRows, ofColumns);
  }

  private void multiplyRows(Doubles margins, Doubles out) {
    DenseKernels.multiply(system.hessian.ofRows(), margins, out, 0, terms.rows);
    smooth.multiply(margins, out);
  }

  /** Newton's direction, refined until the multipliers at its end make the gradient vanish. */
  private void findDirection() {
    direction.clear(0, size);
    barrier.begin(residuals);
    cones.forEach(Cone::begin);
    smooth.begin();
    double precision = Math.max(DUAL_PRECISION, FIRST_PRECISION * Math.min(1, error / excess));
    double previous = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_REFINEMENTS; round++) {
      double residual = dualResidual();
      if (round > 0 && !(residual > precision && residual < previous / 2)) {
        break;
      }
      previous = round > 0 ? residual : previous;
      system.solve(correction);
      DenseKernels.combine(1, direction, 1, correction, direction, 0, size);
      system.products.margins(correction, new double[1], ofTerms);
      smooth.follow(ofTerms);
      terms.spread(correction, ofTerms);
      barrier.follow(ofTerms);
      cones.forEach(cone -> cone.follow(correction));
    }
  }

  /** Writes minus the Lagrangian's gradient after a full step, and returns its relative size. */
  private double dualResidual() {
    DenseKernels.combine(1, barrier.values, 1, barrier.changes, ofTerms, 0, terms.count());
    correction.clear(0, size);
    gatherDuals(ofTerms, 1);
    cones.forEach(cone -> cone.addMultipliers(correction));
    system.products.addGradient(duals, correction);
    double largest = 0;
    for (int j = 0; j < size; j++) {
      double ridge = j < terms.columns ? net.ridgeSlope(j, weights.get(j) + direction.get(j)) : 0;
      correction.set(j, j < terms.columns && terms.fixed(j) ? 0 : -correction.get(j) - ridge);
      largest =
          Math.max(
              largest,
              meanSquares.get(j) > 0 ? Math.pow(correction.get(j), 2) / meanSquares.get(j) : 0);
    }
    return Math.sqrt(largest) / DenseKernels.sumOfMagnitudes(duals, 0, terms.dataRows);
  }

  private void gatherDuals(Doubles values, double step) {
    duals.clear(0, terms.rows);
    smooth.copySlopes(step, duals);
    terms.collect(values, duals, correction);
  }

  /** Centres as much as the predictor fell short, cancels its second-order term, and steps. */
  private void correct() {
    int count = barrier.limits() + cones.size();
    if (count > 0) {
      double now = complementarity(0);
      double predicted = 1 / Math.max(1, steepestFall());
      double centring = Math.pow(Math.clamp(complementarity(predicted) / now, 0, 1), 3);
      // The barrier must not fall faster than the smooth rows' model comes true.
      double mu = Math.max(centring * now, Math.min(now, smooth.modelError())) / count;
      aim(mu, predicted);
      for (int round = 0; round < MOST_CORRECTORS && mu > 0; round++) {
        double reach = 1 / steepestFall();
        if (!(reach < SHORT_STEP)) {
          break;
        }
        barrier.recentre(mu, 1.5 * reach + 0.2);
        findDirection();
        if (!(1 / steepestFall() > reach)) {
          aim(mu, 0);
          break;
        }
      }
    }
    double curvature = 0;
    for (int j = 0; j < size; j++) {
      curvature += system.hessian.ofColumns().get(j) * direction.get(j) * direction.get(j);
    }
    // A short step stays farther from the boundary, as in Toh, Todd and Tütüncü's SDPT3.
    double reach = 1 / steepestFall();
    double step =
        smooth.backtrack(Math.min(1, reach * (0.9 + 0.09 * Math.min(1, reach))), curvature);
    if (!(step > 0) || !Double.isFinite(curvature)) {
      steps = MOST_STEPS;
      return;
    }
    DenseKernels.combine(1, weights, step, direction, weights, 0, size);
    barrier.move(step);
    cones.forEach(cone -> cone.move(step));
  }

  private void aim(double mu, double share) {
    barrier.aim(mu, share);
    cones.forEach(cone -> cone.aim(mu, share));
    findDirection();
  }

  private double complementarity(double step) {
    return barrier.complementarity(step)
        + cones.stream().mapToDouble(cone -> cone.complementarity(step)).sum();
  }

  private double steepestFall() {
    return cones.stream().mapToDouble(Cone::steepestFall).reduce(barrier.steepestFall(), Math::max);
  }

  @Override
  public void certify(Certificate certificate) {
    double gap = certificate.gap();
    DenseKernels.combine(1, weights, 1, direction, correction, 0, size);
    if (coupled.coupling().violation(correction.toArray()) < NEARLY_FEASIBLE || nearlyDone()) {
      offerWeights(certificate, true);
    }
    double step = 1 / Math.max(1, steepestFall());
    DenseKernels.combine(1, barrier.values, step, barrier.changes, ofTerms, 0, terms.count());
    gatherDuals(ofTerms, step);
    if (error < CLOSE * excess || !certificate.hasFreeWeights()) {
      multipliers.offer(duals, duals.slice(terms.dataRows, terms.rows - terms.dataRows).toArray());
    }
    boolean idle = nearlyDone() && !(certificate.gap() < 0.7 * gap);
    idleSteps = idle ? idleSteps + 1 : 0;
    if (exhausted() && !certificate.converged()) {
      offerWeights(certificate, false);
    }
    if (!(certificate.latest() <= WILD * Math.abs(certificate.objective()))) {
      certificate.offerPrimal(certificate.bestWeights(), certificate.bestIntercepts());
    }
  }

  /** The target alone would not tell, while the best weights are poor. */
  private boolean nearlyDone() {
    return error < Math.min(run.certificate().target(), NEARLY_FEASIBLE * excess);
  }

  /** An interior point has no exact zeros or ties. The predictor's end is nearly on them. */
  private void offerWeights(Certificate certificate, boolean predicted) {
    DenseKernels.combine(1, weights, predicted ? 1 : 0, direction, correction, 0, size);
    double[] point = correction.slice(0, terms.columns).toArray();
    if (predicted) {
      double[] destinations = new double[point.length];
      Arrays.setAll(destinations, j -> terms.destination(barrier, j));
      for (Cone cone : cones) {
        for (int k = 0; k < cone.size && cone.vanishes(); k++) {
          destinations[cone.members.get(k)] = 0;
        }
      }
      Ties.snap(
          coupled.coupling(),
          row -> barrier.active(terms.dataRows + row),
          destinations,
          metric(),
          point);
    }
    Arrays.setAll(point, j -> net.clamp(j, point[j]));
    try (Workspace scratch = run.workspace().child()) {
      if (Arrays.stream(point).allMatch(Double::isFinite)
          && coupled.settle(point, metric(), scratch, run.workers()::checkpoint)) {
        correction.copyFrom(point);
        certificate.offerPrimal(
            correction, design.intercepts(correction, run.objective().outputs()));
      }
    }
  }

  /** What a move of each weight costs, roughly: its column's mean square, and more than 0. */
  private double[] metric() {
    double[] metric = meanSquares.slice(0, terms.columns).toArray();
    double least = Arrays.stream(metric).filter(square -> square > 0).min().orElse(1);
    return Arrays.stream(metric).map(square -> Math.max(square, least)).toArray();
  }

  @Override
  public boolean worthCertifying() {
    return error < Math.min(10 * run.certificate().target(), CLOSE * excess);
  }

  @Override
  public boolean exhausted() {
    return steps >= MOST_STEPS || idleSteps >= MOST_IDLE_STEPS;
  }

  @Override
  public boolean resumable() {
    return false;
  }
}
