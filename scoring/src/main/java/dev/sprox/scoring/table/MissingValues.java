package dev.sprox.scoring.table;

import java.util.List;

/** The words and numbers that one table uses for a gap, beside those that {@link Key} knows. */
public final class MissingValues {
  public static final MissingValues NONE = new MissingValues(List.of());

  private final List<String> spellings;
  private final Vocabulary words = new Vocabulary();
  private final double[] numbers;

  public MissingValues(List<String> spellings) {
    this.spellings =
        spellings.stream()
            .map(word -> new Key().set(word).toString())
            .filter(word -> !word.isEmpty())
            .distinct()
            .toList();
    this.spellings.forEach(word -> words.add(new Key().set(word), 1));
    numbers = spellings.stream().mapToDouble(word -> new Key().set(word).toNumber()).toArray();
  }

  public List<String> spellings() {
    return spellings;
  }

  public boolean has(Key cell) {
    return numbers.length > 0 && words.get(cell) != Vocabulary.ABSENT;
  }

  public boolean has(double cell) {
    for (double number : numbers) {
      if (number == cell) {
        return true;
      }
    }
    return false;
  }
}
