package dev.sprox.constraint;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.Penalty;
import dev.sprox.penalty.PerWeight;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * An elastic net with rows that couple its weights, as one block.
 *
 * <p>For any multipliers ν in their ranges, h*(−g) ≤ net*(−g − Kᵀν) + c·ν. The methods here use ν =
 * 0; a solver that knows better offers its multipliers to the certificate.
 */
public record CoupledPenalty(ElasticNet net, Coupling coupling) implements Penalty {
  /** The net and the coupling of a built-in penalty. A separable one has no rows. */
  public static CoupledPenalty of(Penalty penalty) {
    ElasticNet net = Objects.requireNonNull(penalty.net());
    return penalty.separable()
        ? new CoupledPenalty(net, new Coupling.Builder(net.blocks()).build())
        : (CoupledPenalty) penalty;
  }

  /** Whether the weight is at a kink of the net: zero under l1, or a bound. */
  public static boolean atKink(ElasticNet net, int index, double weight) {
    return (weight == 0 && net.l1().get(index) > 0)
        || weight == net.lower().get(index)
        || weight == net.upper().get(index);
  }

  @Override
  public int blocks() {
    return 1;
  }

  public double value(double[] weights) {
    double sum = coupling.value(weights);
    for (int j = 0; j < weights.length; j++) {
      sum += net.value(j, weights[j]);
    }
    return sum;
  }

  @Override
  public double value(Doubles weights, int from, int to) {
    return from == to ? 0 : value(weights.slice(0, net.blocks()).toArray());
  }

  /** Only the projection is cheap: solvers ask for other steps of separable penalties alone. */
  @Override
  public void prox(Doubles weights, double step, int from, int to) {
    if (step != 0) {
      throw new IllegalArgumentException("a coupled penalty has no direct prox step");
    } else if (from < to) {
      weights.copyFrom(
          new Feasibility(net, coupling, row -> "constraint " + (row + 1), () -> {})
              .project(weights.slice(0, net.blocks()).toArray()));
    }
  }

  @Override
  public double gauge(Doubles gradient, int from, int to) {
    return from == to ? 0 : net.gauge(gradient, 0, net.blocks());
  }

  @Override
  public double conjugate(Doubles gradient, double scale, int from, int to) {
    return from == to ? 0 : net.conjugate(gradient, scale, 0, net.blocks());
  }

  /** The penalty on the kept columns (ascending), with the others held at these weights. */
  public CoupledPenalty restrict(int[] kept, double[] weights, Workspace workspace) {
    if (kept.length == net.blocks()) {
      return this;
    }
    return new CoupledPenalty(
        new ElasticNet(
            kept.length,
            pick(net.l1(), kept, workspace),
            pick(net.l2(), kept, workspace),
            pick(net.lower(), kept, workspace),
            pick(net.upper(), kept, workspace),
            pick(net.centre(), kept, workspace)),
        coupling.restrict(kept, weights));
  }

  private static PerWeight pick(PerWeight all, int[] kept, Workspace workspace) {
    return all.uniform()
        ? all
        : new PerWeight(1, workspace.doubles(Arrays.stream(kept).mapToDouble(all::get).toArray()));
  }

  /**
   * Removes what rounding has left of the equalities' residuals by the least move in this metric,
   * of no weight at a kink if it can. Tells whether the weights are then feasible.
   */
  public boolean settle(
      double[] weights, double[] metric, Workspace workspace, Runnable checkpoint) {
    if (coupling.violation(weights) <= 1e-14) {
      return true;
    }
    int[] free =
        IntStream.range(0, weights.length).filter(j -> !atKink(net, j, weights[j])).toArray();
    CoupledPenalty bounds = new CoupledPenalty(net.withStrengths(0, 0), coupling.equalitiesOnly());
    for (int[] moving : new int[][] {free, IntStream.range(0, weights.length).toArray()}) {
      CoupledPenalty part = bounds.restrict(moving, weights, workspace);
      double[] moved = new double[moving.length];
      double[] linear = Arrays.stream(moving).mapToDouble(j -> metric[j] * weights[j]).toArray();
      if (new CoupledProx(part.net, part.coupling, checkpoint)
          .solve(linear, Vectors.pick(metric, moving), moved)) {
        Vectors.place(moved, moving, weights);
        return true;
      } else if (coupling.violation(weights) <= Coupling.SLACK) {
        return true;
      }
    }
    return false;
  }

  @Override
  public Penalty withNet(ElasticNet other) {
    return new CoupledPenalty(other, coupling);
  }

  /** Only the multipliers can tell that a coupling holds such a weight. */
  @Override
  public boolean hasFreeWeights() {
    return net.hasFreeWeights();
  }

  @Override
  public boolean pins(int index, double weight, double gradient) {
    return net.pins(index, weight, gradient);
  }

  @Override
  public boolean separable() {
    return false;
  }
}
