package dev.sprox.kernels.arithmetic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * Kernels as users know them, and which twins of each have run. Like {@link Changeover}'s, this
 * state belongs to the process and decides no result. Calls that overlap see each other's kernels.
 */
@SuppressWarnings("ImmutableEnumChecker")
public enum KernelFamily {
  DENSE_PRODUCTS,
  DENSE_ROWS,
  SPARSE_ROWS,
  CLASS_ROWS,
  CLASS_SWEEPS,
  SAGA_STEPS,
  ELEMENTWISE,
  EXP_AND_LOG;

  /** Kernels read it at each call, so it is plain. Handing work to a thread publishes it. */
  @SuppressWarnings("NonFinalStaticField")
  static int latestMark = 1;

  private int scalarMark;
  private int vectorMark;

  /** Returns a moment from which {@link #ranSince} can tell what ran. */
  public static synchronized int mark() {
    return ++latestMark;
  }

  public void noteRun(boolean onVectors) {
    if (onVectors) {
      vectorMark = latestMark;
    } else {
      scalarMark = latestMark;
    }
  }

  /** By family: "vector", "scalar" or "vector and scalar". Those that did not run are absent. */
  public static Map<String, String> ranSince(int mark) {
    Map<String, String> ran = new LinkedHashMap<>();
    for (KernelFamily family : values()) {
      boolean scalar = family.scalarMark - mark >= 0;
      if (family.vectorMark - mark >= 0) {
        ran.put(family.id(), scalar ? "vector and scalar" : "vector");
      } else if (scalar) {
        ran.put(family.id(), "scalar");
      }
    }
    return Collections.unmodifiableMap(ran);
  }

  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether it runs as vectors now, at what width, and why. */
  public String describe() {
    String width = Kernels.BITS + " bits";
    if (!Kernels.chosen().vectorised()) {
      return "scalar: " + Kernels.chosen().reason();
    } else if (this == CLASS_SWEEPS) {
      return "vector, " + width + ": on any matrix large enough to repay the compiling";
    }
    Map<String, List<String>> byVerdict = new TreeMap<>(Comparator.reverseOrder());
    for (Kernel kernel : Kernel.values()) {
      if (kernel.family == this) {
        byVerdict
            .computeIfAbsent(
                (kernel.onVectors() ? "vector, " + width : "scalar")
                    + ": "
                    + kernel.verdict().reason,
                _ -> new ArrayList<>())
            .add(kernel.name().toLowerCase(Locale.ROOT).replace('_', ' '));
      }
    }
    StringJoiner text = new StringJoiner("; ");
    byVerdict.forEach(
        (verdict, kernels) ->
            text.add(
                verdict + (byVerdict.size() > 1 ? " (" + String.join(", ", kernels) + ")" : "")));
    return text.toString();
  }
}
