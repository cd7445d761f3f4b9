package dev.sprox.tools.command;

import dev.sprox.Loss;
import dev.sprox.tables.text.Figures;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.ISetter;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The flags that state the objective. */
final class ProblemFlags {
  /** The values of --loss. */
  static final class LossNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Loss.builtIn().stream().map(Loss::name).iterator();
    }
  }

  /** The values of --cost-norm. */
  enum Norm {
    L1,
    L2
  }

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      completionCandidates = LossNames.class,
      description = "${COMPLETION-CANDIDATES}. The first is the default.")
  Loss loss = Loss.logistic();

  private final Map<String, Double> lossParameters = new LinkedHashMap<>();

  @Option(
      names = "--one-vs-rest",
      description = "Fit each label against the rest, from many classes or multi-label rows.")
  boolean oneVsRest;

  @Option(names = "--l1", paramLabel = "X", description = "Strength of the lasso penalty.")
  @Nullable Double l1;

  @Option(names = "--l2", paramLabel = "X", description = "Strength of the ridge penalty.")
  @Nullable Double l2;

  @Option(names = "--cost", paramLabel = "C", description = "LIBLINEAR's C, in place of --l2.")
  @Nullable Double cost;

  @Option(
      names = "--cost-norm",
      paramLabel = "NORM",
      description = "The penalty that --cost sets: l2 (default) or l1.")
  @Nullable Norm costNorm;

  @Option(
      names = "--group-l1",
      paramLabel = "X",
      description = "Strength of the group lasso penalty.")
  @Nullable Double groupL1;

  @Option(
      names = "--groups",
      paramLabel = "FILE",
      description = "A group name for each column, a line each.")
  @Nullable String groups;

  @Option(
      names = "--fused",
      paramLabel = "X",
      description = "Strength of the penalty on differences of neighbouring weights.")
  @Nullable Double fused;

  @Option(
      names = "--generalized-l1",
      paramLabel = "X",
      description = "Strength of the l1 penalty on D times the weights.")
  @Nullable Double generalizedL1;

  @Option(
      names = "--penalty-matrix",
      paramLabel = "FILE",
      description = "The rows of D, in LIBSVM form.")
  @Nullable String penaltyMatrix;

  @Option(
      names = "--penalty-factors",
      paramLabel = "FILE",
      description = "A factor on each column's penalty; 0 leaves it free.")
  @Nullable String penaltyFactors;

  @Option(
      names = "--standardize",
      description = "Penalise weights as if each column had unit variance.")
  boolean standardize;

  @Option(names = "--lower", paramLabel = "X", description = "Lower bound on every weight.")
  double lower = Double.NEGATIVE_INFINITY;

  @Option(names = "--upper", paramLabel = "X", description = "Upper bound on every weight.")
  double upper = Double.POSITIVE_INFINITY;

  @Option(
      names = "--bounds",
      paramLabel = "FILE",
      description = "A lower and an upper bound for each column, a line each.")
  @Nullable String bounds;

  @Option(names = "--sum", paramLabel = "X", description = "What the weights must add up to.")
  @Nullable Double sum;

  @Option(
      names = "--equalities",
      paramLabel = "FILE",
      description = "Constraints in LIBSVM form, with the right-hand side as the label.")
  @Nullable String equalities;

  @Option(
      names = "--row-weights",
      paramLabel = "FILE",
      description = "A weight for each row, a line each.")
  @Nullable String rowWeights;

  @Option(
      names = "--class-weights",
      paramLabel = "LIST",
      description = "LABEL=WEIGHT,... or balanced.")
  @Nullable String classWeights;

  @Option(
      names = "--offsets",
      paramLabel = "FILE",
      description = "A number added to each row's margin, such as log exposure.")
  @Nullable String offsets;

  @Option(
      names = "--events",
      paramLabel = "FILE",
      description = "For --loss cox: 1 for each row whose time is an event, 0 if it is censored.")
  @Nullable String events;

  @Option(
      names = "--prior",
      paramLabel = "MODEL",
      description =
          "Hold the weights to this model's, by its precisions, so that its rows are not needed.")
  @Nullable String prior;

  @Option(
      names = "--prior-weight",
      paramLabel = "X",
      description = "A factor on the prior's term (default 1). Without it, path and cv search it.")
  @Nullable Double priorWeight;

  @Option(names = "--hold-intercept", description = "Keep the prior's intercept.")
  boolean holdIntercept;

  @Option(
      names = "--precisions",
      description = "Store each weight's precision, so that the model can be a prior.")
  boolean precisions;

  @Option(names = "--no-intercept", description = "Fit no intercept.")
  boolean noIntercept;

  /** Refuses bad values before any file is read. */
  void validate() {
    Converters.notNegative("--l1", l1 == null ? 0 : l1);
    Converters.notNegative("--l2", l2 == null ? 0 : l2);
    Converters.notNegative("--group-l1", groupL1 == null ? 0 : groupL1);
    Converters.notNegative("--fused", fused == null ? 0 : fused);
    Converters.notNegative("--generalized-l1", generalizedL1 == null ? 0 : generalizedL1);
    Converters.positive("--cost", cost == null ? 1 : cost);
    Converters.require(lower <= upper, "--lower", "at most --upper", lower);
    Converters.require(lower < Double.POSITIVE_INFINITY, "--lower", "below infinity", lower);
    Converters.require(upper > Double.NEGATIVE_INFINITY, "--upper", "above minus infinity", upper);
    if (sum != null) {
      Converters.require(Double.isFinite(sum), "--sum", "finite", sum);
    }
    refuse(
        cost != null && (costNorm == Norm.L1 ? l1 : l2) != null,
        "--cost sets the same strength as "
            + (costNorm == Norm.L1 ? "--l1" : "--l2")
            + "; give one of them");
    Converters.positive("--prior-weight", priorWeight == null ? 1 : priorWeight);
    refuse(
        prior == null && (priorWeight != null || holdIntercept),
        "--prior-weight and --hold-intercept need --prior");
    refuse(holdIntercept && noIntercept, "give --hold-intercept or --no-intercept, not both");
    refuse(costNorm != null && cost == null, "--cost-norm needs --cost");
    toLoss();
    refuse(groups != null && groupL1 == null, "--groups needs --group-l1");
    refuse(
        (generalizedL1 == null) != (penaltyMatrix == null),
        "--generalized-l1 and --penalty-matrix go together");
    refuse(classWeights != null && !classifies(), "--class-weights needs a loss with classes");
  }

  static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw new IllegalArgumentException(message);
    }
  }

  boolean classifies() {
    return loss.classifies();
  }

  Loss toLoss() {
    Loss shaped = loss;
    for (Map.Entry<String, Double> given : lossParameters.entrySet()) {
      String name = given.getKey();
      refuse(!loss.parameters().containsKey(name), "--" + name + " needs --loss " + owners(name));
      try {
        shaped = shaped.with(name, given.getValue());
      } catch (IllegalArgumentException outOfRange) {
        throw new IllegalArgumentException("--" + outOfRange.getMessage(), outOfRange);
      }
    }
    return shaped;
  }

  private static String owners(String parameter) {
    return Loss.builtIn().stream()
        .filter(loss -> loss.parameters().containsKey(parameter))
        .map(Loss::name)
        .collect(Collectors.joining(" or "));
  }

  /** Gives a command that has these flags one more for each parameter of a loss. */
  static void addLossParameters(CommandSpec command) {
    OptionSpec lossOption = command.findOption("--loss");
    if (lossOption != null && lossOwner(lossOption) instanceof ProblemFlags flags) {
      for (Loss loss : Loss.builtIn()) {
        for (String name : loss.parameters().keySet()) {
          if (command.findOption("--" + name) == null) {
            command.addOption(flags.parameterOption(loss, name));
          }
        }
      }
    }
  }

  private static Object lossOwner(OptionSpec option) {
    try {
      return option.scope().get();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private OptionSpec parameterOption(Loss owner, String name) {
    String usual = Figures.exact(owner.parameters().getOrDefault(name, Double.NaN));
    return OptionSpec.builder("--" + name)
        .paramLabel("X")
        .type(Double.class)
        .userObject(this)
        .hasInitialValue(false)
        .description(owner.describe(name) + " (default " + usual + ").")
        .setter(
            new ISetter() {
              @Override
              public <T> @Nullable T set(T value) {
                lossParameters.put(name, (Double) value);
                return null;
              }
            })
        .build();
  }
}
