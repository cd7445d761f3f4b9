package dev.sprox.tools.input;

import dev.sprox.tables.source.Lines;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Numbers;
import dev.sprox.tables.text.Words;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads Matrix Market text: coordinate or array, general or symmetric, matrix or vector. */
final class MatrixMarket {
  private final Lines lines;
  private final boolean vector;
  private final boolean dense;
  private final boolean pattern;

  /** What an entry is multiplied by to give its mirror image: 1, -1, or 0 for none. */
  private final int mirror;

  private MatrixMarket(Lines lines) {
    this.lines = lines;
    List<String> banner = Lines.words(Words.key(Objects.toString(lines.next(), "")));
    if (banner.size() < 4) {
      throw lines.error(
          "the Matrix Market banner must name the object, format, field and symmetry");
    }
    vector = oneOf(banner.get(1), "matrix", "vector").equals("vector");
    dense = oneOf(banner.get(2), "coordinate", "array").equals("array");
    if (banner.get(3).equals("complex")) {
      throw lines.error("complex values are not supported");
    }
    pattern =
        oneOf(banner.get(3), "real", "double", "integer", "unsigned-integer", "pattern")
            .equals("pattern");
    String symmetry =
        oneOf(
            banner.size() > 4 ? banner.get(4) : "general",
            "general",
            "symmetric",
            "skew-symmetric",
            "hermitian");
    mirror = symmetry.equals("general") ? 0 : symmetry.equals("skew-symmetric") ? -1 : 1;
    if (dense && pattern) {
      throw lines.error("an array cannot be a pattern");
    }
  }

  static SparseMatrix read(Source source) {
    return new MatrixMarket(new Lines(source, source.text())).readBody(source);
  }

  private SparseMatrix readBody(Source source) {
    int axes = vector ? 1 : 2;
    List<String> size = next(dense ? axes : axes + 1, "the line of sizes");
    SparseMatrix matrix =
        new SparseMatrix(source, whole(size.getFirst()), vector ? 1 : whole(size.get(1)));
    if (mirror != 0 && matrix.rows() != matrix.columns()) {
      throw lines.error("a symmetric matrix must be square");
    }
    if (dense) {
      readArray(matrix);
    } else {
      readCoordinates(matrix, axes, whole(size.getLast()));
    }
    if (nextLine() != null) {
      throw lines.error("there are more entries than the line of sizes declares");
    }
    return matrix;
  }

  private void readArray(SparseMatrix matrix) {
    for (int column = 0; column < matrix.columns(); column++) {
      int firstRow = mirror == 0 ? 0 : mirror > 0 ? column : column + 1;
      for (int row = firstRow; row < matrix.rows(); row++) {
        add(matrix, row, column, value(next(1, "an entry").getFirst()));
      }
    }
  }

  private void readCoordinates(SparseMatrix matrix, int axes, long entries) {
    for (long entry = 0; entry < entries; entry++) {
      List<String> words = next(pattern ? axes : axes + 1, "an entry");
      long row = whole(words.getFirst());
      long column = vector ? 1 : whole(words.get(1));
      if (row < 1 || row > matrix.rows() || column < 1 || column > matrix.columns()) {
        throw lines.error(
            "entry ("
                + row
                + ", "
                + column
                + ") lies outside the "
                + matrix.rows()
                + " by "
                + matrix.columns()
                + " matrix, which counts from 1");
      }
      add(matrix, row - 1, column - 1, pattern ? 1 : value(words.getLast()));
    }
  }

  private void add(SparseMatrix matrix, long row, long column, double value) {
    matrix.add(row, column, value);
    if (mirror != 0 && row != column) {
      matrix.add(column, row, mirror * value);
    }
  }

  private @Nullable String nextLine() {
    String line = lines.next();
    while (line != null && line.startsWith("%")) {
      line = lines.next();
    }
    return line;
  }

  private List<String> next(int count, String what) {
    String line = nextLine();
    if (line == null) {
      throw lines.error("the file is cut off: " + what + " should follow");
    }
    List<String> words = Lines.words(line);
    if (words.size() != count) {
      throw lines.error(what + " should have " + count + " numbers, but is " + Words.quote(line));
    }
    return words;
  }

  private String oneOf(String word, String... choices) {
    if (!List.of(choices).contains(word)) {
      throw lines.error(
          "the banner has "
              + Words.quote(word)
              + " in place of one of "
              + String.join(", ", choices));
    }
    return word;
  }

  private long whole(String word) {
    double value = Numbers.POINT.parse(word);
    if (!(value >= 0) || value != Math.rint(value)) {
      throw lines.error(Words.quote(word) + " is not a whole number of 0 or more");
    }
    return (long) value;
  }

  private double value(String word) {
    double value =
        Numbers.POINT.parse(word.replace('D', 'E').replace('d', 'e')); // Fortran's exponent
    if (!Double.isFinite(value)) {
      throw lines.error(
          Words.quote(word)
              + (word.contains(",")
                  ? " has a decimal comma; Matrix Market needs a point"
                  : " is not a finite number"));
    }
    return value;
  }
}
