package dev.sprox.tools.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Words;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One array in NumPy's .npy form. Pickled objects are never read. */
final class NumpyArray {
  private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>|=])([a-zA-Z])(\\d{0,4})'");
  private static final Pattern SHAPE =
      Pattern.compile(
          "'shape':\\s*\\(\\s*(?:(\\d{1,10})L?\\s*,\\s*(?:(\\d{1,10})L?\\s*,?\\s*)?)?\\)");
  private static final int LONGEST_HEADER = 1 << 16;
  private static final int CHUNK_BITS = 20;

  private final List<ByteBuffer> chunks = new ArrayList<>();
  private final char kind;
  private final int width;
  private final int axes;
  private final long rows;
  private final long columns;
  private final boolean columnMajor;

  /** Memory grows with the bytes that are really there, not with what the header claims. */
  NumpyArray(InputStream in, Source source) throws IOException {
    String header = readHeader(in, source);
    Matcher type = TYPE.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (!type.find() || !shape.find()) {
      throw source.error(
          "only plain arrays of one or two dimensions are supported, not " + Words.quote(header));
    }
    kind = type.group(2).charAt(0);
    width = Integer.parseInt("0" + type.group(3)) * (kind == 'U' ? 4 : 1);
    if (kind == 'c') {
      throw source.error("complex values are not supported");
    } else if (!isText() && !isNumeric()) {
      throw source.error(
          "arrays of type "
              + (kind == 'O' ? "object" : kind + type.group(3))
              + " are not supported");
    }
    axes = shape.group(1) == null ? 0 : shape.group(2) == null ? 1 : 2;
    rows = axes < 1 ? 1 : Long.parseLong(shape.group(1));
    columns = axes < 2 ? 1 : Long.parseLong(shape.group(2));
    if ((double) rows * columns > Limits.MATRIX_ENTRIES) {
      throw source.error(
          "an array has more than "
              + Limits.MATRIX_ENTRIES
              + " entries, the limit for this format");
    }
    columnMajor = header.contains("'fortran_order': True");
    ByteOrder order = type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    for (long left = length() * width; left > 0; left -= 1 << CHUNK_BITS) {
      chunks.add(readFully(in, (int) Math.min(left, 1 << CHUNK_BITS)).order(order));
    }
  }

  private static String readHeader(InputStream in, Source source) throws IOException {
    ByteBuffer start = readFully(in, 8);
    if (!latin1(start).startsWith("\223NUMPY")) {
      throw source.error("an array does not start as .npy files do");
    }
    int length = start.get(6) == 1 ? readFully(in, 2).getChar() : readFully(in, 4).getInt();
    if (length < 0 || length > LONGEST_HEADER) {
      throw source.error("an array's header is damaged");
    }
    return latin1(readFully(in, length));
  }

  private static String latin1(ByteBuffer bytes) {
    return ISO_8859_1.decode(bytes.duplicate()).toString();
  }

  private static ByteBuffer readFully(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException("an array ends early");
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  boolean isText() {
    return kind == 'S' || kind == 'U';
  }

  private boolean isNumeric() {
    return "biuf".indexOf(kind) >= 0
        && Integer.bitCount(width) == 1
        && width <= 8
        && (kind != 'f' || width > 1);
  }

  int axes() {
    return axes;
  }

  long rows() {
    return rows;
  }

  long columns() {
    return columns;
  }

  long length() {
    return rows * columns;
  }

  /** The content of a short ASCII string. */
  String text() {
    return chunks.isEmpty() ? "" : latin1(chunks.getFirst()).replace("\0", "");
  }

  double get(long row, long column) {
    return get(columnMajor ? column * rows + row : row * columns + column);
  }

  double get(long index) {
    ByteBuffer chunk = chunks.get((int) ((index * width) >>> CHUNK_BITS));
    int at = (int) ((index * width) & ((1 << CHUNK_BITS) - 1));
    if (kind == 'f') {
      return width == 8
          ? chunk.getDouble(at)
          : width == 4 ? chunk.getFloat(at) : Float.float16ToFloat(chunk.getShort(at));
    }
    long signed =
        width == 8
            ? chunk.getLong(at)
            : width == 4 ? chunk.getInt(at) : width == 2 ? chunk.getShort(at) : chunk.get(at);
    if (kind == 'i' || signed >= 0) {
      return (double) signed;
    }
    return (double) signed + Math.scalb(1.0, 8 * width);
  }
}
