package dev.sprox.spark;

import dev.sprox.Loss;
import dev.sprox.loss.GammaLoss;
import dev.sprox.loss.HuberLoss;
import dev.sprox.loss.LogisticLoss;
import dev.sprox.loss.LossSpec;
import dev.sprox.loss.NegativeBinomialLoss;
import dev.sprox.loss.PoissonLoss;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.loss.SquaredLoss;
import dev.sprox.loss.TweedieLoss;
import dev.sprox.parallel.Workspace;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** One of the engine's smooth losses of one margin, in a form that can travel to executors. */
record NamedLoss(String name, Map<String, Double> parameters) implements Serializable {
  static final List<LossSpec> REGRESSION =
      List.of(
          SquaredLoss.SPEC,
          HuberLoss.SPEC,
          PoissonLoss.SPEC,
          GammaLoss.SPEC,
          TweedieLoss.SPEC,
          NegativeBinomialLoss.SPEC);
  static final NamedLoss LOGISTIC = new NamedLoss(LogisticLoss.SPEC.name(), Map.of());

  NamedLoss {
    parameters = Map.copyOf(parameters);
  }

  static NamedLoss of(Loss loss) {
    return new NamedLoss(loss.name(), loss.parameters());
  }

  Loss toLoss() {
    Loss loss = Loss.named(name);
    for (Map.Entry<String, Double> parameter : parameters.entrySet()) {
      loss = loss.with(parameter.getKey(), parameter.getValue());
    }
    return loss;
  }

  LossSpec spec() {
    LossSpec spec =
        equals(LOGISTIC)
            ? LogisticLoss.SPEC
            : REGRESSION.stream().filter(each -> each.name().equals(name)).findAny().orElseThrow();
    for (Map.Entry<String, Double> parameter : parameters.entrySet()) {
      spec = spec.with(parameter.getKey(), parameter.getValue());
    }
    return spec;
  }

  ScalarLoss create() {
    try (Workspace none = new Workspace(0)) {
      return (ScalarLoss) spec().create(LossSpec.Sample.empty(0, none));
    }
  }
}
