package dev.sprox.training;

import dev.sprox.SproxException;
import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.BinomialLoss;
import dev.sprox.loss.LossSpec;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.loss.RowLoss;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.scoring.Link;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A problem's labels and row weights, checked and put in the form that losses take. */
final class Targets {
  static final int MOST_CLASSES = 10_000;

  /** Fewer labels than this are copied to the heap, where a new JVM reads them quickly. */
  private static final int SMALL = 1 << 18;

  /** The user's labels, ascending; none for a regression. */
  final double[] classes;

  final Doubles labels;
  final Doubles rowWeights;
  final LossSpec.Sample sample;

  /** Whether the labels are shares of successes, of the classes 0 and 1. */
  final boolean shares;

  /** Why a free intercept would have no finite optimum, or null. */
  @Nullable String lack;

  /** What a user should know of how the labels were taken. */
  final List<String> warnings = new ArrayList<>();

  private final ProblemSpec problem;
  private final Workers workers;
  private final int rows;

  Targets(ProblemSpec problem, Doubles stored, Workers workers, Workspace workspace) {
    boolean copies = stored.length() < SMALL || !problem.relabelled.isEmpty();
    Doubles given = copies ? workspace.doubles(stored.length()) : stored;
    if (copies) {
      given.copyFrom(stored, 0, stored.length());
    }
    if (!problem.relabelled.isEmpty()) {
      workers.forEach((int) given.length(), i -> given.set(i, problem.relabel(given.get(i))));
    }
    this.problem = problem;
    this.workers = workers;
    this.rows = (int) given.length();
    if (rows == 0) {
      throw new SproxException("the data has no rows");
    } else if (problem.data.storage().multiLabel()) {
      throw new SproxException("some rows have several labels, or none; use Problem.oneVsRest");
    }
    Labels kind = problem.loss.labels();
    double[] found = kind.areClasses() ? findClasses(given) : new double[0];
    this.shares = areShares(found, given);
    boolean classifies = kind.areClasses() && !shares;
    this.classes = shares ? new double[] {0, 1} : classifies ? completeClasses(found) : found;
    this.labels = classifies || kind == Labels.TIMES ? workspace.doubles(rows) : given;
    this.rowWeights = workspace.doubles(rows);
    if (classifies) {
      requireClassCount();
      workers.forRange(rows, (_, from, to) -> encode(given, from, to));
    }
    double logTotalWeight = weigh(given);
    if (!classifies) {
      requireAmounts(given, kind);
    }
    if (kind == Labels.TIMES) {
      encodeEvents();
    } else if (problem.events != null) {
      throw new IllegalArgumentException("the " + problem.loss + " loss takes no events");
    }
    this.sample =
        new LossSpec.Sample(rows, classes.length, labels, given, logTotalWeight, workspace);
  }

  RowLoss loss() {
    return shares ? new BinomialLoss() : problem.loss.create(sample);
  }

  /** Any two labels are classes, unless a prior knows that they can't be. */
  private boolean areShares(double[] found, Doubles given) {
    boolean inside = DoubleStream.of(found).anyMatch(label -> label > 0 && label < 1);
    boolean known =
        problem.prior != null && Arrays.equals(problem.prior.classes(), new double[] {0, 1});
    return problem.loss.link() == Link.LOGIT
        && inside
        && (found.length > 2 || known)
        && problem.classWeights.isEmpty()
        && workers.sumEach(
                rows, i -> !counts(i) || (given.get(i) >= 0 && given.get(i) <= 1) ? 0 : 1)
            == 0;
  }

