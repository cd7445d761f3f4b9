package dev.sprox.tools.timing;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Two saved results, line by line. */
public record Comparison(SavedResult before, SavedResult after) {
  /** The standard errors on each side of an interval of about 99%. */
  private static final double ERRORS = 2.58;

  /** What a pair of lines shows. */
  public enum Verdict {
    NO_CHANGE,
    FASTER,
    SLOWER,
    NOT_CONVERGED
  }

  /** The time after over the time before, and its interval. They are NaN unless both converged. */
  public record Pair(
      SavedResult.Timing before, SavedResult.Timing after, double ratio, double low, double high) {
    public String name() {
      return before.name().equals(after.name())
          ? after.name()
          : before.name() + " to " + after.name();
    }

    public Verdict verdict() {
      return Double.isNaN(ratio)
          ? Verdict.NOT_CONVERGED
          : low > 1 ? Verdict.SLOWER : high < 1 ? Verdict.FASTER : Verdict.NO_CHANGE;
    }

    /** Whether each proves an optimum that the other's objective or bound rules out. */
    boolean optimaDiffer() {
      double rounding = 1e-9 * Math.abs(before.objective());
      return before.bound() > after.objective() + rounding
          || after.bound() > before.objective() + rounding;
    }
  }

  /** Lines match by method and threads. Two results of one line each always match. */
  public List<Pair> pairs() {
    boolean single = before.lines().size() == 1 && after.lines().size() == 1;
    List<Pair> pairs = new ArrayList<>();
    for (SavedResult.Timing old : before.lines()) {
      after.lines().stream()
          .filter(line -> single || matches(old, line))
          .findFirst()
          .ifPresent(line -> pairs.add(pair(old, line)));
    }
    return pairs;
  }

  /** A result of 0.2 names only the method that ran, where a later one names the one asked for. */
  private boolean matches(SavedResult.Timing old, SavedResult.Timing line) {
    return before.describesItself() && after.describesItself()
        ? old.name().equals(line.name())
        : asRun(old).equals(asRun(line));
  }

  private static String asRun(SavedResult.Timing line) {
    return line.solver() + line.name().substring(line.name().lastIndexOf(" on "));
  }

  /**
   * The machine's drift may explain any part of a change, so it widens that side of the interval.
   */
  private Pair pair(SavedResult.Timing old, SavedResult.Timing line) {
    double ratio =
        old.converged() && line.converged()
            ? line.time().seconds() / old.time().seconds()
            : Double.NaN;
    double margin = Math.exp(ERRORS * Math.sqrt(old.time().variance() + line.time().variance()));
    return new Pair(
        old,
        line,
        ratio,
        ratio / margin / Math.max(1, drift()),
        ratio * margin / Math.min(1, drift()));
  }

  /** The reference loop's time after over that before, on one kind of processor; otherwise 1. */
  public double drift() {
    double drift = after.referenceSeconds() / before.referenceSeconds();
    return drift > 0 && Double.isFinite(drift) && !differences().containsKey("environment.cpu")
        ? drift
        : 1;
  }

  /** The names of the lines that found no partner. */
  public List<String> unmatched() {
    List<Pair> pairs = pairs();
    return Stream.concat(
            before.lines().stream()
                .filter(line -> pairs.stream().noneMatch(pair -> pair.before().equals(line))),
            after.lines().stream()
                .filter(line -> pairs.stream().noneMatch(pair -> pair.after().equals(line))))
        .map(SavedResult.Timing::name)
        .toList();
  }

  /** Each fact that differs, with its two values. */
  public Map<String, List<String>> differences() {
    Set<String> keys = new LinkedHashSet<>(before.facts().keySet());
    if (before.describesItself() && after.describesItself()) {
      keys.addAll(after.facts().keySet());
    } else {
      keys.retainAll(after.facts().keySet());
    }
    Map<String, List<String>> differences = new LinkedHashMap<>();
    for (String key : keys) {
      List<String> values =
          List.of(
              before.facts().getOrDefault(key, "none"), after.facts().getOrDefault(key, "none"));
      if (!values.getFirst().equals(values.getLast())) {
        differences.put(key, values);
      }
    }
    return differences;
  }

  /** In what the problems differ. A file's name, the seed and the limits change no optimum. */
  public List<String> problemDifferences() {
    List<String> keys =
        differences().keySet().stream()
            .filter(key -> key.matches("problem\\.(?!(data|seed|max_seconds|max_epochs)$).*"))
            .map(key -> key.substring("problem.".length()))
            .toList();
    return keys.isEmpty() && pairs().stream().anyMatch(Pair::optimaDiffer)
        ? List.of("their proven optima")
        : keys;
  }
}
