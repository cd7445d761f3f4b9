package dev.sprox.scoring.internal;

import dev.sprox.scoring.Link;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** What a model keeps of its loss. Only the link bears on scoring. */
public record StoredLoss(String name, Link link, Map<String, Double> parameters) {
  public StoredLoss {
    parameters = Collections.unmodifiableMap(new TreeMap<>(parameters));
  }

  /**
   * A loss of which only the name is known, in any case of letters, as in a version 1 file.
   *
   * @throws IllegalArgumentException if the name does not tell the link
   */
  public static StoredLoss named(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replace('_', '-');
    Link link =
        switch (plain) {
          case "logistic" -> Link.LOGIT;
          case "multinomial" -> Link.SOFTMAX;
          case "poisson", "gamma", "tweedie", "negative-binomial", "cox" -> Link.LOG;
          case "hinge", "squared-hinge", "squared", "absolute", "huber", "quantile", "custom" ->
              Link.IDENTITY;
          default ->
              throw new IllegalArgumentException(
                  "this sprox does not know the loss '"
                      + name
                      + "', and so not what its margins mean; a model of the loss 'custom'"
                      + " predicts its margin");
        };
    return new StoredLoss(plain, link, Map.of());
  }
}
