package dev.sprox.tools.command;

import dev.sprox.Grid;
import dev.sprox.Options;
import dev.sprox.tables.encode.FeatureSpec;
import dev.sprox.tables.encode.Loaded;
import dev.sprox.tables.encode.Purpose;
import dev.sprox.tables.search.Found;
import dev.sprox.tables.search.Labels;
import dev.sprox.tables.search.Search;
import dev.sprox.tables.search.Strengths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "From a table to a model in one step: prepare the columns, pick the loss, and cross-validate the strength.",
      "Any flag that is given overrides its choice, and the defaults below."
    },
    footer = {
      "  sprox fit churn.csv --label churned --model churn.sprox --report churn.html",
      "  sprox fit policies.parquet --label claims --exposure-column years",
      "  sprox fit rentals.csv --label count --loss poisson --cross hour:weekday"
    })
final class FitCommand implements Action {

  @Option(names = "--model", paramLabel = "FILE", description = "Save the model here.")
  @Nullable Path modelFile;

  @Option(names = "--no-standardize", description = "Penalise the columns in their own units.")
  boolean unscaled;

  @Mixin FoldFlags foldFlags = new FoldFlags(Search.USUAL_FOLDS);
  @Mixin GridFlags gridFlags = new GridFlags();
  @Mixin JobFlags flags = new JobFlags();

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  private String lossReason = "";
  private @Nullable Search search;

  @Override
  public int run(Terminal terminal) throws IOException {
    foldFlags.validate();
    flags.run.refuseLists();
    JobFlags.requireOutput(modelFile, flags.data);
    ProblemFlags problem = flags.problem;
    ProblemFlags.refuse(
        problem.prior != null,
        "a prior has settled the loss and the columns, so give it to train, or to cv to search its weight");
    ProblemFlags.refuse(
        unscaled && problem.standardize, "give --standardize or --no-standardize, not both");
    Strengths strengths = strengths();
    problem.validate();
    try (Job job = Job.load(flags, terminal, features(strengths), this::settle)) {
      Interrupt interrupt = terminal.interrupt().watch();
      long began = System.nanoTime();
      Found result;
      try (ProgressBar bar = ProgressBar.start(terminal, "solving")) {
        Options options = GridFlags.watched(job.options(), bar, interrupt);
        result = solve(job, strengths, options, terminal);
      }
      if (modelFile != null) {
        result.fit().model().save(modelFile);
      }
      result.warnings().forEach(terminal::warn);
      int code = Job.conclude(result.status(), terminal);
      new FitView(job, result, lossReason, (System.nanoTime() - began) / 1e9)
          .show(flags, modelFile, terminal);
      return code;
    }
  }

  private boolean isGiven(String flag) {
    return spec.commandLine().getParseResult().hasMatchedOption(flag);
  }

  /**
   * Lists that go by position follow `info --columns`, and with no penalty the rows alone must
   * determine the weights.
   */
  private FeatureSpec features(Strengths strengths) {
    ProblemFlags problem = flags.problem;
    return foldFlags
        .addTo(flags.features.toSpec(Purpose.FIT))
        .with(
            f -> {
              f.referenceLevels = isUnpenalised(strengths);
              f.intercept = !problem.noIntercept;
              f.orderOfAppearance =
                  Stream.of(
                          problem.bounds,
                          problem.groups,
                          problem.penaltyFactors,
                          problem.equalities,
                          problem.penaltyMatrix)
                      .anyMatch(Objects::nonNull);
            });
  }

  private boolean isUnpenalised(Strengths strengths) {
    return strengths.equals(new Strengths.Fixed(0, 0))
        && Stream.of(
                flags.problem.fused,
                flags.problem.generalizedL1,
                flags.problem.sum,
                flags.problem.equalities,
                flags.problem.bounds)
            .allMatch(Objects::isNull);
  }

  private Strengths strengths() {
    ProblemFlags problem = flags.problem;
    boolean ownGrid = isGiven("--points") || isGiven("--lowest") || isGiven("--lambdas");
    boolean single = problem.cost != null || problem.groupL1 != null;
    if (single || problem.l1 != null || problem.l2 != null) {
      ProblemFlags.refuse(
          ownGrid || isGiven("--l1-ratio"),
          "give a strength, or the flags of a search for one, not both");
      return single
          ? new Strengths.AsStated()
          : new Strengths.Fixed(
              Objects.requireNonNullElse(problem.l1, 0.0),
              Objects.requireNonNullElse(problem.l2, 0.0));
    }
    Grid grid = gridFlags.toGrid(flags);
    return ownGrid
        ? new Strengths.Among(grid, isGiven("--l1-ratio"))
        : new Strengths.Open(isGiven("--l1-ratio") ? gridFlags.l1Ratio : null);
  }

  /** Makes the choices that the flags leave open. */
  private void settle(Loaded loaded) {
    ProblemFlags problem = flags.problem;
    search = new Search(loaded);
    if (!isGiven("--loss") && !isGiven("--one-vs-rest")) {
      Labels.Choice choice =
          search.suggestLoss(loaded.facts().events() != null || problem.events != null);
      problem.loss = choice.loss();
      lossReason = choice.reason();
      problem.validate();
    }
    problem.standardize |=
        !unscaled
            && search.suggestsStandardizing()
            && problem.groupL1 == null
            && problem.fused == null
            && problem.generalizedL1 == null;
  }

  private Found solve(Job job, Strengths strengths, Options options, Terminal terminal) {
    ProblemFlags given = flags.problem;
    Search settled = Objects.requireNonNull(search);
    return settled.run(
        given.standardize && given.penaltyFactors == null
            ? settled.withIndicatorFactors(job.problem())
            : job.problem(),
        given.toLoss(),
        job.files().facts(),
        strengths,
        () -> foldFlags.toValidation(job, terminal.inputs(flags.input)),
        isUnpenalised(strengths) && !isGiven("--tol")
            ? options.tolerance(Search.UNPENALISED_TOLERANCE)
            : options);
  }
}
