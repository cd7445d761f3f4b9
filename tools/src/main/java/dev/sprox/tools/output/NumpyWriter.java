package dev.sprox.tools.output;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;

/** Writes doubles as a .npy array. */
public final class NumpyWriter {
  private static final int ALIGNMENT = 64;
  private static final int PREFIX_BYTES = 10;

  private NumpyWriter() {}

  public static boolean isMeant(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".npy");
  }

  /** Rows of one number make a vector. */
  public static void write(Path file, long rows, int width, DoubleStream values) {
    String header =
        "{'descr': '<f8', 'fortran_order': False, 'shape': ("
            + rows
            + ","
            + (width == 1 ? "" : " " + width)
            + "), }";
    String padded =
        header + " ".repeat(ALIGNMENT - 1 - (PREFIX_BYTES + header.length()) % ALIGNMENT) + "\n";
    WholeFile.writeBytes(
        file,
        bytes -> {
          DataOutputStream out = new DataOutputStream(new BufferedOutputStream(bytes));
          out.writeBytes("\223NUMPY\1\0");
          out.writeShort(Short.reverseBytes((short) padded.length()));
          out.writeBytes(padded);
          for (PrimitiveIterator.OfDouble each = values.iterator(); each.hasNext(); ) {
            out.writeLong(Long.reverseBytes(Double.doubleToLongBits(each.nextDouble())));
          }
          out.flush();
        });
  }
}
