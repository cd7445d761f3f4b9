package dev.sprox.coupled;

import dev.sprox.constraint.CoupledProx;
import dev.sprox.parallel.SpinLocks;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * One thread's pair steps. With tᵢ = step/(2·Lᵢ), a smooth step is
 *
 * <pre>ν = −(Σ tᵢ·AᵢAᵢᵀ)⁺·Σ tᵢ·Aᵢ∇ᵢf,    dᵢ = −tᵢ·(∇ᵢf + Aᵢᵀν)</pre>
 *
 * <p>For equal constants that is the paper's equation 3, with α = step/(Lᵢ + Lⱼ); for unequal ones
 * the flatter block moves further. A composite step minimises the same model plus h.
 */
final class Stepper {
  private static final VarHandle ELEMENT = MethodHandles.arrayElementVarHandle(double[].class);
  private static final int WORK_PER_CHECKPOINT = 64;

  private final Setup setup;
  private final Blocks blocks;
  private final Cost cost;
  private final SpinLocks locks;
  private final SplittableRandom random;
  private final double[] x;
  private final double[] masterSlope;
  private final double[] partnerSlope;
  private final double[] image;
  private final double[][] scratch;
  private final double step;
  private final boolean alone;
  private int term = -1;

  Stepper(Setup setup, double[] x, SpinLocks locks, long seed, double step) {
    this.setup = setup;
    this.blocks = setup.blocks();
    this.cost = setup.problem().cost;
    this.locks = locks;
    this.random = new SplittableRandom(seed);
    this.x = x;
    this.masterSlope = new double[blocks.longest];
    this.partnerSlope = new double[blocks.longest];
    this.image = new double[blocks.constraints];
    this.scratch = blocks.scratch();
    this.step = step;
    this.alone = setup.threads() == 1;
  }

  /** Takes steps. It stops only between them, so x stays feasible. */
  void run(long steps) {
    Locking asked = setup.method().locking;
    Locking locking =
        setup.problem().composite() ? Locking.DOUBLE : asked == null ? Locking.LOCK_FREE : asked;
    int stride = Math.max(1, WORK_PER_CHECKPOINT / blocks.longest);
    for (long done = 0; done < steps; done++) {
      if (done % stride == 0) {
        setup.workers().checkpoint();
      }
      Edges.Pair pair = setup.edges().draw(random);
      term = setup.method().stochastic ? random.nextInt(cost.terms()) : -1;
      if (alone) {
        exclusiveStep(pair);
        continue;
      }
      switch (locking) {
        case DOUBLE -> doubleLocked(pair);
        case SINGLE -> singleLocked(pair);
        case LOCK_FREE -> smoothStep(pair, true);
      }
    }
  }

  private void doubleLocked(Edges.Pair pair) {
    locks.lockBoth(pair.master(), pair.partner());
    try {
      exclusiveStep(pair);
    } finally {
      locks.unlock(pair.master());
      locks.unlock(pair.partner());
    }
  }

  private void singleLocked(Edges.Pair pair) {
    holding(pair.master(), () -> readMaster(pair));
    holding(pair.partner(), () -> movePartner(pair, false));
    blocks.addPull(pair.master(), image, masterSlope);
    holding(pair.master(), () -> descend(pair.master(), masterSlope, false));
  }

  private void holding(int block, Runnable work) {
    locks.lock(block);
    try {
      work.run();
    } finally {
      locks.unlock(block);
    }
  }

  private void exclusiveStep(Edges.Pair pair) {
    if (setup.problem().composite()) {
      compositeStep(pair);
    } else {
      smoothStep(pair, false);
    }
  }

  private void smoothStep(Edges.Pair pair, boolean atomic) {
    readMaster(pair);
    movePartner(pair, atomic);
    blocks.addPull(pair.master(), image, masterSlope);
    descend(pair.master(), masterSlope, atomic);
  }

  private void readMaster(Edges.Pair pair) {
    Arrays.fill(image, 0);
    readSlope(pair.master(), masterSlope);
    blocks.addImage(pair.master(), -blocks.stepSizes[pair.master()], masterSlope, image);
  }

  /** Leaves ν in the image. */
  private void movePartner(Edges.Pair pair, boolean atomic) {
    readSlope(pair.partner(), partnerSlope);
    blocks.addImage(pair.partner(), -blocks.stepSizes[pair.partner()], partnerSlope, image);
    blocks.solve(pair, image, scratch);
    blocks.addPull(pair.partner(), image, partnerSlope);
    descend(pair.partner(), partnerSlope, atomic);
  }

  private void readSlope(int block, double[] into) {
    int[] variables = blocks.variables[block];
    if (variables.length > 0 && term >= 0) {
      cost.termGradient(term, x, variables, into);
    } else if (variables.length > 0) {
      cost.gradient(x, variables, into);
    }
  }

  private void descend(int block, double[] slope, boolean atomic) {
    int[] variables = blocks.variables[block];
    double factor = -step / 2 * blocks.stepSizes[block];
    for (int k = 0; k < variables.length; k++) {
      if (atomic) {
        ELEMENT.getAndAdd(x, variables[k], factor * slope[k]); // A compare-and-set loop.
      } else {
        x[variables[k]] += factor * slope[k];
      }
    }
  }

  private void compositeStep(Edges.Pair pair) {
    int split = blocks.variables[pair.master()].length;
    int[] second = blocks.variables[pair.partner()];
    int[] variables = Arrays.copyOf(blocks.variables[pair.master()], split + second.length);
    System.arraycopy(second, 0, variables, split, second.length);
    readSlope(pair.master(), masterSlope);
    readSlope(pair.partner(), partnerSlope);
    double[] metric = new double[variables.length];
    double[] linearTerm = new double[variables.length];
    for (int k = 0; k < variables.length; k++) {
      metric[k] = 2 / (step * blocks.stepSizes[k < split ? pair.master() : pair.partner()]);
      linearTerm[k] =
          metric[k] * x[variables[k]] - (k < split ? masterSlope[k] : partnerSlope[k - split]);
    }
    double[] magnitudes = new double[image.length];
    Arrays.fill(image, 0);
    blocks.measure(pair.master(), x, image, magnitudes);
    blocks.measure(pair.partner(), x, image, magnitudes);
    CoupledProx prox =
        new CoupledProx(
            new Renumbered(setup.penalty(), variables),
            blocks.coupling(image, pair.master(), pair.partner()),
            () -> {});
    double[] moved = new double[variables.length];
    if (prox.solve(linearTerm, metric, moved)) {
      store(moved, variables);
    }
  }

  /** Mere rounding does not lift a variable off zero or a bound. */
  private void store(double[] moved, int[] variables) {
    double rounding = 0;
    for (int k = 0; k < moved.length; k++) {
      rounding = Math.max(rounding, 1e-14 * Math.abs(moved[k]));
    }
    for (int k = 0; k < moved.length; k++) {
      int j = variables[k];
      if (Math.abs(moved[k] - x[j]) > rounding || !Pinned.atKink(setup.penalty(), j, x[j])) {
        x[j] = moved[k];
      }
    }
  }
}
