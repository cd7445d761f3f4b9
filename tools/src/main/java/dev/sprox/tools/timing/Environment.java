package dev.sprox.tools.timing;

import dev.sprox.Sprox;
import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The build, machine and JVM that a result came from. */
public final class Environment {
  private Environment() {}

  public static Map<String, Object> describe(String version) {
    Map<String, String> runtime = Sprox.runtime();
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("version", version);
    facts.put("cpu", runtime.getOrDefault("processor", ""));
    facts.put("usable_cpus", Runtime.getRuntime().availableProcessors());
    facts.put("vector_bits", Integer.valueOf(runtime.getOrDefault("vector bits", "0")));
    for (String topic :
        List.of("backend", "memory", "memory access", "numa", "huge_pages", "java")) {
      facts.put(topic.replace(' ', '_'), runtime.getOrDefault(topic, ""));
    }
    facts.put(
        "jvm", System.getProperty("java.vm.vendor") + " " + System.getProperty("java.vm.name"));
    facts.put("jvm_flags", flags(ManagementFactory.getRuntimeMXBean().getInputArguments()));
    facts.put("os", System.getProperty("os.name") + " " + System.getProperty("os.version"));
    return facts;
  }

  /** A result is for sharing, so others' properties, agents and paths lose their values. */
  static List<String> flags(List<String> given) {
    return given.stream()
        .map(
            flag ->
                flag.matches(
                        "-D(?!sprox\\.|jdk\\.incubator\\.).*|-(java)?agent.*|-XX:.*[/\\\\].*|--.*(path|patch).*")
                    ? flag.replaceFirst("^(-XX:[^=]*|[^=:]*)[=:].*", "$1")
                    : flag)
        .toList();
  }
}
