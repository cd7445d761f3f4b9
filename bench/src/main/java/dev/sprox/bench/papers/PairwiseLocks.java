package dev.sprox.bench.papers;

import dev.sprox.Options;
import dev.sprox.Progress;
import dev.sprox.coupled.Cost;
import dev.sprox.coupled.CoupledProblem;
import dev.sprox.coupled.Graph;
import dev.sprox.coupled.Locking;
import dev.sprox.coupled.Pairwise;
import dev.sprox.tools.report.Chart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Figure 2 of the pairwise paper: speed-up to 99% of the decrease, by kind of locking. */
final class PairwiseLocks {
  private static final long DELAY_NANOS = 100_000;
  private static final int[] THREADS = {1, 2, 4, 8};

  private PairwiseLocks() {}

  /** Sleeps before each step's gradient, as if it came over a network. A sleeper needs no core. */
  private static final class Delayed implements Cost {
    private final Cost cost;
    private final int blocks;
    private final AtomicLong undelayed = new AtomicLong();

    Delayed(Cost cost, int blocks) {
      this.cost = cost;
      this.blocks = blocks;
    }

    @Override
    public int size() {
      return cost.size();
    }

    /** A check of the gap follows, which reads each block once and is no part of the experiment. */
    @Override
    public double value(double[] x) {
      undelayed.set(blocks);
      return cost.value(x);
    }

    @Override
    public void gradient(double[] x, int[] block, double[] into) {
      cost.gradient(x, block, into);
      if (undelayed.decrementAndGet() < 0) {
        LockSupport.parkNanos(DELAY_NANOS);
      }
    }

    @Override
    public double lipschitz(int[] block) {
      return cost.lipschitz(block);
    }

    @Override
    public double convexity(int variable) {
      return cost.convexity(variable);
    }
  }

  /** With a delay, which hides the size of a block, on a problem small enough to wait for. */
  static void delayed(Experiment experiment) {
    int blocks = 200;
    CoupledProblem problem =
        CoupledQuadratic.problem(
            new Delayed(CoupledQuadratic.cost(blocks, 50), blocks), blocks, 10);
    List<String> header = new ArrayList<>(List.of("graph", "locking"));
    Arrays.stream(THREADS).skip(1).mapToObj(CoupledQuadratic::label).forEach(header::add);
    List<List<String>> table = new ArrayList<>(List.of(header));
    List<Experiment.Curve> curves = new ArrayList<>();
    for (var graph :
        List.of(
            Map.entry("tree + ring", Graph.treeAndRing()),
            Map.entry("star + ring", Graph.starAndRing()))) {
      Pairwise method = Pairwise.defaults().graph(graph.getValue());
      seconds(method, problem, 8, 0.01); // Warms up.
      double alone = seconds(method, problem, 1, 0.01);
      for (Locking locking : Locking.values()) {
        String name = locking.name().toLowerCase(Locale.ROOT).replace('_', '-');
        double[] gains =
            Arrays.stream(THREADS)
                .mapToDouble(
                    t -> t == 1 ? 1 : alone / seconds(method.locking(locking), problem, t, 0.01))
                .toArray();
        List<String> row = new ArrayList<>(List.of(graph.getKey(), name));
        Arrays.stream(gains)
            .skip(1)
            .forEach(gain -> row.add(String.format(Locale.ROOT, "%.1fx", gain)));
        table.add(row);
        curves.add(
            new Experiment.Curve(
                graph.getKey() + ", " + name,
                Arrays.stream(THREADS).asDoubleStream().toArray(),
                gains));
      }
    }
    experiment.table("pairwise-locks", table);
    String threads = "threads, on " + Runtime.getRuntime().availableProcessors() + " cores";
    experiment.plot(
        "pairwise-locks",
        new Chart("Locking, with a delay in every gradient", threads, "speed-up"),
        curves);
  }

  /**
   * At the paper's size, lock-free, with no delay, to 90% of the decrease. It needs 4 GB of heap.
   */
  static void large(Experiment experiment) {
    int blocks = 10_000;
    Pairwise method = Pairwise.defaults().graph(Graph.starAndRing()).locking(Locking.LOCK_FREE);
    seconds(
        method,
        CoupledQuadratic.problem(CoupledQuadratic.cost(300, 100), 300, 100),
        2,
        0.1); // Warms up.
    CoupledProblem problem =
        CoupledQuadratic.problem(CoupledQuadratic.cost(blocks, 100), blocks, 100);
    List<List<String>> table =
        new ArrayList<>(List.of(List.of("star + ring, lock-free", "seconds", "speed-up")));
    double alone = 0;
    for (int threads = 1; threads <= Runtime.getRuntime().availableProcessors(); threads *= 2) {
      System.gc();
      double seconds = seconds(method, problem, threads, 0.1);
      alone = threads == 1 ? seconds : alone;
      table.add(
          List.of(
              CoupledQuadratic.label(threads),
              String.format(Locale.ROOT, "%.1f", seconds),
              String.format(Locale.ROOT, "%.2fx", alone / seconds)));
    }
    experiment.table("pairwise-cores", table);
  }

  /** From the first step until the gap, which is exact here, is this share of the first. */
  private static double seconds(Pairwise method, CoupledProblem problem, int threads, double left) {
    List<Progress> trace = new ArrayList<>();
    AtomicBoolean reached = new AtomicBoolean();
    Options options =
        Options.defaults()
            .threads(threads)
            .tolerance(0)
            .cancelWhen(reached::get)
            .listener(
                progress -> {
                  trace.add(progress);
                  reached.set(
                      progress.gap().orElseThrow() <= left * trace.getFirst().gap().orElseThrow());
                });
    method.solve(problem, options);
    Progress before = trace.get(trace.size() - 2);
    Progress after = trace.getLast();
    double share =
        Math.log(before.gap().orElseThrow() / (left * trace.getFirst().gap().orElseThrow()))
            / Math.log(before.gap().orElseThrow() / after.gap().orElseThrow());
    return 1e-9
        * (before.elapsed().minus(trace.getFirst().elapsed()).toNanos()
            + share * after.elapsed().minus(before.elapsed()).toNanos());
  }
}
