package dev.sprox.scoring.table;

import dev.sprox.scoring.internal.Murmur3;
import java.util.Arrays;

/**
 * Turns one row's values into a sparse row. Training, the command line and services all use this
 * class, so they agree to the last bit. It is for one thread, and allocates only to grow.
 */
public final class Encoder {
  private static final String BETWEEN_CATEGORIES = " & ";

  private final Encoding encoding;
  private final Term[] terms;
  private final boolean learns;
  private final double[] numbers;
  private final Key[] texts;
  private final long[] unknown;
  private final int offsetInput;
  private final int exposureInput;
  private final Key key = new Key();
  private final Key bucket = new Key();
  private final Murmur3 hash = new Murmur3();
  private final WordCursor words = new WordCursor();
  private int[] columns;
  private double[] values;
  private int count;

  /** A bit for each column, set while a text's words are gathered, so that each counts once. */
  private long[] seen;

  /** One that {@code learns} adds a column for each new category, bucket or gap. */
  public Encoder(Encoding encoding, boolean learns) {
    this.encoding = encoding;
    this.learns = learns;
    terms = encoding.terms.toArray(new Term[0]);
    numbers = new double[encoding.inputs.length];
    texts = new Key[numbers.length];
    Key unused = new Key();
    Arrays.setAll(
        texts, input -> encoding.inputs[input].role() == Input.Role.TEXT ? new Key() : unused);
    unknown = new long[terms.length];
    offsetInput = encoding.find(Input.Role.OFFSET);
    exposureInput = encoding.find(Input.Role.EXPOSURE);
    columns = new int[2 * encoding.numeric.length + terms.length + 1];
    values = new double[columns.length];
    seen = new long[encoding.columnNames().size() / Long.SIZE + 1];
    clear();
  }

  /** Makes every value missing. */
  public void clear() {
    Arrays.fill(numbers, Double.NaN);
    for (Key text : texts) {
      text.clear();
    }
  }

  /** NaN is a missing number. */
  public void setNumber(int input, double value) {
    numbers[input] = value;
  }

  /** The value of a text input, for the caller to set anew before each {@link #encode}. */
  public Key text(int input) {
    return texts[input];
  }

  /** What the row's offset and exposure add to its margin. A missing one adds nothing. */
  public double offset() {
    double offset = offsetInput < 0 ? Double.NaN : numbers[offsetInput];
    double exposure = exposureInput < 0 ? Double.NaN : numbers[exposureInput];
    return (Double.isNaN(offset) ? 0 : offset) + (Double.isNaN(exposure) ? 0 : Math.log(exposure));
  }

  /** Fills {@link #columns} and {@link #values}, and returns the number of entries. */
  public int encode() {
    boolean gaps = encodeNumbers();
    int first = count;
    if (gaps) {
      markGaps(first);
    }
    for (int term = 0; term < terms.length; term++) {
      if (terms[term].kind == Term.Kind.WORDS) {
        encodeWords(terms[term]);
      } else {
        encodeValue(term, first);
      }
    }
    return count;
  }

  /** Returns whether any number is missing. */
  private boolean encodeNumbers() {
    int[] numeric = encoding.numeric;
    boolean gaps = false;
    int entries = 0;
    for (int column = 0; column < numeric.length; column++) {
      double value = numbers[numeric[column]];
      if (Double.isNaN(value)) {
        value = filled(numeric[column]);
        gaps = true;
      }
      columns[entries] = column;
      values[entries] = value;
      entries += value == 0 ? 0 : 1;
    }
    count = entries;
    return gaps;
  }

  private double filled(int input) {
    double value = Double.isNaN(numbers[input]) ? encoding.inputs[input].fill() : numbers[input];
    if (Double.isNaN(value)) {
      throw new IllegalArgumentException(
          "'"
              + encoding.inputs[input].name()
              + "' is missing, and the model has no value for that");
    }
    return value;
  }

