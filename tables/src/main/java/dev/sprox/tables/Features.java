package dev.sprox.tables;

import dev.sprox.scoring.table.Input.Role;
import dev.sprox.tables.encode.FeatureSpec;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * What a table's columns become. Those that are not named here are judged by their cells. A column
 * goes by its name in any letter case, or by its number from 1. Immutable: each method returns a
 * changed copy, and those that take several columns add to any given before.
 *
 * {@snippet :
 * Features features = Features.label("churned").words("remark").ignore("id").cross("plan", "age");
 * }
 */
public final class Features {
  final FeatureSpec spec;

  private Features(FeatureSpec spec) {
    this.spec = spec;
  }

  /** With this column as the label. */
  public static Features label(String column) {
    return new Features(new FeatureSpec()).with(f -> f.label = Objects.requireNonNull(column));
  }

  /** One weight each, whatever the numbers look like. */
  public Features numbers(String... columns) {
    return with(f -> f.numbers = join(f.numbers, List.of(columns)));
  }

  /** A weight for each value, even if the values are numbers. */
  public Features categories(String... columns) {
    return with(f -> f.categories = join(f.categories, List.of(columns)));
  }

  /** Sentences: a weight for each word and each pair of words. */
  public Features words(String... columns) {
    return with(f -> f.words = join(f.words, List.of(columns)));
  }

  /** A trend, and a weight for each month, weekday and hour. */
  public Features dates(String... columns) {
    return with(f -> f.dates = join(f.dates, List.of(columns)));
  }

  /** Values, or {@link #words}, that are hashed into buckets. */
  public Features hashed(String... columns) {
    return with(f -> f.hashed = join(f.hashed, List.of(columns)));
  }

  /** A hashed column has 2 to this power of buckets: from 1 to 24, and 18 by default. */
  public Features hashBits(int bits) {
    Features changed = with(f -> f.hashBits = bits);
    changed.spec.buckets();
    return changed;
  }

  /**
   * Adds the interaction of two or more columns. Categories pick the weight, and numbers multiply
   * it.
   */
  public Features cross(String... columns) {
    return with(f -> f.crosses = join(f.crosses, List.of(List.of(columns))));
  }

  /** Leaves these out. */
  public Features ignore(String... columns) {
    return with(f -> f.ignored = join(f.ignored, List.of(columns)));
  }

  /** Each row's weight. */
  public Features weight(String column) {
    return role(Role.WEIGHT, column);
  }

  /** A number that is added to each row's margin. */
  public Features offset(String column) {
    return role(Role.OFFSET, column);
  }

  /** Each row's exposure, whose logarithm is an offset. */
  public Features exposure(String column) {
    return role(Role.EXPOSURE, column);
  }

  /** For labels that are times: 1 for an event and 0 if censored, or 2 and 1. */
  public Features event(String column) {
    return role(Role.EVENT, column);
  }

  /** Rows with the same value are held out together. */
  public Features fold(String column) {
    return role(Role.FOLD, column);
  }

  /**
   * Numbers or dates that order the rows, so that each fold is scored by a fit on earlier ones. The
   * column may be a feature too.
   */
  public Features foldTimes(String column) {
    return with(f -> f.foldTimes = Objects.requireNonNull(column));
  }

  /**
   * For a fit with no penalty: each category's first value gets no weight, and whole numbers get
   * only a slope.
   */
  public Features referenceLevels(boolean used) {
    return with(f -> f.referenceLevels = used);
  }

  private Features role(Role role, String column) {
    Map<Role, String> roles = new EnumMap<>(Role.class);
    roles.putAll(spec.roles);
    roles.put(role, Objects.requireNonNull(column));
    return with(f -> f.roles = roles);
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private Features with(Consumer<FeatureSpec> change) {
    return new Features(spec.with(change));
  }
}
