package dev.sprox.solver.saga;

import static dev.sprox.kernels.arithmetic.SparseLoops.RECORD;
import static dev.sprox.kernels.arithmetic.SparseLoops.WEIGHT;

import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.RowOrder;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Exchange;
import dev.sprox.parallel.NodePlacement;
import dev.sprox.parallel.WorkerCopy;
import dev.sprox.parallel.Workers;
import dev.sprox.penalty.Penalty;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A run of {@link ProxAsaga}. An epoch is cut into chunks. Workers that share the records by CAS
 * claim chunks until none is left. Workers that have {@link Replicas} take one chunk in each round.
 */
final class Saga implements Iteration {
  private static final int CHUNK_ENTRIES = 1 << 15;
  private static final int FEWEST_CHUNKS_EACH = 8;

  private final Run run;
  private final RowOrder order;
  private final int chunksEach;
  private final Doubles weights;
  private final Doubles slopes;
  private final Doubles records;
  private final Doubles intercept;
  private final @Nullable Replicas replicas;
  private final Walker[] walkers;
  private final Trend trend;
  private final boolean hasRidge;
  private final SplittableRandom random;
  private final AtomicIntegerArray claimed;
  private final double[] movements;
  private final IntConsumer epoch = this::work;
  private long key;
  private int epochs;

  Saga(Run run, boolean paper, int workers) {
    Objective objective = run.objective();
    Matrix matrix = objective.matrix();

    this.run = run;
    this.order = RowOrder.of(matrix, paper);
    this.weights = run.workspace().doubles(objective.columns());
    this.slopes = run.workers().nodes().sharedDoubles(objective.rows(), workers, run.workspace());
    this.random = new SplittableRandom(run.seed());
    this.claimed = new AtomicIntegerArray(workers);
    this.movements = new double[workers];
    this.trend = new Trend(objective.scalarLoss().smoothness());
    StepSizes steps = StepSizes.measure(run, paper);
    this.hasRidge = steps.l2() > 0;
    Start start = new Start(run, steps, weights, slopes);
    this.records = start.records(workers);
    this.intercept = start.intercept();
    Exchange exchange = paper || workers == 1 ? null : exchange(objective, workers);
    this.replicas =
        exchange == null ? null : new Replicas(run, steps, exchange, records, intercept);
    this.chunksEach =
        exchange != null
            ? exchange.rounds()
            : Math.clamp(
                (matrix.nonzeros() + matrix.rows()) / CHUNK_ENTRIES / workers,
                FEWEST_CHUNKS_EACH,
                Integer.MAX_VALUE / workers);
    this.walkers = new Walker[workers];
    run.workers()
        .runOn(workers, worker -> walkers[worker] = walker(worker, steps, paper && workers > 1));
  }

  /**
   * Null where copies do not suit, and workers share the records by CAS. A row touches whole
   * groups, so under those every column would have to be copied.
   */
  private static @Nullable Exchange exchange(Objective objective, int workers) {
    Matrix matrix = objective.matrix();
    boolean whole = objective.penalty().groups() != null;
    if ((long) RECORD * matrix.columns() > Integer.MAX_VALUE / 2) {
      return null;
    }
    Exchange exchange = new Exchange(matrix, matrix.columns(), RECORD, workers, whole);
    long copied = (long) RECORD * workers * exchange.head();
    return copied <= Math.max(1 << 20, matrix.nonzeros()) || !(whole || matrix.counts() == null)
        ? exchange
        : null;
  }

  private Walker walker(int worker, StepSizes steps, boolean contended) {
    WorkerCopy copy = replicas == null ? null : replicas.copy(worker);
    boolean own = copy != null || walkers.length == 1;
    Doubles columns = copy == null ? records : copy.values;
    Doubles last = replicas == null ? intercept : replicas.intercept(worker);
    return new Walker(
        run.objective(),
        run.objective().scalarLoss(),
        steps,
        slopes,
        contended,
        own ? new Store.Own(last) : new Store.Shared(last),
        SagaStep.of(run, own ? new Store.Own(columns) : new Store.Shared(columns), copy));
  }

  @Override
  public String name() {
    return "proxasaga";
  }

  @Override
  public double advance() {
    key = random.nextLong();
    for (int worker = 0; worker < walkers.length; worker++) {
      claimed.set(worker, 0);
    }
    run.workers().runOn(walkers.length, epoch);
    epochs++;
    double movement = 0;
    for (double share : movements) {
      movement += share;
    }

    if (trend.stallsAt(movement) && replicas != null) {
      replicas.doubleCaution();
    }
    return 1;
  }

  private void work(int worker) {
    NodePlacement nodes = run.workers().nodes();
    boolean mixes = order.withReplacement() || nodes.mixes(epochs);
    int leader = mixes ? 0 : nodes.first(worker);
    int end = mixes ? walkers.length : Math.min(walkers.length, nodes.end(worker));
    int base = mixes ? 0 : Workers.share(run.objective().matrix(), leader, walkers.length);
    int rows = Workers.share(run.objective().matrix(), end, walkers.length) - base;
    RowOrder own = rows == order.rows() ? order : new RowOrder(rows, order.runLength(), false);
    int count = chunksEach * (end - leader);
    double movement = 0;
    if (replicas == null) {
      for (int chunk; (chunk = claimed.getAndIncrement(leader)) < count; ) {
        movement += visit(walkers[worker], own, base, chunk, count);
      }
    } else {
      replicas.begin(worker);
      for (int round = 0; round < chunksEach; round++) {
        movement +=
            visit(walkers[worker], own, base, (worker - leader) * chunksEach + round, count);
        replicas.end(worker, round + 1);
      }
    }
    movements[worker] = movement;
  }

  private double visit(Walker walker, RowOrder own, int base, int chunk, int count) {
    // A row can touch groups of any size, so its entries say nothing of its cost.
    int unchecked = run.objective().penalty().groups() != null ? 1 : 64;
    int start = (int) (own.runs() * (long) chunk / count);
    int end = (int) (own.runs() * (chunk + 1L) / count);
    double movement = 0;
    for (int position = start; position < end; position++) {
      if ((position - start) % unchecked == 0) {
        run.workers().checkpoint();
      }
      int first = own.firstRow(key, position);
      movement +=
          walker.visit(base + first, base + first + Math.min(own.runLength(), own.rows() - first));
    }
    return movement;
  }

  @Override
  public boolean worthCertifying() {
    return trend.mayBeWithin(run.certificate().target());
  }

  @Override
  public void certify(Certificate certificate) {
    Penalty penalty = run.objective().penalty();
    run.workers()
        .forRange(
            run.objective().columns(),
            (_, from, to) -> {
              for (int column = from; column < to; column++) {
                weights.set(column, records.get((long) RECORD * column + WEIGHT));
              }
            });
    if (walkers.length > 1) { // Changes that add up can leave the bounds.
      run.workers().forRange(penalty.blocks(), (_, from, to) -> penalty.prox(weights, 0, from, to));
    }
    if (Double.isFinite(certificate.offerPrimal(weights, new double[] {intercept.get(WEIGHT)}))) {
      // The remembered slopes average out the noise of the last steps. With a ridge they give a
      // gap many times smaller than the slopes at the weights do.
      certificate.offerDual(slopes);
      if (!hasRidge && !certificate.converged()) {
        certificate.offerDual(certificate.rows().slopes());
      }
    }
    trend.calibrate(certificate.gap());
  }
}
