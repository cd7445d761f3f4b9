package dev.sprox.solver.saga;

import static dev.sprox.kernels.arithmetic.SparseLoops.AVERAGE;
import static dev.sprox.kernels.arithmetic.SparseLoops.RECORD;
import static dev.sprox.kernels.arithmetic.SparseLoops.WEIGHT;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.RowSample;
import dev.sprox.parallel.Exchange;
import dev.sprox.parallel.Rounds;
import dev.sprox.parallel.WorkerCopy;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Run;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The tuned form on several workers. Each steps on its own copy of the records for a round.
 *
 * <p>Their changes to an average simply add. Their changes to a weight do not: workers that each
 * correct the same error would overshoot together. So a weight takes a share of the sum, from 1
 * where a round corrects little of its error down to 1/workers, and so does the direction of the
 * mean row, in which all rows pull. A weight stops at zero, which would have caught it.
 */
final class Replicas implements Rounds.Merge {
  // A worker reports its changes to the intercept's record, and to the mean row's margin.
  private static final int MEAN_MARGIN = 2;

  private final Run run;
  private final StepSizes steps;
  private final Exchange exchange;
  private final Doubles records;
  private final Rounds rounds;
  private final RowSample sample;
  private final Doubles shares;

  /** The mean row times the shares, laid out as records are. */
  private final Doubles pulls;

  private final Doubles intercept;
  private final Doubles[] intercepts;
  private final boolean kinkAtZero;
  private final @Nullable ElasticNet bounds;
  private double caution = 1;
  private double interceptShare;
  private double heldPerMargin;

  Replicas(Run run, StepSizes steps, Exchange exchange, Doubles records, Doubles intercept) {
    Workspace memory = run.workspace();
    Matrix matrix = run.objective().matrix();
    ElasticNet net = run.objective().penalty().net();
    this.run = run;
    this.steps = steps;
    this.exchange = exchange;
    this.records = records;
    this.rounds =
        new Rounds(records, RECORD, SagaStep.Tiled.ENTRIES, exchange, run.workers(), memory);
    this.sample = RowSample.of(matrix, exchange.head(), memory);
    this.shares = memory.doubles(exchange.head());
    this.pulls = memory.doubles((long) RECORD * RowSample.commonColumns(matrix, exchange.due(1)));
    this.intercept = intercept;
    this.intercepts = new Doubles[exchange.parts()];
    Arrays.setAll(intercepts, _ -> memory.doubles(RECORD));
    this.kinkAtZero =
        net == null || run.objective().penalty().groups() != null || net.l1().common() > 0;
    this.bounds = net != null && net.bounded() ? net : null;
    setShares();
  }

  /** Takes every error to be corrected faster, which is slower and safer. */
  void doubleCaution() {
    caution *= 2;
    exchange.mergeSooner();
    setShares();
  }

  private void setShares() {
    // An epoch corrects an error this many times over, for each unit of a row's square along it.
    double rate = caution * steps.epoch() * run.objective().scalarLoss().smoothness();
    run.workers()
        .forEach(
            exchange.head(),
            j ->
                shares.set(
                    j,
                    share(
                        (rate * sample.squares().get(j) + caution * steps.epoch() * steps.l2())
                            / exchange.merges(j))));
    interceptShare = share(rate * steps.intercept() / exchange.rounds());
    double squares = steps.intercept();
    double shared = interceptShare * steps.intercept();
    for (int j = 0; j < pulls.length() / RECORD; j++) {
      double mean = sample.mean().get(j);
      pulls.set((long) RECORD * j + WEIGHT, shares.get(j) * mean);
      squares += mean * mean;
      shared += shares.get(j) * mean * mean;
    }
    double wanted = share(rate * squares / exchange.rounds());
    heldPerMargin = shared > wanted * squares ? (1 - wanted * squares / shared) / shared : 0;
  }

  private double share(double corrections) {
    return corrections > 1 ? Math.max(1 / corrections, 1.0 / exchange.parts()) : 1;
  }

  WorkerCopy copy(int part) {
    return rounds.copy(part);
  }

  Doubles intercept(int part) {
    return intercepts[part];
  }

  void begin(int part) {
    rounds.begin(part);
    intercepts[part].copyFrom(intercept, 0, RECORD);
  }

  void end(int part, int round) {
    rounds.end(part, round, exchange.rounds(), this);
    intercepts[part].copyFrom(intercept, 0, RECORD);
  }

  @Override
  public void report(int part, Doubles change, double[] reports, int at) {
    reports[at + WEIGHT] = intercepts[part].get(WEIGHT) - intercept.get(WEIGHT);
    reports[at + AVERAGE] = intercepts[part].get(AVERAGE) - intercept.get(AVERAGE);
    reports[at + MEAN_MARGIN] =
        interceptShare * reports[at + WEIGHT]
            + DenseKernels.dot(pulls, change, 0, (int) pulls.length());
  }

  @Override
  public void apply(int part, Doubles change, double[] totals, int from, int to) {
    double held = heldPerMargin * totals[MEAN_MARGIN];
    if (part == 0) {
      intercept.add(WEIGHT, interceptShare * (totals[WEIGHT] - held * steps.intercept()));
      intercept.add(AVERAGE, totals[AVERAGE]);
    }
    for (int at = from; at < to; at += RECORD) {
      double moved = change.gather(at + WEIGHT);
      if (moved != 0) { // A weight that rests at a kink stays there.
        double step =
            shares.gather(at / RECORD) * moved
                - (at < pulls.length() ? held * pulls.gather(at + WEIGHT) : 0);
        records.scatter(at + WEIGHT, move(at / RECORD, records.gather(at + WEIGHT), step, moved));
      }
      records.scatter(at + AVERAGE, records.gather(at + AVERAGE) + change.gather(at + AVERAGE));
    }
  }

  /** A share of the way to a kink would never reach it, so the whole sum decides that. */
  private double move(int column, double weight, double step, double whole) {
    double next = weight + step;
    if (kinkAtZero
        && weight != 0
        && (next * weight < 0 || whole / weight <= -exchange.parts() * (1 - 1e-9))) {
      next = 0;
    }
    return bounds == null
        ? next
        : Math.min(Math.max(next, bounds.lower().get(column)), bounds.upper().get(column));
  }

  @Override
  public double tailShare() {
    return 1;
  }
}
