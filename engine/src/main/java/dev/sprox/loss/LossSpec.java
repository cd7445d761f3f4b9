package dev.sprox.loss;

import static dev.sprox.scoring.Measure.ACCURACY;
import static dev.sprox.scoring.Measure.AUC;
import static dev.sprox.scoring.Measure.CONCORDANCE;
import static dev.sprox.scoring.Measure.DEVIANCE;
import static dev.sprox.scoring.Measure.LOSS;
import static dev.sprox.scoring.Measure.MAE;
import static dev.sprox.scoring.Measure.R2;
import static dev.sprox.scoring.Measure.RMSE;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.parallel.Workspace;
import dev.sprox.scoring.Link;
import dev.sprox.scoring.Measure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;

/** What training, stored models and the command line know of a loss. Each loss declares its own. */
public record LossSpec(
    String name, Labels labels, Link link, List<Parameter> parameters, Factory factory) {

  /** The kinds of label that a loss may take. */
  public enum Labels {
    TWO_CLASSES,
    MANY_CLASSES,
    REAL,
    NON_NEGATIVE,
    POSITIVE,

    /** Times, with the events as the loss's labels. No common shift of the margins matters. */
    TIMES;

    /** The least label of this kind. */
    public double least() {
      return this == NON_NEGATIVE ? 0 : this == POSITIVE ? Double.MIN_VALUE : -Double.MAX_VALUE;
    }

    public boolean areClasses() {
      return this == TWO_CLASSES || this == MANY_CLASSES;
    }
  }

  /**
   * A number that shapes a loss, named as its flag is.
   *
   * @param rule the values that are valid, in words
   */
  public record Parameter(
      String name, double value, String meaning, String rule, DoublePredicate valid) {
    public Parameter {
      if (!Double.isFinite(value) || !valid.test(value)) {
        throw new IllegalArgumentException(name + " must be " + rule + ", but is " + value);
      }
    }
  }

  /**
   * The rows that a loss is made for.
   *
   * @param labels in the form that the loss takes
   * @param given the labels as the user gave them
   * @param logTotalWeight of the row weights before they were scaled to sum to 1
   */
  public record Sample(
      int rows,
      int classes,
      Doubles labels,
      Doubles given,
      double logTotalWeight,
      Workspace workspace) {
    /** For a loss that is to meet its rows later. */
    public static Sample empty(int classes, Workspace workspace) {
      return new Sample(0, classes, workspace.doubles(0), workspace.doubles(0), 0, workspace);
    }
  }

  /** Makes the loss from its parameters' values. */
  public interface Factory {
    RowLoss create(List<Parameter> parameters, Sample sample);
  }

  /** A record, so that the specs of equal losses are equal. */
  private record Fixed(ScalarLoss loss) implements Factory {
    @Override
    public RowLoss create(List<Parameter> parameters, Sample sample) {
      return loss;
    }
  }

  static LossSpec of(String name, Labels labels, Link link, ScalarLoss loss) {
    return new LossSpec(name, labels, link, List.of(), new Fixed(loss));
  }

  static LossSpec of(
      String name, Labels labels, Link link, Parameter only, DoubleFunction<ScalarLoss> loss) {
    return new LossSpec(
        name, labels, link, List.of(only), (given, _) -> loss.apply(given.getFirst().value()));
  }

  public Parameter parameter(String parameterName) {
    return parameters.stream()
        .filter(parameter -> parameter.name().equals(parameterName))
        .findAny()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the " + name + " loss has no parameter '" + parameterName + "'"));
  }

  public LossSpec with(String parameterName, double value) {
    Parameter old = parameter(parameterName);
    List<Parameter> changed = new ArrayList<>(parameters);
    changed.set(
        changed.indexOf(old),
        new Parameter(old.name(), value, old.meaning(), old.rule(), old.valid()));
    return new LossSpec(name, labels, link, List.copyOf(changed), factory);
  }

  public Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    parameters.forEach(parameter -> values.put(parameter.name(), parameter.value()));
    return Collections.unmodifiableMap(values);
  }

  /** The measures that suit this loss, given the number of classes if it has them. */
  public List<Measure> measures(int classes) {
    if (labels.areClasses()) {
      return measuresOfClasses(classes);
    } else if (labels == Labels.TIMES) {
      return List.of(LOSS, CONCORDANCE);
    }
    return link == Link.LOG ? List.of(LOSS, DEVIANCE, RMSE, MAE, R2) : List.of(LOSS, RMSE, MAE, R2);
  }

  /** The loss of a single row, for a loss that has one. */
  public ScalarLoss ofOneRow() {
    try (Workspace none = new Workspace(Long.MAX_VALUE)) {
      if (create(Sample.empty(0, none)) instanceof ScalarLoss loss) {
        return loss;
      }
    }
    throw new IllegalArgumentException(
        "the " + name + " loss is no function of one label and one margin");
  }

  public RowLoss create(Sample sample) {
    return factory.create(parameters, sample);
  }

  @Override
  public String toString() {
    return name;
  }

  public static List<Measure> measuresOfClasses(int classes) {
    return classes == 2 ? List.of(LOSS, ACCURACY, AUC) : List.of(LOSS, ACCURACY);
  }
}
