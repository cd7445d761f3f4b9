package dev.sprox.spark;

import dev.sprox.loss.LossSpec;
import java.util.stream.Stream;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;

/** The regressor's loss. A loss ignores the params of the others, so one grid can try several. */
public sealed interface SproxLossParams extends Params
    permits SproxRegressor, SproxRegressionModel {

  /**
   * One of squared (the default, or squaredError), huber, poisson, gamma, tweedie and
   * negative-binomial.
   */
  default Param<String> loss() {
    String[] names =
        Stream.concat(
                NamedLoss.REGRESSION.stream().map(LossSpec::name),
                Stream.of(Training.SQUARED_ERROR))
            .toArray(String[]::new);
    return new Param<>(
        this, "loss", "one of " + String.join(", ", names), ParamValidators.inArray(names));
  }

  /** The value of {@link #loss}. */
  default String getLoss() {
    return getOrDefault(loss());
  }

  /** The Tweedie power, between 1 and 2. It is 1.5 by default. */
  default DoubleParam tweediePower() {
    return Training.param(this, "tweedie-power");
  }

  /** The value of {@link #tweediePower}. */
  default double getTweediePower() {
    return (Double) getOrDefault(tweediePower());
  }

  /** The negative binomial's θ, in variance = mean + θ·mean². It is 1 by default. */
  default DoubleParam dispersion() {
    return Training.param(this, "dispersion");
  }

  /** The value of {@link #dispersion}. */
  default double getDispersion() {
    return (Double) getOrDefault(dispersion());
  }

  /**
   * The error up to which the squared loss costs nothing; 0 by default. As in Spark, it is also the
   * Huber loss's threshold, unless {@link #huberDelta} is set.
   */
  default DoubleParam epsilon() {
    return Training.param(this, "epsilon");
  }

  /** The value of {@link #epsilon}. */
  default double getEpsilon() {
    return (Double) getOrDefault(epsilon());
  }

  /** The error at which the Huber loss turns linear. It is 1 by default. */
  default DoubleParam huberDelta() {
    return Training.param(this, "huber-delta");
  }

  /** The value of {@link #huberDelta}. */
  default double getHuberDelta() {
    return (Double) getOrDefault(huberDelta());
  }
}
