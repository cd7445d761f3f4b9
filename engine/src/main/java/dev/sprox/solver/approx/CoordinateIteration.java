package dev.sprox.solver.approx;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.objective.Certificate;
import dev.sprox.parallel.Workers;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;

/**
 * Rounds of sweeps. A round ends with a certificate, and the next restarts from the certified point
 * on a new working set. Restarts make APPROX's rate linear (Fercoq, Qu) if a round is long enough,
 * so rounds grow until each one gains a fair factor.
 */
final class CoordinateIteration implements Iteration {
  /** The least work in a round, in epochs, to pay for the passes that end it. */
  private static final double LEAST_WORK = 2;

  /** Rounds grow if they gain less than this factor, and shrink if they gain more than the next. */
  private static final double FAIR_GAIN = 10;

  private static final double LAVISH_GAIN = 500;

  private final Run run;
  private final Workers workers;
  private final Plan plan;
  private final Side side;
  private final Blocks blocks;
  private final ActiveCoordinates set;
  private final Replica[] replicas;
  private final CoordinateSweep sweep;
  private final Doubles z;
  private final Doubles u;
  private final Doubles x;
  private final Doubles product;
  private double scale;
  private double period;
  private double gradientMapping = Double.POSITIVE_INFINITY;
  private long sweeps;
  private double uncounted;

  /** What the last certificate left to do before the next sweep. */
  private Pending pending = Pending.RESTART;

  private enum Pending {
    NOTHING,
    RELOAD,
    RESTART,
    NEW_TERMS
  }

  CoordinateIteration(Run run, Plan plan, Side side) {
    this.run = run;
    this.workers = run.workers();
    this.plan = plan;
    this.side = side;
    this.blocks = side.blocks();
    int coordinates = blocks.coordinates();
    this.z = run.workspace().doubles(coordinates);
    this.u = plan.accelerated() ? run.workspace().doubles(coordinates) : z;
    this.x = plan.accelerated() ? run.workspace().doubles(coordinates) : z;
    this.product = run.workspace().doubles(side.terms());
    Doubles trial = run.workspace().doubles(coordinates);
    boolean parallel = plan.tau() == 0 ? workers.size() > 1 : plan.tau() > 1;
    StepSizes sizes = new StepSizes(run, side, plan.rule(), parallel);
    this.set = new ActiveCoordinates(run, side, sizes, trial, plan.workingSet());
    long steps = plan.tau() == 0 ? AsynchronousSweep.LAP : plan.tau();
    boolean shared = workers.size() > Replica.MOST_COPIES;
    long logged = shared ? Math.ceilDiv(Math.max(1, plan.tau()), workers.size()) : steps;
    int capacity = (int) Math.min(coordinates, logged * blocks.largest());
    long length = (long) side.stride() * side.terms();
    Doubles first =
        workers.nodes().sharedDoubles(length, shared ? workers.size() : 1, run.workspace());
    this.replicas = new Replica[workers.size()];
    for (int worker = 0; worker < replicas.length; worker++) {
      Doubles records = shared || worker == 0 ? first : run.workspace().doubles(length);
      replicas[worker] =
          new Replica(side, sizes, records, shared, trial, capacity, run.workspace());
    }
    this.sweep =
        plan.tau() == 0
            ? new AsynchronousSweep(run, replicas, set, sizes)
            : new SynchronousSweep(run, replicas, set, sizes, plan.tau());
    this.period = plan.period() > 0 ? plan.period() : 4;
    side.start(x);
    set.solveEmptyBlocks(x);
    side.certify(x, run.certificate());
  }

  @Override
  public String name() {
    boolean smoothed = !plan.dual() && !run.objective().loss().smooth();
    return plan.variant() == Variant.PCDM && smoothed ? "spcdm" : plan.variant().id();
  }

