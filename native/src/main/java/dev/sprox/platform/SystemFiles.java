package dev.sprox.platform;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToLongBiFunction;

/**
 * What Linux says of the machine in {@code proc} and {@code sys} under {@code root}. A file that is
 * absent or unreadable says nothing.
 */
record SystemFiles(Path root) {
  static SystemFiles live() {
    return new SystemFiles(Path.of("/"));
  }

  /** The online CPUs in this process's cpuset and affinity mask, in ascending order. */
  List<Cpu> cpus() {
    BitSet allowed = allowed("Cpus_allowed_list:", "sys/devices/system/cpu/online");
    int[] nodeOf = new int[allowed.length()];
    BitSet nodes = IdList.parse(read("sys/devices/system/node/online"));
    for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
      BitSet members = IdList.parse(read("sys/devices/system/node/node" + node + "/cpulist"));
      members.and(allowed);
      for (int cpu = members.nextSetBit(0); cpu >= 0; cpu = members.nextSetBit(cpu + 1)) {
        nodeOf[cpu] = node;
      }
    }
    List<Cpu> cpus = new ArrayList<>();
    for (int cpu = allowed.nextSetBit(0); cpu >= 0; cpu = allowed.nextSetBit(cpu + 1)) {
      BitSet siblings =
          IdList.parse(read("sys/devices/system/cpu/cpu" + cpu + "/topology/thread_siblings_list"));
      cpus.add(new Cpu(cpu, siblings.isEmpty() ? cpu : siblings.nextSetBit(0), nodeOf[cpu]));
    }
    return cpus;
  }

  /** The processor's name, or the empty string. */
  String processor() {
    String name = field("proc/cpuinfo", "model name");
    return name.substring(name.indexOf(':') + 1).strip();
  }

  /** The nodes that have memory and that this process may take it from. */
  BitSet memoryNodes() {
    return allowed("Mems_allowed_list:", "sys/devices/system/node/has_memory");
  }

  /** The lower of installed memory and every enclosing cgroup's limit; unknown is the largest. */
  long memoryBytes() {
    return lowest(meminfo("MemTotal:"), (folder, version) -> number(read(folder + version.limit)));
  }

  /** What can still be taken before the kernel kills a process. Cached files count as free. */
  long availableBytes() {
    return lowest(meminfo("MemAvailable:"), this::availableBytes);
  }

  private long availableBytes(String folder, Cgroups version) {
    // Above memory.high the kernel throttles the process nearly to a stop.
    long limit =
        Math.min(number(read(folder + version.limit)), number(read(folder + "/memory.high")));
    long used = number(read(folder + version.usage));
    if (limit == Long.MAX_VALUE || used == Long.MAX_VALUE) {
      return limit;
    }
    for (String list : List.of("active_file ", "inactive_file ")) {
      long cached = number(field(folder + "/memory.stat", version.totals + list));
      used -= cached == Long.MAX_VALUE ? 0 : cached;
    }
    return Math.max(0, limit - Math.max(0, used));
  }

  /** The names of the memory controller's files in each version of cgroups. */
  private enum Cgroups {
    V1("sys/fs/cgroup/memory", "/memory.limit_in_bytes", "/memory.usage_in_bytes", "total_"),
    V2("sys/fs/cgroup", "/memory.max", "/memory.current", "");

    final String mount;
    final String limit;
    final String usage;
    final String totals;

    Cgroups(String mount, String limit, String usage, String totals) {
      this.mount = mount;
      this.limit = limit;
      this.usage = usage;
      this.totals = totals;
    }
  }

  /** The least of the machine's figure and that of every cgroup around this process. */
  private long lowest(long ofMachine, ToLongBiFunction<String, Cgroups> ofGroup) {
    long lowest = ofMachine;
    for (String line : read("proc/self/cgroup").split("\n", -1)) {
      String[] parts = line.split(":", 3); // hierarchy:controllers:path
      if (parts.length == 3
          && (parts[1].isEmpty() || List.of(parts[1].split(",", -1)).contains("memory"))) {
        Cgroups version = parts[1].isEmpty() ? Cgroups.V2 : Cgroups.V1;
        for (int end = parts[2].length(); end >= 0; end = parts[2].lastIndexOf('/', end - 1)) {
          String folder = version.mount.concat(parts[2].substring(0, end));
          lowest = Math.min(lowest, ofGroup.applyAsLong(folder, version));
        }
      }
    }
    return lowest;
  }

  private long meminfo(String name) {
    long kibibytes = number(field("proc/meminfo", name).replace("kB", ""));
    return kibibytes == Long.MAX_VALUE ? kibibytes : kibibytes << 10;
  }

  /** {@code always}, {@code madvise} or {@code never}; empty without transparent huge pages. */
  String hugePageMode() {
    String modes = read("sys/kernel/mm/transparent_hugepage/enabled");
    int open = modes.indexOf('[');
    int close = modes.indexOf(']');
    return open >= 0 && close > open ? modes.substring(open + 1, close) : "";
  }

  private BitSet allowed(String statusField, String presentFile) {
    BitSet allowed = IdList.parse(field("proc/self/status", statusField));
    BitSet present = IdList.parse(read(presentFile));
    if (allowed.isEmpty()) {
      return present;
    }
    if (allowed.intersects(present)) {
      allowed.and(present);
    }
    return allowed;
  }

  private String field(String file, String name) {
    for (String line : read(file).split("\n", -1)) {
      if (line.startsWith(name)) {
        return line.substring(name.length());
      }
    }
    return "";
  }

  private static long number(String text) {
    try {
      return Long.parseLong(text.strip());
    } catch (NumberFormatException _) {
      return Long.MAX_VALUE;
    }
  }

  /** A stream, since a channel would fail on a thread that has been interrupted. */
  private String read(String file) {
    try (InputStream in = new FileInputStream(root.resolve(file).toFile())) {
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    } catch (IOException _) {
      return "";
    }
  }
}