  /**
   * With a prior's classes. With no intercept one class has a finite optimum, and the other is made
   * up.
   */
  private double[] completeClasses(double[] found) {
    double[] all = Priors.classes(problem, found);
    if (all.length > found.length) {
      double absent =
          DoubleStream.of(all)
              .filter(label -> Arrays.binarySearch(found, label) < 0)
              .findFirst()
              .orElseThrow();
      lack = "no row has the label " + problem.data.describeLabel(absent);
    }
    if (all.length != 1 || problem.intercept || problem.loss.labels() != Labels.TWO_CLASSES) {
      return all;
    }
    Set<Double> named = problem.data.schema().labelNames().keySet();
    if (named.size() == 2 && named.contains(all[0])) {
      return named.stream().mapToDouble(label -> label).toArray();
    }
    warnings.add(
        "every row has the label %s, so it is taken as the %s class, against the label %s"
            .formatted(
                list(problem, all), all[0] > 0 ? "positive" : "negative", all[0] > 0 ? 0 : 1));
    return all[0] > 0 ? new double[] {0, all[0]} : new double[] {all[0], 1};
  }

  /** The distinct labels of rows that count, stopping just past the limit. */
  private double[] findClasses(Doubles given) {
    double[][] found = new double[workers.size()][0];
    workers.forRange(
        rows, (worker, from, to) -> found[worker] = withLabels(found[worker], given, from, to));
    double[] all =
        Arrays.stream(found).flatMapToDouble(Arrays::stream).sorted().distinct().toArray();
    if (!Arrays.stream(all).allMatch(Double::isFinite)) {
      for (int i = 0; i < rows; i++) {
        if (counts(i)) {
          requireLabel(given.get(i), i);
        }
      }
    }
    return all;
  }

  /** The known labels, which ascend, with those of these rows. */
  private double[] withLabels(double[] known, Doubles given, int from, int to) {
    double[] found = known;
    for (int i = from; i < to && found.length <= MOST_CLASSES; i++) {
      double label = given.get(i) + 0.0;
      // One test, not two branches: random labels would defeat the predictor.
      if (found.length >= 2
          && Math.min(Math.abs(label - found[0]), Math.abs(label - found[1])) == 0) {
        continue;
      }
      int place = Arrays.binarySearch(found, label);
      if (place < 0 && counts(i)) {
        found = Arrays.copyOf(found, found.length + 1);
        System.arraycopy(found, ~place, found, -place, found.length + place);
        found[~place] = label;
      }
    }
    return found;
  }

  private boolean counts(int row) {
    return problem.rowWeights == null || problem.rowWeights[row] > 0;
  }

  private void requireClassCount() {
    boolean binary = problem.loss.labels() == Labels.TWO_CLASSES;
    if (classes.length == 0) {
      throw new SproxException("every row has weight 0");
    } else if (classes.length == 1) {
      throw new SproxException(
          "the "
              + problem.loss
              + " loss needs two classes, but the only label is "
              + list(problem, classes)
              + "; add rows of another class, give Problem.prior, or use Loss.squared() for a numeric target");
    } else if (classes.length > MOST_CLASSES) {
      throw new SproxException(
          "there are more distinct labels ("
              + list(problem, classes)
              + ") than the limit of "
              + MOST_CLASSES
              + " classes; use Loss.squared() for a numeric target");
    } else if (binary && classes.length > 2) {
      throw new SproxException(
          "the "
              + problem.loss
              + " loss needs two classes, but there are "
              + classes.length
              + " labels ("
              + list(problem, classes)
              + "); use Loss.multinomial() or Problem.oneVsRest for classes, or Loss.squared() for a numeric target");
    }
  }

  private static String list(ProblemSpec problem, double[] classes) {
    return Arrays.stream(classes)
            .limit(8)
            .mapToObj(problem.data::describeLabel)
            .collect(Collectors.joining(", "))
        + (classes.length > 8 ? ", ..." : "");
  }

  private void encode(Doubles given, int from, int to) {
    if (problem.loss.labels() == Labels.TWO_CLASSES) {
      double smaller = classes[0];
      for (int i = from; i < to; i++) {
        labels.set(i, 2 * Math.abs(Math.signum(given.get(i) - smaller)) - 1);
      }
    } else {
      for (int i = from; i < to; i++) {
        labels.set(i, Math.max(0, Arrays.binarySearch(classes, given.get(i) + 0.0)));
      }
    }
  }

