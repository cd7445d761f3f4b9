package dev.sprox.platform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The part of the machine that this process may use. Elsewhere than Linux it is one node. */
public final class Machine {
  private final SystemFiles files;
  private final List<Cpu> cpus;
  private final int usableCpus;

  /** {@code processors} is the JVM's count, which already reflects a container's CPU quota. */
  Machine(SystemFiles files, int processors) {
    List<Cpu> found = new ArrayList<>(files.cpus());
    if (found.isEmpty()) {
      for (int cpu = 0; cpu < processors; cpu++) {
        found.add(new Cpu(cpu, cpu, 0));
      }
    }
    this.files = files;
    this.cpus = List.copyOf(found);
    this.usableCpus = Math.min(processors, cpus.size());
  }

  /** Reads the machine as it is now. It makes no native call. */
  public static Machine detect() {
    return new Machine(SystemFiles.live(), Runtime.getRuntime().availableProcessors());
  }

  /** How many threads can run at once, within the cpuset and the container's quota. */
  public int usableCpus() {
    return usableCpus;
  }

  /** The CPUs that the cpuset allows, in ascending order. */
  public List<Cpu> cpus() {
    return cpus;
  }

  /** Throws {@link IllegalArgumentException} unless this process may run on each of these CPUs. */
  public void requireCpus(int... wanted) {
    BitSet allowed = ids();
    for (int cpu : wanted) {
      if (!allowed.get(cpu)) {
        throw new IllegalArgumentException(
            "cannot pin to CPU " + cpu + ": this process may use CPUs " + IdList.format(allowed));
      }
    }
  }

  private BitSet ids() {
    BitSet ids = new BitSet();
    cpus.forEach(cpu -> ids.set(cpu.id()));
    return ids;
  }

  /**
   * The nodes that have memory, and that the cpuset and the calling thread's policy allow. It is
   * quicker than {@link #detect}.
   */
  public static BitSet memoryNodes() {
    BitSet nodes = SystemFiles.live().memoryNodes();
    try {
      BitSet bound = nodes.cardinality() > 1 ? Libc.boundNodes() : nodes;
      if (bound.intersects(nodes)) {
        nodes.and(bound);
      }
    } catch (Refusal _) {
      // The calls that place memory will be refused too.
    }
    return nodes;
  }

  /** How many NUMA nodes those CPUs lie on. */
  public int nodes() {
    BitSet nodes = new BitSet();
    for (Cpu cpu : cpus) {
      nodes.set(cpu.node());
    }
    return nodes.cardinality();
  }

  /** The node of each CPU, all of which this process must be allowed to use. */
  public int[] nodesOf(int[] ids) {
    requireCpus(ids);
    return Arrays.stream(ids)
        .map(id -> cpus.stream().filter(cpu -> cpu.id() == id).mapToInt(Cpu::node).sum())
        .toArray();
  }

  /** The CPUs of a node that this process may use. */
  public int[] cpusOf(int node) {
    return cpus.stream().filter(cpu -> cpu.node() == node).mapToInt(Cpu::id).toArray();
  }

  /** Installed memory, or the container's limit if lower; {@link Long#MAX_VALUE} if unknown. */
  public long memoryBytes() {
    return files.memoryBytes();
  }

  /**
   * What this process can still take, in the machine and in its container, before the kernel kills
   * it; {@link Long#MAX_VALUE} if unknown. Swap does not count.
   */
  public static long availableMemoryBytes() {
    return SystemFiles.live().availableBytes();
  }

  /** The CPU for each worker. CPUs repeat only when there are more workers than CPUs. */
  public List<Cpu> plan(int workers) {
    return Placement.plan(cpus, workers);
  }

  /** What is in use and why, by topic. It tries each native call once to find out. */
  public Map<String, String> describe() {
    Map<String, String> topics = new LinkedHashMap<>();
    String processor = files.processor();
    topics.put("processor", processor.isEmpty() ? System.getProperty("os.arch", "") : processor);
    topics.put("cpus", describeCpus());
    topics.put("memory", describeMemory());
    topics.put("numa", describeNodes());
    topics.put("pinning", describePinning());
    topics.put("huge_pages", describeHugePages());
    return Collections.unmodifiableMap(topics);
  }

  private String describeCpus() {
    String quota = usableCpus < cpus.size() ? ", limited by a quota" : "";
    return "%s usable (CPUs %s on %s cores%s)"
        .formatted(usableCpus, IdList.format(ids()), Placement.cores(cpus), quota);
  }

  private String describeMemory() {
    long bytes = memoryBytes();
    return bytes == Long.MAX_VALUE
        ? "unknown"
        : String.format(Locale.ROOT, "%.1f GiB", bytes / (double) (1 << 30));
  }

  private String describeNodes() {
    BitSet nodes = files.memoryNodes();
    if (nodes.cardinality() < 2) {
      return "1 memory node, so there is nothing to place";
    }
    List<Integer> used = cpus.stream().map(Cpu::node).distinct().sorted().toList();
    return "%s memory nodes; the kernel put a pinned thread's new pages on its own node for %s of %s; %s"
        .formatted(
            nodes.cardinality(),
            used.stream().filter(this::placesLocally).count(),
            used.size(),
            probe(nodes)
                .map(reason -> "nothing is interleaved: " + reason)
                .orElse("shared arrays are interleaved over the workers' nodes"));
  }

  private boolean placesLocally(int node) {
    try (var _ = Affinity.pin(cpusOf(node));
        NativeBlock block = NativeBlock.allocate(NativeBlock.HUGE_PAGE)) {
      block.segment().fill((byte) 1);
      Pages pages = Pages.count(block.segment(), node);
      return pages.resident() > 0 && pages.local() == pages.resident();
    }
  }

  private String describePinning() {
    try (Affinity affinity = Affinity.pin(cpus.getFirst().id())) {
      return affinity.refusal().map(reason -> "off: " + reason).orElse("available on request");
    }
  }

  private String describeHugePages() {
    String mode = files.hugePageMode();
    if (mode.isEmpty() || mode.equals("never")) {
      return "off: the system offers no transparent huge pages";
    }
    return probe(new BitSet())
        .map(reason -> (mode.equals("always") ? "left to the system: " : "off: ") + reason)
        .orElse("on for blocks of 2 MiB or more");
  }

  private static Optional<String> probe(BitSet nodes) {
    try (NativeBlock block = NativeBlock.allocate(NativeBlock.HUGE_PAGE, nodes)) {
      return block.refusal();
    }
  }
}
