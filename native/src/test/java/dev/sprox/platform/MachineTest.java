package dev.sprox.platform;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Detection and placement on machines described by their system files. */
class MachineTest {
  private static final int CORES_PER_NODE = 4;

  @TempDir Path root;

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8})
  void plansUseFewestNodesEvenlyAndCoresBeforeSiblings(int nodes) throws IOException {
    int cores = nodes * CORES_PER_NODE;
    describe(nodes);
    Machine machine = machine(2 * cores);
    assertThat(machine.nodes()).isEqualTo(nodes);
    for (int workers = 1; workers <= 5 * cores; workers++) {
      List<Cpu> plan = machine.plan(workers);
      Map<Integer, Long> perNode = plan.stream().collect(groupingBy(Cpu::node, counting()));
      int used = Math.min(nodes, Math.ceilDiv(workers, CORES_PER_NODE));
      long fewest = workers / used;
      assertThat(plan).hasSize(workers);
      assertThat(plan).allMatch(cpu -> cpu.node() == cpu.id() % cores / CORES_PER_NODE);
      assertThat(plan.stream().map(Cpu::node).toList()).isSorted();
      assertThat(perNode).hasSize(used);
      assertThat(perNode.values()).allMatch(count -> count == fewest || count == fewest + 1);
      assertThat(plan.stream().map(cpu -> cpu.id() % cores).distinct())
          .hasSize(Math.min(workers, cores));
      assertThat(plan.stream().distinct()).hasSize(Math.min(workers, 2 * cores));
    }
  }

  @Test
  void plansStayInsideTheCpusetAndPreferItsLargestNode() throws IOException {
    describe(4);
    write("proc/self/status", "Cpus_allowed_list:\t3,8-10,24\nMems_allowed_list:\t0,2\n");
    Machine machine = machine(32);
    assertThat(machine.usableCpus()).isEqualTo(5);
    assertThat(machine.nodes()).isEqualTo(2);
    assertThat(machine.plan(3)).extracting(Cpu::id).containsExactly(8, 9, 10);
    assertThat(machine.plan(4)).extracting(Cpu::id).containsExactly(3, 8, 9, 10);
    assertThat(machine.plan(5)).extracting(Cpu::id).containsExactly(3, 8, 9, 10, 24);
    assertThat(IdList.format(new SystemFiles(root).memoryNodes())).isEqualTo("0,2");
  }

  @Test
  void offlineCpusAreLeftOut() throws IOException {
    describe(2);
    write("proc/self/status", "Cpus_allowed_list:\t0-255\n");
    assertThat(machine(256).cpus()).hasSize(16);
  }

  @Test
  void aQuotaLimitsThreadsAndDiscouragesPinning() throws IOException {
    describe(2);
    Machine machine = machine(3);
    assertThat(machine.usableCpus()).isEqualTo(3);
    assertThat(machine.describe())
        .containsEntry("cpus", "3 usable (CPUs 0-15 on 8 cores, limited by a quota)");
  }

  @Test
  void memoryIsTheLowestEnclosingLimit() throws IOException {
    write("proc/meminfo", "MemTotal:       8000 kB\nMemFree: 1 kB\n");
    assertThat(machine(1).memoryBytes()).isEqualTo(8000 * 1024);

    write("proc/self/cgroup", "0::/pod/app\n");
    write("sys/fs/cgroup/pod/app/memory.max", "max\n");
    write("sys/fs/cgroup/pod/memory.max", "500000\n");
    assertThat(machine(1).memoryBytes()).isEqualTo(500_000);

    write("proc/self/cgroup", "5:cpu,cpuacct:/job\n4:memory:/job\n");
    write("sys/fs/cgroup/memory/memory.limit_in_bytes", "300000\n");
    assertThat(machine(1).memoryBytes()).isEqualTo(300_000);
  }

  @Test
  void availableMemoryIsTheLeastRoomInAnyEnclosingLimit() throws IOException {
    SystemFiles files = new SystemFiles(root);
    assertThat(files.availableBytes()).isEqualTo(Long.MAX_VALUE);
    write("proc/meminfo", "MemTotal: 8000 kB\nMemFree: 1 kB\nMemAvailable:   5000 kB\n");
    assertThat(files.availableBytes()).isEqualTo(5000 * 1024);

    write("proc/self/cgroup", "0::/pod/app\n");
    write("sys/fs/cgroup/pod/app/memory.max", "400000\n");
    write("sys/fs/cgroup/pod/app/memory.current", "100000\n");
    write("sys/fs/cgroup/pod/memory.max", "500000\n");
    write("sys/fs/cgroup/pod/memory.current", "450000\n");
    write("sys/fs/cgroup/pod/memory.stat", "file 9\ninactive_file 20000\nactive_file 3000\n");
    assertThat(files.availableBytes()).isEqualTo(73_000);
    write("sys/fs/cgroup/pod/app/memory.high", "160000\n");
    assertThat(files.availableBytes()).isEqualTo(60_000);
    write("sys/fs/cgroup/pod/app/memory.high", "max\n");

    write("proc/self/cgroup", "4:memory:/job\n");
    write("sys/fs/cgroup/memory/memory.limit_in_bytes", "300000\n");
    write("sys/fs/cgroup/memory/memory.usage_in_bytes", "200000\n");
    write("sys/fs/cgroup/memory/memory.stat", "inactive_file 1\ntotal_inactive_file 500\n");
    assertThat(files.availableBytes()).isEqualTo(100_500);
  }

  @Test
  void withoutSystemFilesThereIsOneNode() {
    Machine machine = machine(6);
    assertThat(machine.nodes()).isEqualTo(1);
    assertThat(machine.plan(6)).extracting(Cpu::id).containsExactly(0, 1, 2, 3, 4, 5);
    assertThat(machine.describe())
        .containsEntry("memory", "unknown")
        .containsEntry("huge_pages", "off: the system offers no transparent huge pages");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n", "3-1", "-1", "0-", "0,,1", "a", "0-99999999"})
  void aMalformedListNamesNothing(String text) {
    assertThat(IdList.parse(text).isEmpty()).isTrue();
  }

  private Machine machine(int processors) {
    return new Machine(new SystemFiles(root), processors);
  }

  /** Two threads a core, numbered as on x86 servers: all first threads, then all second ones. */
  private void describe(int nodes) throws IOException {
    int cores = nodes * CORES_PER_NODE;
    write("sys/devices/system/cpu/online", range(0, 2 * cores));
    write("sys/devices/system/node/online", range(0, nodes));
    write("sys/devices/system/node/has_memory", range(0, nodes));
    for (int node = 0; node < nodes; node++) {
      int first = node * CORES_PER_NODE;
      write(
          "sys/devices/system/node/node" + node + "/cpulist",
          range(first, CORES_PER_NODE) + "," + range(cores + first, CORES_PER_NODE) + "\n");
    }
    for (int cpu = 0; cpu < 2 * cores; cpu++) {
      write(
          "sys/devices/system/cpu/cpu" + cpu + "/topology/thread_siblings_list",
          cpu % cores + "," + (cpu % cores + cores) + "\n");
    }
  }

  private static String range(int first, int count) {
    return first + "-" + (first + count - 1);
  }

  private void write(String file, String text) throws IOException {
    Files.createDirectories(root.resolve(file).getParent());
    Files.writeString(root.resolve(file), text);
  }
}