  /** Returns the logarithm of the total weight. */
  private double weigh(Doubles given) {
    double[] weights = problem.rowWeights;
    double[] byClass = classWeights(problem, classes);
    if (weights == null && byClass.length == 0) {
      workers.forRange(rows, (_, from, to) -> DenseKernels.fill(rowWeights, 1.0 / rows, from, to));
      return Math.log(rows);
    }
    double largest =
        weights == null
            ? 1
            : workers.max(
                rows,
                (_, from, to) -> DenseKernels.largestMagnitude(Doubles.of(weights), from, to));
    double total =
        workers.sumEach(
            rows,
            i -> {
              double weight = weights == null ? 1 : weights[i] / largest;
              if (weight > 0 && byClass.length > 0) {
                weight *= byClass[Arrays.binarySearch(classes, given.get(i) + 0.0)];
              }
              rowWeights.set(i, weight);
              return weight;
            });
    if (!(total > 0)) {
      throw new SproxException("every row has weight 0");
    }
    workers.forEach(rows, i -> rowWeights.set(i, rowWeights.get(i) / total));
    return Math.log(total) + Math.log(largest);
  }

  static double[] classWeights(ProblemSpec problem, double[] classes) {
    if (problem.classWeights.isEmpty()) {
      return new double[0];
    } else if (classes.length == 0) {
      throw new IllegalArgumentException("the " + problem.loss + " loss has no classes to weigh");
    }
    double[] byClass = new double[classes.length];
    Arrays.fill(byClass, 1);
    problem.classWeights.forEach(
        (label, weight) -> {
          int place = Arrays.binarySearch(classes, problem.relabel(label));
          if (place < 0 || weight == 0) {
            throw new SproxException(
                "the class weight for label "
                    + problem.data.describeLabel(problem.relabel(label))
                    + (place < 0
                        ? " matches none of the labels (" + list(problem, classes) + ")"
                        : " is 0; give its rows weight 0 instead"));
          }
          byClass[place] = weight;
        });
    return byClass;
  }

  private void requireAmounts(Doubles given, Labels kind) {
    boolean counts = kind == Labels.NON_NEGATIVE;
    double least = kind.least();
    // A fault makes the total NaN, and only then are the rows searched for the first one.
    double total =
        workers.sum(
            rows,
            (_, from, to) -> {
              double sum = 0;
              for (int i = from; i < to; i++) {
                double label = given.get(i);
                boolean faulty =
                    !Double.isFinite(label) || (label < least && rowWeights.get(i) > 0);
                sum += faulty ? Double.NaN : label * rowWeights.get(i);
              }
              return sum;
            });
    for (int i = 0; Double.isNaN(total) && i < rows; i++) {
      double label = given.get(i);
      requireLabel(label, i);
      if (label < least && rowWeights.get(i) > 0) {
        throw new SproxException(
            "the %s loss needs labels %s, but row %s has the label %s; use %s"
                .formatted(
                    problem.loss,
                    counts ? "of 0 or more" : "above 0",
                    i + 1,
                    problem.data.describeLabel(label),
                    label < 0
                        ? "Loss.squared() for any real target"
                        : "Loss.tweedie for amounts that may be 0"));
      }
    }
    if (counts && total == 0) {
      lack = "every label is 0";
      if (problem.intercept && problem.prior == null) {
        throw new SproxException(lack + ", so no finite optimum exists");
      }
    }
  }

  private void encodeEvents() {
    boolean[] events = problem.events;
    if (events == null) {
      throw new IllegalArgumentException(
          "the "
              + problem.loss
              + " loss needs to know which times are events, and which are censored; give Problem.events");
    }
    boolean any = false;
    for (int i = 0; i < rows; i++) {
      labels.set(i, events[i] ? 1 : 0);
      any |= events[i] && rowWeights.get(i) > 0;
    }
    if (!any) {
      throw new SproxException(
          "the %s loss needs an event, but rows 1 to %s are all censored or have weight 0; mark events with 1, or use Loss.gamma() if the times are complete"
              .formatted(problem.loss, rows));
    }
  }

  private static void requireLabel(double label, int row) {
    if (!Double.isFinite(label)) {
      throw new SproxException("row " + (row + 1) + " has no label");
    }
  }
}
