package dev.sprox.bench.papers;

import dev.sprox.bench.Workload;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Reruns the papers' experiments. It prints their tables, and writes CSV files and SVG plots. */
public final class Reproduce {
  private Reproduce() {}

  private static Map<String, Consumer<Experiment>> experiments() {
    Map<String, Consumer<Experiment>> all = new LinkedHashMap<>();
    all.put("proxasaga-text", experiment -> SagaRace.run(experiment, Workload.TEXT, 100_000));
    all.put("proxasaga-clicks", experiment -> SagaRace.run(experiment, Workload.CLICKS, 100_000));
    all.put("approx-steps", ApproxSteps::run);
    all.put("approx-absolute", ApproxRaces::absolute);
    all.put("approx-lasso", ApproxRaces::lasso);
    all.put("approx-svm", ApproxRaces::svm);
    all.put("approx-epoch", Costs::epoch);
    all.put("approx-threads", Costs::approxThreads);
    all.put("rapsa-squares", RapsaBlocks::leastSquares);
    all.put("rapsa-digits", RapsaBlocks::digits);
    all.put("rapsa-threads", Costs::rapsaThreads);
    all.put("pairwise-graphs", PairwiseGraphs::run);
    all.put("pairwise-locks", PairwiseLocks::delayed);
    all.put("pairwise-cores", PairwiseLocks::large);
    all.put("pairwise-svm", PairwiseSvm::run);
    return all;
  }

  public static void main(String[] arguments) {
    Map<String, Consumer<Experiment>> all = experiments();
    Path folder = Path.of("target", "papers");
    Optional<Path> file = Optional.empty();
    List<String> chosen = new ArrayList<>();
    for (int k = 0; k < arguments.length; k++) {
      String word = arguments[k];
      List<String> named = all.keySet().stream().filter(name -> name.startsWith(word)).toList();
      if (word.equals("--out") && k + 1 < arguments.length) {
        folder = Path.of(arguments[++k]);
      } else if (word.equals("--data") && k + 1 < arguments.length) {
        file = Optional.of(Path.of(arguments[++k]));
      } else if (named.isEmpty()) {
        refuse("'" + word + "' is no experiment", all);
      } else {
        chosen.addAll(named);
      }
    }
    if (file.isPresent() && chosen.size() != 1) {
      refuse("--data goes with exactly one experiment", all);
    }
    Experiment experiment = new Experiment(folder, file);
    for (String name : chosen.isEmpty() ? all.keySet() : chosen) {
      System.out.println("\n## " + name);
      all.getOrDefault(name, _ -> {}).accept(experiment);
    }
    System.out.println("\nThe CSV files and plots are in " + folder);
  }

  private static void refuse(String cause, Map<String, Consumer<Experiment>> all) {
    System.err.println(cause);
    System.err.println("usage: bench/run papers.Reproduce [--out FOLDER] [--data FILE] [NAME...]");
    System.err.println("A name, or its beginning, picks among: " + String.join(", ", all.keySet()));
    System.exit(2);
  }
}
