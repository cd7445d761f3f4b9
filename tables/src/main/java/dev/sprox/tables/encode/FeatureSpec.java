package dev.sprox.tables.encode;

import dev.sprox.scoring.table.Input.Role;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.Source;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a table's columns become. Only {@link #with} changes the fields, on a copy. */
public final class FeatureSpec implements Cloneable {
  public Purpose purpose = Purpose.FIT;
  public @Nullable String label;
  public @Nullable OtherLabels otherLabels;
  public List<String> categories = List.of();
  public List<String> ignored = List.of();
  public List<String> numbers = List.of();
  public List<String> words = List.of();
  public List<String> dates = List.of();
  public List<String> hashed = List.of();
  public List<List<String>> crosses = List.of();
  public int hashBits = 18;

  /** The columns that are named for something other than features. */
  public Map<Role, String> roles = Map.of();

  /** The column that orders the rows for folds in time. It may be a feature too. */
  public @Nullable String foldTimes;

  /** For a fit with no penalty, whose weights must be determined by the rows alone. */
  public boolean referenceLevels;

  /** Without one, the first category keeps all its levels. */
  public boolean intercept = true;

  /**
   * Whether categories get columns as they appear, for lists that go by position, and not in
   * alphabetical order.
   */
  public boolean orderOfAppearance;

  /** Labels that come from outside the table. */
  public interface OtherLabels {
    RowSink attach(Source table, LabelNames names, RowSink rows);
  }

  public FeatureSpec with(Consumer<FeatureSpec> change) {
    try {
      FeatureSpec copy = (FeatureSpec) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }

  public boolean namesColumns() {
    return needsSurvey() || !numbers.isEmpty() || !hashed.isEmpty() || !roles.isEmpty();
  }

  /** Whether the first rows are too few to plan from. */
  boolean needsSurvey() {
    return !words.isEmpty() || !dates.isEmpty() || !crosses.isEmpty();
  }

  public int buckets() {
    if (hashBits < 1 || hashBits > Limits.HASH_BITS) {
      throw new IllegalArgumentException(
          "Features.hashBits must be from 1 to " + Limits.HASH_BITS + ", not " + hashBits);
    }
    return 1 << hashBits;
  }
}
