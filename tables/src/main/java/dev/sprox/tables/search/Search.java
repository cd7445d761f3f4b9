package dev.sprox.tables.search;

import dev.sprox.CrossValidation;
import dev.sprox.Dataset;
import dev.sprox.Evaluation;
import dev.sprox.Fit;
import dev.sprox.Grid;
import dev.sprox.LabelledRows;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.SproxException;
import dev.sprox.Validation;
import dev.sprox.scoring.Link;
import dev.sprox.tables.encode.Loaded;
import dev.sprox.tables.encode.RowFacts;
import dev.sprox.tables.text.Figures;
import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * From loaded rows to a model: the choices that the user has left open, and the search for a
 * strength.
 */
public final class Search {
  public static final int USUAL_FOLDS = 5;

  /**
   * With no penalty the weights are what is wanted, and their error is the root of the objective's.
   */
  public static final double UNPENALISED_TOLERANCE = 1e-11;

  /** Sparser rows that come from no table, such as word counts, do better as they are. */
  private static final double DENSE = 0.5;

  private final Loaded loaded;
  private final Dataset data;
  private final Labels labels;
  private final List<String> warnings = new ArrayList<>();

  public Search(Loaded loaded) {
    this.loaded = loaded;
    data = loaded.data();
    if (data.multiLabel()) {
      throw new IllegalArgumentException(
          "the search takes one label for each row; see Sprox.crossValidate");
    }
    labels = new Labels(data);
    if (labels.counts().size() == 1
        && loaded.facts().offsets() == null
        && loaded.facts().events() == null) {
      throw new SproxException(
          "every row has the label "
              + Figures.label(data.label(0), data.schema())
              + ", so there is nothing to learn; is this the right Features.label?");
    }
  }

  public Labels.Choice suggestLoss(boolean events) {
    return labels.suggest(loaded.facts().exposures() != null, events);
  }

  public boolean suggestsStandardizing() {
    return isTable() || data.nonzeros() >= DENSE * data.rows() * data.columns();
  }

  private boolean isTable() {
    return !loaded.decisions().isEmpty();
  }

  /** The penalty factors that go with standardising a table, if it has indicators. */
  public Problem withIndicatorFactors(Problem standardized) {
    return isTable()
        ? Scaling.indicatorFactors(data).map(standardized::penaltyFactors).orElse(standardized)
        : standardized;
  }

  /** The problem has this loss and these facts already. */
  public Found run(
      Problem stated,
      Loss loss,
      RowFacts facts,
      Strengths strengths,
      Supplier<Validation> validation,
      Options options) {
    Problem problem = reweigh(stated, loss, facts);
    if (strengths instanceof Strengths.AsStated || strengths.equals(new Strengths.Fixed(0, 0))) {
      Fit fit = Sprox.solve(problem, options);
      warnings.addAll(fit.warnings());
      return new Found(fit, fit.status(), null, warnings);
    }
    StrengthSearch search =
        new StrengthSearch(
            strengths instanceof Strengths.Fixed ? problem.l1(0).l2(0) : problem,
            validation.get(),
            options);
    // With more columns than rows, the best point comes early and the weak ones are slow.
    int decades = data.rows() > 2L * data.columns() ? 3 : 2;
    Curve curve =
        switch (strengths) {
          case Strengths.Fixed(double l1, double l2) ->
              new Curve(search.run(Grid.defaults().l1Ratio(l1 / (l1 + l2)).lambdas(l1 + l2)));
          case Strengths.Among(Grid grid, boolean hasRatio) ->
              new Curve(search.run(hasRatio ? grid : grid.l1Ratio(evenRatio(loss))));
          case Strengths.Open open when open.l1Ratio() != null ->
              search.descend(
                  open.l1Ratio(),
                  Math.max(decades, search.decadesToMildRidge(open.l1Ratio(), data.columns()) + 1));
          default -> search.descend(evenRatio(loss), decades);
        };
    if (!search.wasStopped()
        && StrengthSearch.isImproving(curve)
        && curve.best().equals(curve.points().getLast())) {
      warnings.add(
          "the weakest strength was the best, so a weaker one may be better still; see Grid.lowestRatio");
    } else if (curve.points().size() > 1
        && curve.oneStandardError().fit().model().usedColumns().length == 0) {
      warnings.add("on held-out rows the model is within a standard error of the intercept alone");
    }
    return new Found(
        curve.best().fit(),
        search.status(),
        validate(problem, facts, curve, search.wasStopped(), options),
        warnings);
  }

  /**
   * A class of one row, which no fold could both learn and test, is left out. Amounts are fitted as
   * rates, weighted by their exposure e. With e as an offset, that is the weight e^(p − 1), where
   * the variance grows as the mean's p-th power.
   */
  private Problem reweigh(Problem problem, Loss loss, RowFacts facts) {
    double[] given = facts.weights();
    double[] exposures = facts.exposures();
    double power =
        loss.name().equals(Loss.gamma().name())
            ? 2
            : loss.parameters().getOrDefault("tweedie-power", 1.0);
    Set<Double> lone = loss.classifies() ? labels.loneClasses() : Set.of();
    if (lone.isEmpty() && (exposures == null || power == 1)) {
      return problem;
    } else if (!lone.isEmpty()) {
      warnings.add(
          "labels of one row only are left out: "
              + Words.some(
                  lone.stream().map(label -> Figures.label(label, data.schema())).toList()));
    }
    double[] weights = new double[data.rows()];
    Arrays.setAll(
        weights,
        row ->
            lone.contains(data.label(row) + 0.0)
                ? 0
                : (given == null ? 1 : given[row])
                    * (exposures == null ? 1 : Math.pow(exposures[row], power - 1)));
    return problem.rowWeights(weights);
  }

  /**
   * The l1 ratio at which both penalties weigh alike. Where the margin has the label's units, so
   * have the weights, and l2 must be divided by the label's spread.
   */
  private double evenRatio(Loss loss) {
    boolean inLabelUnits =
        !loss.classifies()
            && Model.of(loss, new double[0], new double[0], new double[1]).link() == Link.IDENTITY;
    double unit = inLabelUnits && labels.spread() > 0 ? labels.spread() : 1;
    return unit / (unit + 1);
  }

  private Found.Validated validate(
      Problem problem, RowFacts facts, Curve curve, boolean stopped, Options options) {
    CrossValidation run = curve.best().run();
    Model first = curve.points().getFirst().fit().model();
    Model alone =
        first.usedColumns().length == 0 ? first : stopped ? null : interceptAlone(problem, options);
    double[] given = facts.weights();
    double[] scored = new double[data.rows()];
    Arrays.setAll(scored, row -> run.fold(row) < 0 ? 0 : given == null ? 1 : given[row]);
    LabelledRows rows = facts.with(scored, facts.offsets(), facts.events()).of(data);
    return new Found.Validated(
        curve, Evaluation.heldOut(run, rows), alone == null ? null : Evaluation.of(alone, rows));
  }

  /** Null where constraints or free columns keep some weight from zero. */
  private static @Nullable Model interceptAlone(Problem problem, Options options) {
    Options unheard = options.listener(_ -> {});
    Model model = Sprox.solve(problem.l1(2 * Sprox.lambdaMax(problem, unheard)), unheard).model();
    return model.usedColumns().length == 0 ? model : null;
  }
}
