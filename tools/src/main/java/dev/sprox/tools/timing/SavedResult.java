package dev.sprox.tools.timing;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.jr.ob.JSON;
import com.fasterxml.jackson.jr.ob.ValueIterator;
import dev.sprox.SproxException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A file of what {@code bench --json} printed, of this release or an earlier one. It may hold the
 * results of several JVMs, one after another, which must be of one problem.
 *
 * @param facts the environment and the problem, flattened to text
 * @param referenceSeconds NaN if the file has none
 */
public record SavedResult(Map<String, String> facts, double referenceSeconds, List<Timing> lines) {
  private static final long LARGEST_FILE = 64 << 20;

  /** The problem's keys at the top level, which results of 0.2 have too. */
  private static final List<String> SHAPE = List.of("rows", "columns", "nonzeros");

  /**
   * One line over all JVMs. Its optimum lies from {@code bound} to {@code objective}.
   *
   * @param solver the method that ran
   */
  public record Timing(
      String name,
      String solver,
      String status,
      Estimate time,
      double epochs,
      double objective,
      double bound) {
    public boolean converged() {
      return status.equals("converged");
    }
  }

  public static SavedResult read(Path file) {
    List<Map<?, ?>> results = new ArrayList<>();
    try {
      if (!Files.exists(file) || Files.isDirectory(file)) {
        throw new SproxException(file + ": no such file");
      } else if (Files.isRegularFile(file) && Files.size(file) == 0) {
        throw new SproxException(file + ": it is empty");
      } else if (Files.size(file) > LARGEST_FILE) {
        throw new SproxException(file + ": it passes the limit of 64 MiB for a result of bench");
      }
      try (InputStream in = Files.newInputStream(file);
          ValueIterator<Object> values = JSON.std.anySequenceFrom(in)) {
        while (values.hasNextValue()) {
          results.add(values.nextValue() instanceof Map<?, ?> result ? result : Map.of());
        }
      }
      return of(results);
    } catch (JsonProcessingException e) {
      String place = e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
      throw new SproxException(
          file + place + ": this is not the JSON of bench --json: " + e.getOriginalMessage(), e);
    } catch (IOException | IllegalArgumentException e) {
      throw new SproxException(file + ": " + e.getMessage(), e);
    }
  }

  private static SavedResult of(List<Map<?, ?>> results) {

    Map<String, String> facts = facts(results.isEmpty() ? Map.of() : results.getFirst());
    Map<String, List<Map<?, ?>>> byName = new LinkedHashMap<>();
    List<Double> references = new ArrayList<>();
    for (Map<?, ?> result : results.isEmpty() ? List.<Map<?, ?>>of(Map.of()) : results) {
      if (!(result.get("sweep") instanceof List<?> sweep) || sweep.isEmpty()) {
        throw new IllegalArgumentException(
            "it has no 'sweep', so it is not a result of bench --json");
      } else if (!facts(result).equals(facts)) {
        throw new IllegalArgumentException(
            "its results differ in their problem or their environment");
      }
      references.add(number(result, "reference_seconds"));
      for (Object entry : sweep) {
        Map<?, ?> line = entry instanceof Map<?, ?> map ? map : Map.of();
        Object method =
            Objects.requireNonNullElse(line.get("method"), String.valueOf(line.get("solver")));
        byName
            .computeIfAbsent(method + " on " + line.get("threads"), _ -> new ArrayList<>())
            .add(line);
      }
    }
    List<Timing> lines = new ArrayList<>();
    byName.forEach((name, jvms) -> lines.add(timing(name, jvms)));
    return new SavedResult(facts, Estimate.median(references), lines);
  }

  private static Map<String, String> facts(Map<?, ?> result) {
    Map<String, String> facts = new LinkedHashMap<>();
    SHAPE.forEach(key -> facts.put("problem." + key, String.valueOf(result.get(key))));
    for (String part : List.of("problem", "environment")) {
      if (result.get(part) instanceof Map<?, ?> entries) {
        entries.forEach(
            (key, value) -> {
              if (value instanceof List<?> items) {
                items.forEach(item -> facts.put(part + "." + key + " " + item, "given"));
              } else {
                facts.put(part + "." + key, String.valueOf(value));
              }
            });
      }
    }
    return facts;
  }

  private static Timing timing(String name, List<Map<?, ?>> jvms) {
    Map<?, ?> shown =
        jvms.stream()
            .filter(line -> !"converged".equals(line.get("status")))
            .findFirst()
            .orElse(jvms.getFirst());
    double objective = number(shown, "objective");
    return new Timing(
        name,
        String.valueOf(shown.get("solver")),
        String.valueOf(shown.get("status")),
        Estimate.of(jvms.stream().map(line -> seconds(name, line)).toList()),
        number(shown, "epochs"),
        objective,
        objective - number(shown, "gap"));
  }

  private static List<Double> seconds(String name, Map<?, ?> line) {
    List<?> runs = line.get("run_seconds") instanceof List<?> list ? list : List.of();
    List<Double> seconds =
        runs.stream()
            .map(run -> run instanceof Number time ? time.doubleValue() : Double.NaN)
            .toList();
    if (seconds.isEmpty()
        || !seconds.stream().allMatch(time -> time > 0 && Double.isFinite(time))) {
      throw new IllegalArgumentException("the 'run_seconds' of " + name + " must be times above 0");
    }
    return seconds;
  }

  private static double number(Map<?, ?> object, String key) {
    return object.get(key) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  /** Whether it says what problem and machine it is of, as results do from 0.3 on. */
  public boolean describesItself() {
    return facts.containsKey("problem.fingerprint");
  }
}
