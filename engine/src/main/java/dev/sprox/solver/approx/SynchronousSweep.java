package dev.sprox.solver.approx;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.parallel.Workers;
import dev.sprox.solver.Run;
import java.util.SplittableRandom;

/**
 * Algorithm 2 to the letter: each step draws τ distinct blocks (a τ-nice sampling) and moves them
 * from the same point. The iterates do not depend on the number of workers.
 */
final class SynchronousSweep implements CoordinateSweep {
  private static final int SLOT = 32; // Ints between two workers' counts.

  private final Workers workers;
  private final Replica[] replicas;
  private final ActiveCoordinates set;
  private final StepSizes sizes;
  private final SplittableRandom random;
  private final int wantedTau;
  private final Ints deck;
  private final Ints draws;
  private final int[] logged;
  private int tau = 1;
  private double theta;

  SynchronousSweep(Run run, Replica[] replicas, ActiveCoordinates set, StepSizes sizes, int tau) {
    this.workers = run.workers();
    this.replicas = replicas;
    this.set = set;
    this.sizes = sizes;
    this.random = new SplittableRandom(run.seed());
    this.wantedTau = tau;
    this.deck = run.workspace().ints(set.capacity());
    this.draws = run.workspace().ints(2L * set.capacity());
    this.logged = new int[SLOT * workers.size()];
  }

  @Override
  public void restart() {
    tau = Math.clamp(set.size(), 1, wantedTau);
    theta = tau / (double) set.size();
    sizes.sample(tau, set.size());
    for (int place = 0; place < set.size(); place++) {
      deck.set(place, set.block(place));
    }
  }

  @Override
  public double accelerated(Doubles z, Doubles u) {
    int count = draw();
    run(count, true, z, u);
    double last = theta;
    for (int done = 0; done < count; done += tau) {
      last = theta;
      theta = next(theta);
    }
    return last * last;
  }

  @Override
  public void plain(Doubles z) {
    run(draw(), false, z, z);
  }

  @Override
  public void finish(Doubles z) {
    deal(set.size(), 0);
    run(set.size(), false, z, z);
  }

  /** The blocks of the last sweep, τ to a step. */
  Ints draws() {
    return draws;
  }

  private int draw() {
    int count = Math.ceilDiv(set.size(), tau) * tau;
    for (int done = 0; done < count; done += tau) {
      deal(tau, done);
    }
    return count;
  }

  /** The first cards of a shuffle. */
  private void deal(int cards, int into) {
    for (int card = 0; card < cards; card++) {
      int other = random.nextInt(card, set.size());
      int block = deck.get(other);
      deck.set(other, deck.get(card));
      deck.set(card, block);
      draws.set(into + card, block);
    }
  }

  private static double next(double theta) {
    return theta * (Math.sqrt(theta * theta + 4) - theta) / 2;
  }

  private void run(int count, boolean accelerated, Doubles z, Doubles u) {
    workers.run(
        worker -> {
          double own = theta;
          for (int done = 0; done < count; done += tau) {
            Momentum momentum =
                accelerated ? new Momentum(own * own, set.size() * own / tau) : Momentum.NONE;
            step(worker, done, Math.min(tau, count - done), momentum, z, u);
            own = accelerated ? next(own) : own;
          }
        });
  }

  private void step(int worker, int first, int count, Momentum momentum, Doubles z, Doubles u) {
    Replica replica = replicas[worker];
    int moves = 0;
    int end = first + (int) ((worker + 1L) * count / replicas.length);
    for (int k = first + (int) ((long) worker * count / replicas.length); k < end; k++) {
      if (k % 16 == 0) {
        workers.checkpoint();
      }
      moves = replica.step(draws.get(k), momentum, z, u, moves);
    }
    logged[SLOT * worker] = moves;
    try (var _ = workers.merge(worker, 0)) {
      replayAll(worker);
    }
  }

  private void replayAll(int worker) {
    Replica replica = replicas[worker];
    workers.barrier(worker, workers.size());
    for (int source = 0; source < replicas.length; source++) {
      if (replica.shared()) {
        replica.replayShare(replicas[source], logged[SLOT * source], worker, replicas.length);
      } else {
        replica.replay(replicas[source], 0, logged[SLOT * source]);
      }
    }
    workers.barrier(worker, workers.size());
  }
}
