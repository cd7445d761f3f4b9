package dev.sprox.parallel;

import dev.sprox.platform.Affinity;
import dev.sprox.platform.Cpu;
import dev.sprox.platform.Machine;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The CPUs that workers may run on, and their NUMA nodes. Workers take the seats in turn. */
public final class Pinning {
  public static final Pinning NONE = new Pinning(List.of(), new int[1]);

  private final List<int[]> seats;
  private final int[] nodes;

  Pinning(List<int[]> seats, int[] nodes) {
    this.seats = seats;
    this.nodes = nodes;
  }

  /** One CPU for each worker. */
  public static Pinning toCpus(int... cpus) {
    return cpus.length == 0
        ? NONE
        : new Pinning(
            Arrays.stream(cpus).mapToObj(cpu -> new int[] {cpu}).toList(),
            Machine.detect().nodesOf(cpus));
  }

  /** A whole node for each worker, so that the kernel can still avoid a busy CPU. */
  public static Pinning toNodes(int workers) {
    if (workers == 1 || !Machine.hasSeveralNodes()) {
      return NONE;
    }
    Machine machine = Machine.detect();
    int[] nodes = machine.plan(workers).stream().mapToInt(Cpu::node).toArray();
    return new Pinning(Arrays.stream(nodes).mapToObj(machine::cpusOf).toList(), nodes);
  }

  /** How many workers can run at once. */
  int capacity() {
    return seats.isEmpty()
        ? Runtime.getRuntime().availableProcessors()
        : (int) seats.stream().flatMapToInt(Arrays::stream).distinct().count();
  }

  int node(int worker) {
    return nodes[worker % nodes.length];
  }

  /** Pins the calling thread as the given worker. */
  @Nullable Affinity pin(int worker) {
    return seats.isEmpty() ? null : Affinity.pin(seats.get(worker % seats.size()));
  }
}
