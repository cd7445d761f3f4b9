package dev.sprox.tables.search;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.SproxException;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A dataset's labels, and the loss that they suggest. */
public final class Labels {
  private static final int MOST_COUNTED = 100;

  /**
   * Whole numbers may be classes if there are up to so many, and their sizes are within this ratio.
   */
  private static final int MOST_NUMBERED_CLASSES = 30;

  private static final int EVEN_SIZES = 3;

  private final boolean words;
  private final NavigableMap<Double, Integer> counts = new TreeMap<>();
  private final int rows;
  private boolean whole = true;
  private double least = Double.POSITIVE_INFINITY;
  private int zeros;
  private double mean;
  private double squares;

  /** A loss, and the clause that says why. */
  public record Choice(Loss loss, String reason) {}

  Labels(Dataset data) {
    words = !data.schema().labelNames().isEmpty();
    rows = data.rows();
    for (int row = 0; row < rows; row++) {
      double label = data.label(row) + 0.0;
      if (words || counts.size() <= MOST_COUNTED) {
        counts.merge(label, 1, Integer::sum);
      }
      whole &= label == Math.rint(label);
      least = Math.min(least, label);
      zeros += label == 0 ? 1 : 0;
      double deviation = label - mean;
      mean += deviation / (row + 1);
      squares += deviation * (label - mean);
    }
  }

  /** Rows by label; only of the first labels if they are numbers and many. */
  NavigableMap<Double, Integer> counts() {
    return counts;
  }

  /**
   * The labels that one row alone has, if two others are commoner. Shares of successes are no
   * classes.
   */
  Set<Double> loneClasses() {
    Set<Double> lone = new TreeSet<>(counts.keySet());
    lone.removeIf(label -> counts.getOrDefault(label, 0) > 1);
    return whole && counts.size() - lone.size() >= 2 && (words || counts.size() <= MOST_COUNTED)
        ? lone
        : Set.of();
  }

  public static void requireSuited(Dataset data, Loss loss) {
    Map<Double, String> names = data.schema().labelNames();
    if (!loss.classifies() && !names.isEmpty()) {
      throw new SproxException(
          "the "
              + loss
              + " loss needs numbers, but the labels are words such as '"
              + names.values().iterator().next()
              + "'; use "
              + (names.size() > 2 ? "Loss.multinomial()" : "Loss.logistic()"));
    }
  }

  double spread() {
    return Math.sqrt(squares / rows);
  }

  Choice suggest(boolean exposure, boolean events) {
    if (events) {
      return new Choice(Loss.cox(), "there are events");
    } else if (exposure && !words) {
      return new Choice(
          whole ? Loss.poisson() : zeros > 0 ? Loss.named("tweedie") : Loss.gamma(),
          "there is an exposure");
    } else if (counts.size() == 2) {
      return new Choice(Loss.logistic(), "the label has two values");
    } else if (words) {
      return new Choice(
          Loss.multinomial(), "the label has " + counts.size() + " values that are words");
    } else if (areNumberedClasses()) {
      return new Choice(
          Loss.multinomial(),
          "the label looks like "
              + counts.size()
              + " numbered classes; Loss.squared() takes them as amounts");
    } else if (whole
        && least == 0
        && zeros >= Collections.max(counts.values())
        && 10L * zeros >= rows) {
      return new Choice(Loss.poisson(), "the label looks like a count, most often 0");
    }
    boolean few = whole && counts.size() <= MOST_NUMBERED_CLASSES;
    return new Choice(
        Loss.squared(),
        "the label is a number" + (few ? "; Loss.multinomial() takes its values as classes" : ""));
  }

  /**
   * 0, 1, 2, ... or 1, 2, 3, ..., each about as common as the next. Ratings and counts thin out.
   */
  private boolean areNumberedClasses() {
    return whole
        && counts.size() > 2
        && counts.size() <= MOST_NUMBERED_CLASSES
        && (least == 0 || least == 1)
        && counts.lastKey() - least + 1 == counts.size()
        && Collections.min(counts.values()) >= 5
        && Collections.max(counts.values()) <= EVEN_SIZES * Collections.min(counts.values());
  }
}