  private void markGaps(int first) {
    for (int input : encoding.numeric) {
      if (Double.isNaN(numbers[input])) {
        if (learns && !encoding.marksGaps(input)) {
          encoding.addGapColumn(input);
        }
        insert(encoding.gapColumns[input], 1, first);
      }
    }
  }

  private void encodeValue(int number, int first) {
    Term term = terms[number];
    Key found = keyOf(term);
    boolean missing = found.length == 0 && term.categories.length > 0;
    if (missing && (!encoding.isLoose() || encoding.inputs[term.categories[0]].isNumeric())) {
      return;
    }
    int column = column(term, missing ? key.clear().append(Encoding.MISSING) : found, learns);
    unknown[number] += column == Vocabulary.ABSENT && !missing ? 1 : 0;
    double value = 1;
    for (int factor : term.factors) {
      value *= filled(factor);
    }
    insert(column, value, first);
  }

  /** Empty if a part of it is missing. */
  private Key keyOf(Term term) {
    if (term.categories.length == 1) {
      return category(term.kind, term.categories[0]);
    }
    key.clear();
    for (int input : term.categories) {
      Key part = category(term.kind, input);
      if (part.length == 0) {
        return part;
      }
      key.append(key.length == 0 ? "" : BETWEEN_CATEGORIES).append(part.chars, 0, part.length);
    }
    return key;
  }

  private Key category(Term.Kind kind, int input) {
    if (!encoding.inputs[input].isNumeric()) {
      return encoding.isFirstVersion()
          ? texts[input].toFirstCategory(encoding.isLoose())
          : texts[input].toCategory(encoding.isLoose());
    }
    double value = numbers[input];
    double code =
        switch (kind) {
          case MONTH -> Dates.month(value);
          case WEEKDAY -> Dates.weekday(value);
          case HOUR -> Dates.hour(value);
          case VALUES, WORDS -> value;
        };
    return Double.isNaN(value) || code != Math.rint(code)
        ? bucket.clear()
        : bucket.clear().append((long) code);
  }

  /** Words get a column only in a vocabulary, or in a bucket. */
  private void encodeWords(Term term) {
    int first = count;
    words.reset(texts[term.categories[0]].toLowerCase());
    while (words.next()) {
      int column = column(term, words.word(), learns && term.isHashed());
      if (column >= 0 && column / Long.SIZE >= seen.length) {
        seen = Arrays.copyOf(seen, 2 * (column / Long.SIZE));
      }
      if (column >= 0 && (seen[column / Long.SIZE] & 1L << column) == 0) {
        seen[column / Long.SIZE] |= 1L << column;
        insert(column, 1, count);
      }
    }
    for (int at = first; at < count; at++) {
      seen[columns[at] / Long.SIZE] = 0;
    }
  }

  /** Negative if the key has no weight. */
  private int column(Term term, Key plain, boolean adds) {
    Key stored = plain;
    if (term.isHashed()) {
      long hashed = Math.abs((long) hash.add(plain).finish());
      stored = bucket.clear().append(hashed % term.buckets);
    }
    if (adds && term.awaitsBaseline && term.size() == 0) {
      term.addBaseline(stored.toString());
    }
    int column = term.columns.get(stored);
    return column == Vocabulary.ABSENT && adds
        ? encoding.addColumn(term, stored.toString())
        : column;
  }

  /** Keeps the entries from {@code first} in order of column, which spares a dataset its sort. */
  private void insert(int column, double value, int first) {
    if (column < 0 || value == 0) {
      return;
    } else if (count == columns.length) {
      columns = Arrays.copyOf(columns, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    int at = count++;
    for (; at > first && columns[at - 1] > column; at--) {
      columns[at] = columns[at - 1];
      values[at] = values[at - 1];
    }
    columns[at] = column;
    values[at] = value;
  }

  public int[] columns() {
    return columns;
  }

  public double[] values() {
    return values;
  }

  /** How many rows had a key that this term does not know. */
  public long unknown(int term) {
    return unknown[term];
  }
}
