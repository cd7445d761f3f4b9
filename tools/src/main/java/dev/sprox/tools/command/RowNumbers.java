package dev.sprox.tools.command;

import dev.sprox.SproxException;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.SideFile;
import org.jspecify.annotations.Nullable;

/** A side file's number for each row, taken as the rows come. */
final class RowNumbers {
  private final String path;
  private final double[] numbers;
  private int taken;

  RowNumbers(String path, double[] numbers) {
    this.path = path;
    this.numbers = numbers;
  }

  static @Nullable RowNumbers read(@Nullable String path, Inputs inputs, SideFile.Range range) {
    return path == null ? null : new RowNumbers(path, SideFile.read(path, inputs).numbers(range));
  }

  double next() {
    if (taken == numbers.length) {
      throw new SproxException(
          path + " has " + numbers.length + " numbers, but the data has more rows");
    }
    return numbers[taken++];
  }

  void requireAllUsed() {
    if (taken != numbers.length) {
      throw new SproxException(
          path + " has " + numbers.length + " numbers, but the data has " + taken + " rows");
    }
  }
}
