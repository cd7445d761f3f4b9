package dev.sprox.scoring.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a table's columns become a model's. Each numeric input has one column, in order; the columns
 * of terms and the marks of missing numbers follow as training adds them. After training it does
 * not change, and threads may share it.
 */
public final class Encoding {
  /** The category of an empty cell, in a loose encoding. */
  public static final String MISSING = "(missing)";

  final Input[] inputs;
  final List<Term> terms = new ArrayList<>();

  /** The input of each of the first columns. */
  final int[] numeric;

  /** For each input, the column that is 1 where its number is missing, or -1. */
  final int[] gapColumns;

  private final boolean header;
  private final boolean loose;
  private final List<String> columnNames = new ArrayList<>();
  private long nameCharacters;
  private boolean firstVersion;
  private MissingValues missingValues = MissingValues.NONE;

  /**
   * Starts with the numeric inputs' columns.
   *
   * @param loose whether categories match in any letter case, and missing is a category
   */
  public Encoding(List<Input> inputs, boolean header, boolean loose) {
    this.inputs = inputs.toArray(new Input[0]);
    this.header = header;
    this.loose = loose;
    numeric = IntStream.range(0, inputs.size()).filter(i -> inputs.get(i).isNumeric()).toArray();
    gapColumns = new int[inputs.size()];
    Arrays.fill(gapColumns, -1);
    for (int input : numeric) {
      addColumn(inputs.get(input).name());
    }
  }

  public Term add(Term term) {
    terms.add(term);
    return term;
  }

  /** Gives the next column to a key that the term lacks. */
  public int addColumn(Term term, String key) {
    term.columns.add(new Key().append(key), columnNames.size());
    return addColumn(term.prefix + key);
  }

  public void addGapColumn(int input) {
    gapColumns[input] = addColumn(inputs[input].name() + " is missing");
  }

  private int addColumn(String name) {
    columnNames.add(name);
    nameCharacters += name.length();
    return columnNames.size() - 1;
  }

  public void setFill(int input, double fill) {
    inputs[input] = inputs[input].withFill(fill);
  }

  public void setUnit(int input, String unit) {
    inputs[input] =
        new Input(inputs[input].name(), inputs[input].role(), unit, inputs[input].fill());
  }

  public void setMissingValues(MissingValues values) {
    missingValues = values;
  }

  public MissingValues missingValues() {
    return missingValues;
  }

  void setFirstVersion() {
    firstVersion = true;
  }

  /**
   * Whether its cells are to be read as they were for version 1, since the weights were fitted to
   * that.
   */
  public boolean isFirstVersion() {
    return firstVersion;
  }

  public boolean marksGaps(int input) {
    return gapColumns[input] >= 0;
  }

  /** Whether a column of the model stands for this input's being missing. */
  public boolean knowsGaps(int input) {
    Key missing = new Key().set(MISSING);
    return marksGaps(input)
        || terms.stream()
            .anyMatch(
                term ->
                    term.onlyCategory() == input && term.columns.get(missing) != Vocabulary.ABSENT);
  }

  public int numericColumns() {
    return numeric.length;
  }

  public List<Input> inputs() {
    return Arrays.asList(inputs);
  }

  /** The first input with this role, or -1. */
  public int find(Input.Role role) {
    for (int input = 0; input < inputs.length; input++) {
      if (inputs[input].role() == role) {
        return input;
      }
    }
    return -1;
  }

  public List<Term> terms() {
    return terms;
  }

  public boolean hasHeader() {
    return header;
  }

  public boolean isLoose() {
    return loose;
  }

  public List<String> columnNames() {
    return columnNames;
  }

  /** The length of all column names together. */
  public long nameCharacters() {
    return nameCharacters;
  }

  /** Whether the model's columns are the table's numbers and nothing else. */
  public boolean isPlain() {
    return terms.isEmpty() && columnNames.size() == numeric.length;
  }

  /** For each column, its term's number, or -1 for a number or the mark of a gap. */
  public int[] termOfColumn() {
    int[] owners = new int[columnNames.size()];
    Arrays.fill(owners, -1);
    for (int term = 0; term < terms.size(); term++) {
      Vocabulary columns = terms.get(term).columns;
      for (int entry = 0; entry < columns.size(); entry++) {
        if (columns.value(entry) != Term.BASELINE) {
          owners[columns.value(entry)] = term;
        }
      }
    }
    return owners;
  }
}