  @Override
  public double advance() {
    switch (pending) {
      case NOTHING -> {}
      case RELOAD -> load(z, true);
      case RESTART, NEW_TERMS -> restart();
    }
    pending = Pending.NOTHING;
    if (set.size() > 0 && plan.accelerated()) {
      scale = sweep.accelerated(z, u);
    } else if (set.size() > 0) {
      sweep.plain(z);
    }
    sweeps++;
    double work = uncounted + (set.size() > 0 ? share() : 1); // Idle rounds must reach a limit too.
    uncounted = 0;
    return work;
  }

  /** The work of one sweep, in epochs. */
  private double share() {
    return (set.entries() + 1.0) / (blocks.entries() + 1.0);
  }

  private void restart() {
    double before = gradientMapping;
    gradientMapping = set.choose(x);
    if (plan.period() == 0 && pending == Pending.RESTART) {
      if (gradientMapping > before / FAIR_GAIN) {
        period =
            plan.accelerated() ? 1.5 * Math.max(period, (double) sweeps) : period + 1 + period / 16;
      } else if (gradientMapping < before / LAVISH_GAIN) {
        period = Math.max(4, period / 1.5);
      }
    }
    if (plan.accelerated()) {
      workers.forRange(
          blocks.coordinates(),
          (_, from, to) -> {
            z.copyFrom(x, from, to);
            u.clear(from, to);
          });
    }
    load(z, false);
    sweep.restart();
    sweeps = 0;
  }

  /** Computes the residuals afresh, which also sheds the rounding that they have gathered. */
  private void load(Doubles point, boolean withU) {
    side.multiply(point, product);
    onEachReplica((records, from, to) -> side.fill(records, product, from, to));
    if (withU) {
      side.multiply(u, product);
      onEachReplica(
          (records, from, to) -> {
            for (long term = from; term < to; term++) {
              records.set(term * side.stride() + 1, product.get(term));
            }
          });
    }
  }

  private interface RecordRange {
    void update(Doubles records, int from, int to);
  }

  private void onEachReplica(RecordRange body) {
    if (replicas[0].shared()) {
      workers.forRange(side.terms(), (_, from, to) -> body.update(replicas[0].records(), from, to));
      return;
    }
    workers.run(
        worker -> {
          for (long from = 0; from < side.terms(); from += 1 << 14) {
            workers.checkpoint();
            body.update(
                replicas[worker].records(),
                (int) from,
                (int) Math.min(side.terms(), from + (1 << 14)));
          }
        });
  }

  /** Only z comes out of a prox, so x = z + scale·u gets its exact zeros from plain steps. */
  @Override
  public void certify(Certificate certificate) {
    if (plan.accelerated() && set.size() > 0) {
      workers.forRange(set.size(), (_, from, to) -> formX(from, to));
      onEachReplica(this::foldResiduals);
      sweep.finish(x);
      uncounted += share();
    }
    if (side.certify(x, certificate)) {
      pending = Pending.NEW_TERMS;
    } else if (worthCertifying()) {
      pending = Pending.RESTART;
    } else {
      pending = plan.accelerated() ? Pending.RELOAD : Pending.NOTHING;
    }
  }

  private void formX(int from, int to) {
    for (int index = from; index < to; index++) {
      int block = set.block(index);
      for (int place = blocks.first(block); place < blocks.first(block + 1); place++) {
        int i = blocks.member(place);
        x.set(i, z.get(i) + scale * u.get(i));
      }
    }
  }

  private void foldResiduals(Doubles records, int from, int to) {
    int stride = side.stride();
    for (long record = (long) stride * from; record < (long) stride * to; record += stride) {
      records.add(record, scale * records.get(record + 1));
      records.set(record + 1, 0);
    }
  }

  @Override
  public boolean worthCertifying() {
    return sweeps >= period
        && (plan.period() > 0 || sweeps * share() >= LEAST_WORK || sweeps >= 4 * period);
  }

  @Override
  public boolean exhausted() {
    return gradientMapping == 0 && run.objective().loss().smooth();
  }
}
