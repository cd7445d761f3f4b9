package dev.sprox.scoring.table;

import java.util.List;

/**
 * A family of model columns, one for each key that some inputs give: the values of a category, the
 * words of a text, or the combinations of a cross. A column's name is the prefix and then its key.
 */
public final class Term {
  /** The column of a key that is known and has no weight, as one of two values has none. */
  static final int BASELINE = -1;

  final Kind kind;
  final String prefix;
  final int[] categories;
  final int[] factors;
  final int buckets;
  final Vocabulary columns = new Vocabulary();
  boolean awaitsBaseline;

  /** Where the keys come from. The names are stored in model files. */
  public enum Kind {
    VALUES,
    WORDS,
    MONTH,
    WEEKDAY,
    HOUR
  }

  /**
   * Makes a term without columns.
   *
   * @param categories the inputs that make up the key
   * @param factors the numeric inputs whose product is the entry's value; 1 if there are none
   * @param buckets if positive, each key is replaced by its hash modulo this
   */
  public Term(Kind kind, String prefix, int[] categories, int[] factors, int buckets) {
    this.kind = kind;
    this.prefix = prefix;
    this.categories = categories;
    this.factors = factors;
    this.buckets = buckets;
  }

  public Kind kind() {
    return kind;
  }

  /** The prefix without its last mark. */
  public String name() {
    return categories.length == 0 ? prefix : prefix.substring(0, prefix.length() - 1);
  }

  /** Whether its keys come of a number, which has a weight of its own too. */
  public boolean refinesNumber(List<Input> inputs) {
    return categories.length == 1 && factors.length == 0 && inputs.get(categories[0]).isNumeric();
  }

  public boolean isHashed() {
    return buckets > 0;
  }

  /** The number of its keys. */
  public int size() {
    return columns.size();
  }

  /** Makes the first key that training meets the baseline. */
  public void awaitBaseline() {
    awaitsBaseline = true;
  }

  public boolean awaitsBaseline() {
    return awaitsBaseline;
  }

  public void addBaseline(String key) {
    columns.add(new Key().append(key), BASELINE);
  }

  /** Whether it is the plain one-hot encoding of one input, and of which; else -1. */
  public int onlyCategory() {
    return kind == Kind.VALUES && categories.length == 1 && factors.length == 0
        ? categories[0]
        : -1;
  }
}
