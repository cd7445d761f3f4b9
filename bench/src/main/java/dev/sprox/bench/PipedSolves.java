package dev.sprox.bench;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.SproxException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.StringJoiner;

/**
 * Solves the problems that scripts/differential pipes in, all in one JVM. A problem is a list of
 * named arrays, the last of which names the loss, and its answer is one line.
 */
public final class PipedSolves {
  private final SequencedMap<String, double[]> arrays = new LinkedHashMap<>();
  private final List<Dataset> datasets = new ArrayList<>();

  private PipedSolves(DataInputStream in) throws IOException {
    for (String name = in.readUTF(); !name.isEmpty(); name = in.readUTF()) {
      double[] values = new double[in.readInt()];
      ByteBuffer.wrap(in.readNBytes(8 * values.length)).asDoubleBuffer().get(values);
      arrays.put(name, values);
    }
  }

  /** Takes the tolerance, and the seconds for each solve. */
  public static void main(String[] words) throws IOException {
    Options options =
        Options.defaults()
            .threads(1)
            .tolerance(Double.parseDouble(words[0]))
            .timeLimit(Duration.ofMillis((long) (1000 * Double.parseDouble(words[1]))));
    DataInputStream in = new DataInputStream(new BufferedInputStream(System.in));
    try {
      while (true) {
        System.out.println(new PipedSolves(in).solve(options));
      }
    } catch (EOFException end) {
      System.out.flush();
    }
  }

  private String solve(Options options) {
    try {
      Problem problem = problem();
      double began = cpuSeconds();
      Fit fit = Sprox.solve(problem, options);
      return describe(fit, cpuSeconds() - began);
    } catch (SproxException | IllegalArgumentException failure) {
      return "ERROR\t" + failure.getMessage();
    } finally {
      datasets.forEach(Dataset::close);
    }
  }

  /** Of the thread that solves, so that a busy machine fails no problem. */
  private static double cpuSeconds() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }

  private Problem problem() {
    Loss loss = Loss.named(arrays.pollLastEntry().getKey());
    for (String parameter : loss.parameters().keySet()) {
      double[] value = arrays.get("loss." + parameter);
      loss = value == null ? loss : loss.with(parameter, value[0]);
    }
    int columns = get("x").length / get("y").length;
    Problem problem = Problem.of(dataset(get("x"), get("y")), loss);
    for (Map.Entry<String, double[]> term : arrays.entrySet()) {
      double[] values = term.getValue();
      problem =
          switch (term.getKey()) {
            case "intercept" -> problem.intercept(values[0] != 0);
            case "standardize" -> problem.standardize(true);
            case "l1" -> problem.l1(values[0]);
            case "l2" -> problem.l2(values[0]);
            case "fused" -> problem.fused(values[0]);
            case "sum" -> problem.sum(values[0]);
            case "rowWeights" -> problem.rowWeights(values);
            case "offsets" -> problem.offsets(values);
            case "penaltyFactors" -> problem.penaltyFactors(values);
            case "lower" -> problem.bounds(values, get("upper"));
            case "priorWeight" -> problem.priorWeight(values[0]);
            case "priorCentres" -> problem.prior(prior(loss, values, columns));
            case "events" -> problem.events(flags(values));
            case "equalities" -> problem.equalities(dataset(values, get("targets")));
            case "groups" ->
                problem.groupL1(
                    get("groupL1")[0], Arrays.stream(values).mapToInt(g -> (int) g).toArray());
            case "penaltyMatrix" ->
                problem.generalizedL1(
                    get("generalizedL1")[0], dataset(values, new double[values.length / columns]));
            default -> problem;
          };
    }
    return problem;
  }

  private Model prior(Loss loss, double[] centres, int columns) {
    double[] classes =
        loss.classifies() ? Arrays.stream(get("y")).sorted().distinct().toArray() : new double[0];
    return Model.of(loss, classes, centres, new double[centres.length / columns])
        .withPrecisions(get("priorPrecisions"));
  }

  private double[] get(String name) {
    return Objects.requireNonNull(arrays.get(name), name);
  }

  private static boolean[] flags(double[] values) {
    boolean[] flags = new boolean[values.length];
    for (int i = 0; i < flags.length; i++) {
      flags[i] = values[i] != 0;
    }
    return flags;
  }

  private Dataset dataset(double[] byRows, double[] labels) {
    int columns = byRows.length / labels.length;
    double[][] rows = new double[labels.length][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(byRows, i * columns, (i + 1) * columns));
    datasets.add(Dataset.ofDense(rows, labels));
    return datasets.getLast();
  }

  private static String describe(Fit fit, double seconds) {
    StringJoiner line = new StringJoiner("\t");
    line.add(fit.status().name()).add(fit.solver() + ", " + Math.round(fit.epochs()) + " epochs");
    line.add(String.valueOf(seconds)).add(String.valueOf(fit.objective()));
    line.add(String.valueOf(fit.gap().orElse(Double.NaN)));
    Model model = fit.model();
    for (int j = -1; j < model.columns(); j++) {
      for (int k = 0; k < model.outputs(); k++) {
        line.add(String.valueOf(j < 0 ? model.intercept(k) : model.weight(j, k)));
      }
    }
    return line.toString();
  }
}
