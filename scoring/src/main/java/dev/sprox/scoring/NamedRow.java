package dev.sprox.scoring;

import dev.sprox.scoring.table.Dates;
import dev.sprox.scoring.table.Encoder;
import dev.sprox.scoring.table.Encoding;
import dev.sprox.scoring.table.Input;
import dev.sprox.scoring.table.Key;
import dev.sprox.scoring.table.MissingValues;
import dev.sprox.scoring.table.StoredEncoding;
import dev.sprox.scoring.table.Vocabulary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row of the table that a model was trained on, given by column name, and encoded exactly as
 * {@code sprox predict} encodes it. A row is for one thread, and allocates nothing once it has
 * grown, except to compose an accent that is written as a character of its own.
 *
 * <pre>{@code
 * NamedRow row = NamedRow.of(model);
 * row.clear().set("age", 31).set("plan", "basic").set("remark", "called twice about the bill");
 * double chance = model.probability(row.columns(), row.values(), row.count());
 * }</pre>
 *
 * <p>Names match in any letter case. A value that is not set is missing.
 */
public final class NamedRow {
  /** Whole numbers below this are exact as doubles. */
  private static final double EXACT = 0x1p53;

  private final Encoding encoding;
  private final Input[] inputs;
  private final Vocabulary inputOfName;
  private final Encoder encoder;
  private final Key scratch = new Key();
  private final Dates dates;
  private int count = -1;

  private NamedRow(Encoding encoding, Vocabulary inputOfName) {
    this.encoding = encoding;
    this.inputOfName = inputOfName;
    inputs = encoding.inputs().toArray(new Input[0]);
    encoder = new Encoder(encoding, false);
    dates = new Dates(encoding.isFirstVersion());
  }

  /**
   * An empty row for this model. It unpacks the model's vocabularies, so make further rows with
   * {@link #newRow}.
   *
   * @throws IllegalArgumentException if the model's columns have no names
   */
  public static NamedRow of(Predictor model) {
    Encoding encoding =
        StoredEncoding.read(model.metadata(), model.columnNames())
            .orElseThrow(() -> new IllegalArgumentException("the model's columns have no names"));
    Vocabulary inputOfName = new Vocabulary();
    for (boolean used : new boolean[] {true, false}) {
      for (int input = 0; input < encoding.inputs().size(); input++) {
        Key name = new Key().set(encoding.inputs().get(input).name()).toLowerCase();
        if (isUsed(encoding.inputs().get(input)) == used
            && inputOfName.get(name) == Vocabulary.ABSENT) {
          inputOfName.add(name, input);
        }
      }
    }
    return new NamedRow(encoding, inputOfName);
  }

  private static boolean isUsed(Input input) {
    return input.isFeature() || input.isOffset();
  }

  /** An empty row that shares this one's vocabularies. Any thread may call this. */
  public NamedRow newRow() {
    return new NamedRow(encoding, inputOfName);
  }

  /** The names of the columns that the model uses. Without a header they are "1", "2" and so on. */
  public List<String> names() {
    return encoding.inputs().stream().filter(NamedRow::isUsed).map(Input::name).toList();
  }

  /** Makes every value missing. */
  public NamedRow clear() {
    encoder.clear();
    count = -1;
    return this;
  }

  /**
   * Sets a number, a whole-number code of a category, or a date as days since 1970. NaN is missing.
   * A column of the training table that the model does not use is passed over.
   *
   * @throws IllegalArgumentException if the table had no such column, or the value does not fit it
   */
  public NamedRow set(CharSequence name, double value) {
    return set(find(name), value);
  }

  private NamedRow set(int input, double given) {
    Input.Role role = inputs[input].role();
    boolean gap =
        role == Input.Role.DATE ? dates.isStandIn(given) : encoding.missingValues().has(given);
    double value = gap ? Double.NaN : given;
    if (!isUsed(inputs[input])) {
      return this;
    } else if (Double.isInfinite(value) || (role == Input.Role.EXPOSURE && value < 0)) {
      throw misfit(input, Double.toString(value));
    } else if (role != Input.Role.TEXT) {
      encoder.setNumber(input, value);
    } else if (Double.isNaN(value)) {
      encoder.text(input).clear();
    } else if (value == Math.rint(value) && Math.abs(value) < EXACT) {
      encoder.text(input).clear().append((long) value);
    } else {
      throw misfit(input, value + "; give it as text");
    }
    return this;
  }

  /**
   * Sets a category, a text, a date such as 2024-01-31T17:05, or a number with a decimal point.
   * Null and empty text are missing. A number of more than 15 digits or with an exponent allocates.
   *
   * @throws IllegalArgumentException if the table had no such column, or the value does not fit it
   */
  public NamedRow set(CharSequence name, @Nullable CharSequence value) {
    int input = find(name);
    if (value == null || !isUsed(inputs[input]) || isNamedMissing(value)) {
      return set(input, Double.NaN);
    } else if (inputs[input].role() == Input.Role.TEXT) {
      encoder.text(input).set(value);
      return this;
    } else if (scratch.set(value).isGap()) {
      return set(input, Double.NaN);
    }
    double number =
        inputs[input].role() == Input.Role.DATE
            ? dates.parse(scratch, inputs[input].unit().equals(Input.DAY_FIRST))
            : scratch.toNumber();
    if (Double.isNaN(number)) {
      throw misfit(input, "'" + value + "'");
    }
    return set(input, number);
  }

  private boolean isNamedMissing(CharSequence value) {
    MissingValues missing = encoding.missingValues();
    return !missing.spellings().isEmpty()
        && (missing.has(scratch.set(value)) || missing.has(scratch.toNumber()));
  }

  private int find(CharSequence name) {
    int input = inputOfName.get(scratch.set(name).toLowerCase());
    if (input == Vocabulary.ABSENT) {
      throw new IllegalArgumentException("the training table had no column '" + name + "'");
    }
    count = -1;
    return input;
  }

  private IllegalArgumentException misfit(int input, String value) {
    return new IllegalArgumentException("column '" + inputs[input].name() + "' cannot be " + value);
  }

  /** The model's columns of this row, in the first {@link #count} places. The array is reused. */
  public int[] columns() {
    count();
    return encoder.columns();
  }

  /** Their values, in the first {@link #count} places. The array is reused. */
  public double[] values() {
    count();
    return encoder.values();
  }

  /** The number of entries in the encoded row. */
  public int count() {
    count = count < 0 ? encoder.encode() : count;
    return count;
  }

  /** The offset to score with: the offset column, plus the logarithm of the exposure column. */
  public double offset() {
    return encoder.offset();
  }
}
