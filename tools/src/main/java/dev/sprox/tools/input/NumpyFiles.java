package dev.sprox.tools.input;

import static java.util.Objects.requireNonNull;

import dev.sprox.tables.source.Format;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Words;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Reads a dense .npy array, or a .npz archive from SciPy's save_npz. */
final class NumpyFiles {
  private final Source source;
  private final Map<String, NumpyArray> arrays = new TreeMap<>();

  private NumpyFiles(Source source) {
    this.source = source;
  }

  static SparseMatrix read(Source source) {
    NumpyFiles files = new NumpyFiles(source);
    try {
      if (source.format() == Format.NPY) {
        return files.dense(new NumpyArray(source.bytes(), source));
      }
      files.unzip();
    } catch (IOException | IllegalArgumentException e) { // the latter for a mangled entry name
      throw source.error("is cut off or damaged (" + e.getMessage() + ")");
    }
    if (files.arrays.containsKey("format")) {
      return files.sparse();
    } else if (files.arrays.size() == 1) {
      return files.dense(files.arrays.values().iterator().next());
    }
    throw source.error(
        "holds "
            + files.arrays.size()
            + " arrays, not one matrix; write it with scipy.sparse.save_npz or numpy.save, and give the labels with --labels");
  }

  /** An archive that was written to a pipe gives its sizes only at its end, so it needs a file. */
  private void unzip() throws IOException {
    Optional<Path> onDisk = source.fileForEngine();
    if (onDisk.isPresent()) {
      unzip(onDisk.get());
      return;
    }
    Path copy = Files.createTempFile("sprox-", ".npz");
    copy.toFile().deleteOnExit();
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        source.bytes().transferTo(out);
      }
      unzip(copy);
    } finally {
      Files.delete(copy);
    }
  }

  /** Entries that do not overlap expand at most about a thousandfold, which is within the limit. */
  private void unzip(Path file) throws IOException {
    long unread = Files.size(file);
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName();
        unread -= entry.getCompressedSize();
        if (!name.endsWith(".npy")) {
          throw source.error(
              "is a zip archive of " + Words.quote(name) + ", not a .npz matrix; unpack it first");
        } else if (unread < 0) {
          throw new IOException("its entries overlap");
        }
        try (var in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
          arrays.put(name.substring(0, name.length() - 4), new NumpyArray(in, source));
          in.transferTo(OutputStream.nullOutputStream());
          if (in.getChecksum().getValue() != entry.getCrc()) {
            throw new IOException("the checksum of " + Words.quote(name) + " does not match");
          }
        }
      }
    }
  }

  private SparseMatrix dense(NumpyArray array) {
    if (array.isText()) {
      throw source.error("the array holds text, not numbers");
    }
    SparseMatrix matrix = new SparseMatrix(source, array.rows(), array.columns());
    for (int row = 0; row < matrix.rows(); row++) {
      for (int column = 0; column < matrix.columns(); column++) {
        matrix.add(row, column, array.get(row, column));
      }
    }
    return matrix;
  }

  private SparseMatrix sparse() {
    String layout = requireNonNull(arrays.get("format")).text();
    if (!List.of("csr", "csc", "coo").contains(layout)) {
      throw source.error(
          "the sparse layout " + Words.quote(layout) + " is not supported; save matrix.tocsr()");
    }
    NumpyArray shape = numbers("shape", 2);
    SparseMatrix matrix = new SparseMatrix(source, (long) shape.get(0), (long) shape.get(1));
    NumpyArray values = numbers("data", -1);
    if (!layout.equals("coo")) {
      addCompressed(matrix, values, layout.equals("csr"));
    } else if (arrays.containsKey("coords")) {
      NumpyArray both = numbers("coords", 2 * values.length());
      for (long entry = 0; entry < values.length(); entry++) {
        matrix.add(
            (long) both.get(entry), (long) both.get(values.length() + entry), values.get(entry));
      }
    } else {
      NumpyArray rows = numbers("row", values.length());
      NumpyArray columns = numbers("col", values.length());
      for (long entry = 0; entry < values.length(); entry++) {
        matrix.add((long) rows.get(entry), (long) columns.get(entry), values.get(entry));
      }
    }
    return matrix;
  }

  private void addCompressed(SparseMatrix matrix, NumpyArray values, boolean byRow) {
    int lines = byRow ? matrix.rows() : matrix.columns();
    NumpyArray starts = numbers("indptr", lines + 1L);
    NumpyArray indices = numbers("indices", values.length());
    for (int line = 0; line < lines; line++) {
      long start = (long) starts.get(line);
      long end = (long) starts.get(line + 1L);
      if (start < 0 || end < start || end > values.length()) {
        throw source.error("indptr is damaged at position " + line);
      }
      for (long entry = start; entry < end; entry++) {
        long index = (long) indices.get(entry);
        matrix.add(byRow ? line : index, byRow ? index : line, values.get(entry));
      }
    }
  }

  /** A length of -1 allows any. */
  private NumpyArray numbers(String name, long length) {
    NumpyArray array = arrays.get(name);
    if (array == null || array.isText()) {
      throw source.error("is cut off or damaged: it has no numeric array '" + name + "'");
    } else if (length >= 0 && array.length() != length) {
      throw source.error(
          "the array '" + name + "' has " + array.length() + " entries in place of " + length);
    }
    return array;
  }
}
