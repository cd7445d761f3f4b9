package dev.sprox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;

/** Small datasets for tests, and a way to compare them. */
final class Rows {
  private Rows() {}

  static Dataset parse(String text) {
    return parse(text.getBytes(UTF_8));
  }

  static Dataset parse(byte[] bytes) {
    return Dataset.read(new ByteArrayInputStream(bytes), "text", Options.defaults());
  }

  static Dataset parseMultiLabel(String text) {
    return Dataset.readMultiLabel(
        new ByteArrayInputStream(text.getBytes(UTF_8)),
        "text",
        Options.defaults(),
        OptionalInt.empty());
  }

  /** Each row as "label column:value ...", with columns from 0. */
  static List<String> lines(Dataset data) {
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < data.rows(); row++) {
      int[] columns = new int[data.rowLength(row)];
      double[] values = new double[columns.length];
      StringBuilder line = new StringBuilder().append(data.label(row));
      for (int at = 0, count = data.copyRow(row, columns, values); at < count; at++) {
        line.append(' ').append(columns[at]).append(':').append(values[at]);
      }
      lines.add(line.toString());
    }
    return lines;
  }

  static List<String> linesAndClose(Dataset data) {
    try (data) {
      return lines(data);
    }
  }

  /** LIBSVM text of a noisy classification, with ten entries a row in 200 columns. */
  static String text(int rows) {
    SplittableRandom random = new SplittableRandom(rows);
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < rows; row++) {
      StringBuilder entries = new StringBuilder();
      double margin = random.nextGaussian();
      for (int field = 0; field < 10; field++) {
        int column = 20 * field + random.nextInt(20);
        double value = random.nextInt(1, 1000) / 1000.0;
        margin += value * (column % 3 - 1);
        entries.append(' ').append(column + 1).append(':').append(value);
      }
      text.append(margin > 0 ? "+1" : "-1").append(entries).append('\n');
    }
    return text.toString();
  }

  /** The same text over and over, without end. */
  static InputStream endless(String text) {
    byte[] bytes = text.repeat(1 + 4096 / text.length()).getBytes(UTF_8);
    return new InputStream() {
      private int position;

      @Override
      public int read() {
        byte[] one = new byte[1];
        read(one, 0, 1);
        return one[0] & 0xFF;
      }

      @Override
      public int read(byte[] into, int offset, int length) {
        int count = Math.min(length, bytes.length - position);
        System.arraycopy(bytes, position, into, offset, count);
        position = (position + count) % bytes.length;
        return count;
      }
    };
  }
}
