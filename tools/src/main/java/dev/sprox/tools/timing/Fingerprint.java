package dev.sprox.tools.timing;

import dev.sprox.Dataset;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Names a dataset by its labels and entries, whatever file or layout they came in. */
public final class Fingerprint {
  private Fingerprint() {}

  /** The first 64 bits of a SHA-256, in hexadecimal. */
  public static String of(Dataset data) {
    MessageDigest digest = sha256();
    int[] columns = {};
    double[] values = {};
    ByteBuffer bytes = ByteBuffer.allocate(0);
    for (int row = 0; row < data.rows(); row++) {
      double[] labels = data.labels(row);
      int length = data.rowLength(row);
      if (length + labels.length >= columns.length) {
        columns = new int[length + labels.length + 64];
        values = new double[columns.length];
        bytes = ByteBuffer.allocate(12 * columns.length);
      }
      data.copyRow(row, columns, values);
      bytes.clear().putInt(labels.length).putInt(length);
      for (double label : labels) {
        bytes.putDouble(label);
      }
      for (int k = 0; k < length; k++) {
        bytes.putInt(columns[k]).putDouble(values[k]);
      }
      digest.update(bytes.flip());
    }
    return HexFormat.of().formatHex(digest.digest(), 0, 8);
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
