package dev.sprox.tools.command;

import dev.sprox.CrossValidation;
import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Grid;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.SproxException;
import dev.sprox.scoring.Link;
import dev.sprox.scoring.table.Input;
import dev.sprox.tools.input.Loaded;
import dev.sprox.tools.input.Purpose;
import dev.sprox.tools.output.Figures;
import java.io.IOException;
import java.nio.file.Path;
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
  /** Sparser rows that come from no table, such as word counts, do better as they are. */
  private static final double DENSE = 0.5;

  @Option(names = "--model", paramLabel = "FILE", description = "Save the model here.")
  @Nullable Path modelFile;

  @Option(names = "--no-standardize", description = "Penalise the columns in their own units.")
  boolean unscaled;

  @Mixin FoldFlags foldFlags = new FoldFlags(5);
  @Mixin GridFlags gridFlags = new GridFlags();
  @Mixin JobFlags flags = new JobFlags();

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  private String lossReason = "";
  private double labelSpread = 1;

  @Override
  public int run(Terminal terminal) throws IOException {
    foldFlags.validate();
    flags.run.refuseLists();
    JobFlags.requireOutput(modelFile, flags.data);
    ProblemFlags problem = flags.problem;
    boolean fixed =
        problem.l1 != null || problem.l2 != null || problem.cost != null || problem.groupL1 != null;
    ProblemFlags.refuse(
        fixed && (hasOwnGrid() || isGiven("--l1-ratio")),
        "give a strength, or the flags of a search for one, not both");
    ProblemFlags.refuse(
        unscaled && problem.standardize, "give --standardize or --no-standardize, not both");
    Grid grid = fixed ? Grid.defaults() : gridFlags.toGrid(flags);
    problem.validate();
    try (Job job = Job.load(flags, terminal, Purpose.FIT, this::settle);
        Interrupt interrupt = Interrupt.watch()) {
      long began = System.nanoTime();
      FitResult result;
      try (ProgressBar bar = ProgressBar.start(terminal, "solving")) {
        Options options = GridFlags.watched(job.options(), bar, interrupt);
        result = solve(job, fixed, grid, options, terminal);
      }
      if (modelFile != null) {
        result.fit().model().save(modelFile);
      }
      new FitView(job, result, lossReason, (System.nanoTime() - began) / 1e9)
          .show(flags, modelFile, terminal);
      return Job.conclude(result.status(), terminal);
    }
  }

  private boolean isGiven(String flag) {
    return spec.commandLine().getParseResult().hasMatchedOption(flag);
  }

  private boolean hasOwnGrid() {
    return isGiven("--points") || isGiven("--lowest") || isGiven("--lambdas");
  }

  /** Makes the choices that the flags leave open. */
  private void settle(Loaded loaded) {
    Dataset data = loaded.data();
    ProblemFlags problem = flags.problem;
    ProblemFlags.refuse(data.multiLabel(), "fit takes one label for each row; see cv");
    Labels labels = new Labels(data);
    if (labels.counts().size() == 1 && flags.features.roles().isEmpty()) {
      throw new SproxException(
          "every row has the label "
              + Figures.label(data.label(0), data.schema())
              + ", so there is nothing to learn; is this the right --label?");
    }
    labelSpread = labels.spread();
    if (!isGiven("--loss") && !isGiven("--one-vs-rest")) {
      Labels.Choice choice =
          labels.suggest(
              flags.features.roles().containsKey(Input.Role.EXPOSURE),
              loaded.facts().events() != null || problem.events != null);
      problem.loss = choice.loss();
      lossReason = choice.reason();
      problem.validate();
    }
    boolean sparse =
        loaded.decisions().isEmpty() && data.nonzeros() < DENSE * data.rows() * data.columns();
    problem.standardize |=
        !unscaled
            && !sparse
            && problem.groupL1 == null
            && problem.fused == null
            && problem.generalizedL1 == null;
  }

  private FitResult solve(Job job, boolean fixed, Grid grid, Options options, Terminal terminal) {
    ProblemFlags given = flags.problem;
    Problem problem =
        given.standardize && given.penaltyFactors == null && !job.loaded().decisions().isEmpty()
            ? Scaling.indicatorFactors(job.data())
                .map(job.problem()::penaltyFactors)
                .orElse(job.problem())
            : job.problem();
    double l1 = given.l1 == null ? 0 : given.l1;
    double strength = l1 + (given.l2 == null ? 0 : given.l2);
    if (fixed && (strength == 0 || given.cost != null || given.groupL1 != null)) {
      Fit fit = Sprox.solve(problem, options);
      return new FitResult(fit, fit.status(), null);
    }
    StrengthSearch search =
        new StrengthSearch(
            fixed ? problem.l1(0).l2(0) : problem,
            foldFlags.toValidation(job, terminal.inputs(flags.input)),
            options,
            flags.run.maxSeconds);
    Grid mix =
        fixed
            ? grid.l1Ratio(l1 / strength).lambdas(strength)
            : isGiven("--l1-ratio") ? grid : grid.l1Ratio(evenRatio());
    // With more columns than rows, the best point comes early and the weak ones are slow.
    Curve curve =
        fixed || hasOwnGrid()
            ? new Curve(search.run(mix))
            : search.descend(mix, job.data().rows() > 2L * job.data().columns() ? 3 : 2);
    if (!search.wasStopped() && StrengthSearch.isImproving(curve)) {
      terminal.note(
          "the weakest strength was the best, so a weaker one may be better still; see --lowest");
    }
    return new FitResult(curve.best().fit(), search.status(), validate(job, curve, search));
  }

  /**
   * The l1 ratio at which both penalties weigh alike. Where the margin has the label's units, so
   * have the weights, and l2 must be divided by the label's spread.
   */
  private double evenRatio() {
    Loss loss = flags.problem.toLoss();
    boolean inLabelUnits =
        !loss.classifies()
            && Model.of(loss, new double[0], new double[0], new double[1]).link() == Link.IDENTITY;
    double unit = inLabelUnits && labelSpread > 0 ? labelSpread : 1;
    return unit / (unit + 1);
  }

  private FitResult.Validated validate(Job job, Curve curve, StrengthSearch search) {
    Model model = curve.best().fit().model();
    CrossValidation run = curve.best().run();
    HeldOut heldOut =
        new HeldOut(
            job,
            flags.problem.toLoss(),
            model,
            row -> run.fold(row) < 0 ? null : run.foldFit(run.fold(row)).model());
    Model first = curve.points().getFirst().fit().model();
    Model alone =
        first.usedColumns().length == 0 ? first : search.wasStopped() ? null : interceptAlone(job);
    HeldOut baseline =
        alone == null
            ? null
            : new HeldOut(
                job, flags.problem.toLoss(), model, row -> run.fold(row) < 0 ? null : alone);
    return new FitResult.Validated(curve, heldOut, baseline);
  }

  /** Null where constraints or free columns keep some weight from zero. */
  private static @Nullable Model interceptAlone(Job job) {
    Problem lasso = job.problem().l1(2 * Sprox.lambdaMax(job.problem(), job.options()));
    Model model = Sprox.solve(lasso, job.options()).model();
    return model.usedColumns().length == 0 ? model : null;
  }
}
