package dev.sprox;

import java.util.Optional;

/** A dataset, with what else is known of its rows. An encoded table is one. */
public interface LabelledRows {
  /** The rows and their labels. */
  Dataset data();

  /** As for {@link Problem#rowWeights}, if the rows have weights. */
  default Optional<double[]> rowWeights() {
    return Optional.empty();
  }

  /** As for {@link Problem#offsets}, if the rows have offsets or exposures. */
  default Optional<double[]> offsets() {
    return Optional.empty();
  }

  /** As for {@link Problem#events}, if the labels are times. */
  default Optional<boolean[]> events() {
    return Optional.empty();
  }
}
