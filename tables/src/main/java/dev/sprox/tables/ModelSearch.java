package dev.sprox.tables;

import dev.sprox.Evaluation;
import dev.sprox.Fit;
import dev.sprox.Grid;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Status;
import dev.sprox.Validation;
import dev.sprox.scoring.Measure;
import dev.sprox.tables.encode.RowFacts;
import dev.sprox.tables.search.FoldChoice;
import dev.sprox.tables.search.Found;
import dev.sprox.tables.search.Search;
import dev.sprox.tables.search.Strengths;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Picks a loss from the labels, standardises the columns, and cross-validates an elastic net, as
 * {@code sprox fit} does. Immutable: each method returns a changed copy, with one choice made by
 * the caller.
 */
public final class ModelSearch {
  private final @Nullable Loss loss;
  private final Strengths strengths;
  private final FoldChoice folds;
  private final boolean standardizes;

  private ModelSearch(
      @Nullable Loss loss, Strengths strengths, FoldChoice folds, boolean standardizes) {
    this.loss = loss;
    this.strengths = strengths;
    this.folds = folds;
    this.standardizes = standardizes;
  }

  /** With every choice open. */
  public static ModelSearch defaults() {
    return new ModelSearch(
        null,
        new Strengths.Open(null),
        new FoldChoice(null, Search.USUAL_FOLDS, Measure.LOSS),
        true);
  }

  /** This loss, whatever the labels suggest. */
  public ModelSearch loss(Loss chosen) {
    return new ModelSearch(Objects.requireNonNull(chosen), strengths, folds, standardizes);
  }

  /**
   * Searches at this {@link Grid#l1Ratio}, in place of any {@link #grid} or {@link #strengths}. By
   * default both penalties weigh alike.
   */
  public ModelSearch l1Ratio(double ratio) {
    Grid.defaults().l1Ratio(ratio); // Refuses a bad one now.
    return with(new Strengths.Open(ratio));
  }

  /** Tries these strengths and no others. */
  public ModelSearch grid(Grid grid) {
    return with(new Strengths.Among(Objects.requireNonNull(grid), true));
  }

  /**
   * Only measures these strengths. With both at 0 there is one solve, to a tolerance of at most
   * 1e-11, and nothing is held out; see {@link Features#referenceLevels}.
   */
  public ModelSearch strengths(double l1, double l2) {
    if (!(l1 >= 0 && l2 >= 0 && Double.isFinite(l1 + l2))) {
      throw new IllegalArgumentException(
          "the strengths must be finite and 0 or more, not " + l1 + " and " + l2);
    }
    return with(new Strengths.Fixed(l1, l2));
  }

  /**
   * The number of folds: 5 by default, or one for each of up to 20 values of {@link Features#fold}.
   */
  public ModelSearch folds(int count) {
    Validation.folds(count); // Refuses a bad one now.
    return new ModelSearch(
        loss, strengths, new FoldChoice(count, Search.USUAL_FOLDS, folds.measure()), standardizes);
  }

  /** What to choose the strength by; the loss by default. */
  public ModelSearch measure(Measure measure) {
    return new ModelSearch(
        loss,
        strengths,
        new FoldChoice(folds.count(), Search.USUAL_FOLDS, Objects.requireNonNull(measure)),
        standardizes);
  }

  /** If false, columns are penalised in their own units. */
  public ModelSearch standardize(boolean scaled) {
    return new ModelSearch(loss, strengths, folds, scaled);
  }

  private ModelSearch with(Strengths chosen) {
    return new ModelSearch(loss, chosen, folds, standardizes);
  }

  /** Searches with the {@link Options#defaults default options}. */
  public Result run(EncodedTable rows) {
    return run(rows, Options.defaults());
  }

  /** The options' time limit holds for the whole search, which then returns the best so far. */
  public Result run(EncodedTable rows, Options options) {
    Search search = new Search(rows.loaded);
    RowFacts facts = rows.loaded.facts();
    Loss chosen = loss != null ? loss : search.suggestLoss(facts.events() != null).loss();
    Problem problem = rows.problem(chosen).standardize(standardizes);
    boolean unpenalised = strengths.equals(new Strengths.Fixed(0, 0));
    return new Result(
        search.run(
            standardizes ? search.withIndicatorFactors(problem) : problem,
            chosen,
            facts,
            strengths,
            () -> folds.of(rows.data().rows(), facts.folds(), facts.times()),
            unpenalised
                ? options.tolerance(Math.min(options.tolerance(), Search.UNPENALISED_TOLERANCE))
                : options));
  }

  /** What a search found. It stays valid once the rows are closed. */
  public static final class Result {
    private final Found found;

    private Result(Found found) {
      this.found = found;
    }

    /** The model of all rows, at the best strength. */
    public Model model() {
      return fit().model();
    }

    /** That model's solve, with its gap. */
    public Fit fit() {
      return found.fit();
    }

    /** Of the whole search. */
    public Status status() {
      return found.status();
    }

    /**
     * Each row scored by the fit that did not see it. It is slightly optimistic, as the same folds
     * chose the strength.
     */
    public Optional<Evaluation> heldOut() {
      return Optional.ofNullable(found.validated()).map(Found.Validated::heldOut);
    }

    /** The same rows scored by a model with no weights. */
    public Optional<Evaluation> interceptAlone() {
      return Optional.ofNullable(found.validated()).map(Found.Validated::baseline);
    }

    /** What a user should know, as sentences. */
    public List<String> warnings() {
      return List.copyOf(found.warnings());
    }

    @Override
    public String toString() {
      return status()
          + ": "
          + model()
          + heldOut().map(measures -> ", held out " + measures.toMap()).orElse("");
    }
  }
}
