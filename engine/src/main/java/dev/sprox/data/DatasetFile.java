package dev.sprox.data;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import dev.sprox.Schema;
import dev.sprox.SproxException;
import dev.sprox.scoring.internal.BinaryReader;
import dev.sprox.scoring.internal.BinaryWriter;
import dev.sprox.scoring.internal.FileKind;
import dev.sprox.scoring.internal.InputFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * The memory-mapped dataset file; docs/file-formats.md has its layout. Opening checks only the
 * front of the file, so that it is instant. The rows are checked in full before their first use.
 */
public final class DatasetFile implements MemoryOwner {
  private static final FileKind KIND = FileKind.DATASET;

  private final Path path;
  private final Arena arena;
  private final MemorySegment arraysAndChecksum;
  private volatile boolean verified;

  private DatasetFile(Path path, Arena arena, MemorySegment arraysAndChecksum) {
    this.path = path;
    this.arena = arena;
    this.arraysAndChecksum = arraysAndChecksum;
  }

  /** Opens a dataset file, or reads LIBSVM text, whichever the path holds. */
  public static Loaded openOrRead(Path path, Dialect dialect, Load load) {
    try {
      if (Files.isRegularFile(path)) {
        try (InputStream in = InputFiles.open(path)) {
          if (KIND.claims(in.readNBytes(FileKind.HEADER_BYTES))) {
            return open(path);
          }
        }
      }
      try (InputStream in = InputFiles.open(path)) {
        return LibsvmReader.read(in, dialect, load);
      }
    } catch (IOException e) {
      throw FileFaults.reading(path, e);
    }
  }

  /** The caller must have entered the storage. */
  public static void save(Storage storage, Schema schema, OutputStream stream) throws IOException {
    BinaryWriter.Body body =
        out -> {
          out.putInt(storage.rows());
          out.putInt(storage.columns());
          out.putLong(storage.nonzeros());
          out.putInt(storage.encoding().bytes());
          out.putDouble(storage.encoding().constant());
          out.putInt(storage.shape().dense() ? 1 : 0);
          out.putLong(storage.shape().listed());
          UsedColumns used = storage.used();
          out.putInt(used == null ? -1 : used.size());
          out.putSchema(Schemas.stored(schema));
          out.putChecksum();
          Layout layout = storage.layout();
          for (MemorySegment array :
              new MemorySegment[] {
                layout.starts(),
                layout.labels(),
                layout.columns(),
                layout.lists().pairs(),
                used == null ? MemorySegment.NULL : used.block(),
                storage.values()
              }) {
            out.align(Layout.ALIGNMENT);
            // Memory is in the file's byte order on every machine that we run on.
            out.putBytes(
                array.byteSize(),
                (from, into, at, count) ->
                    MemorySegment.copy(array, ValueLayout.JAVA_BYTE, from, into, at, count));
          }
          out.putChecksum();
        };
    BinaryWriter.write(KIND, KIND.version(), body, stream);
  }

  private static Loaded open(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path)) {
      BinaryReader in =
          new BinaryReader(KIND, new BufferedInputStream(Channels.newInputStream(channel)));
      long size = channel.size();
      in.expectLength(size);
      int rows = in.getInt();
      int columns = in.getInt();
      long nonzeros = in.getLong();
      Encoding encoding = new Encoding(in.getInt(), in.getDouble());
      int dense = in.version() > 1 ? in.getInt() : 0;
      Shape shape =
          new Shape(rows, columns, nonzeros, dense == 1, in.version() > 1 ? in.getLong() : 0);
      long entries = shape.entries();
      int used = in.version() > 2 ? in.getInt() : -1;
      Schema schema = Schemas.of(in.getSchema());
      in.checkChecksum();
      long structure = Layout.aligned(in.position());
      long map = structure + shape.layoutBytes();
      long values = map + Layout.aligned(8L * Math.max(0, used));
      if (!within(rows, Limits.ROWS)
          || !within(columns, Limits.COLUMNS)
          || !within(entries, Math.min(size, (long) rows * columns))
          || !within(nonzeros, entries)
          || !within(dense, encoding.bytes() == 0 ? 0 : 1)
          || !within(shape.listed(), size)
          || !(used == -1 || (dense == 0 && within(used, Math.min(columns, entries))))
          || !encoding.isSound()
          || !(schema.columnNames().isEmpty() || schema.columnNames().size() == columns)
          || values + entries * encoding.bytes() + Integer.BYTES != size) {
        throw KIND.damaged();
      }
      Arena arena = Arena.ofShared();
      try {
        MemorySegment file = channel.map(FileChannel.MapMode.READ_ONLY, 0, size, arena);
        return new Loaded(
            new Storage(
                shape,
                Layout.in(file.asSlice(structure), shape),
                encoding,
                file.asSlice(values, entries * encoding.bytes()),
                used < 0 ? null : new UsedColumns(file.asSlice(map, 8L * used)),
                new DatasetFile(path, arena, file.asSlice(in.position()))),
            schema);
      } catch (IOException | RuntimeException e) {
        arena.close();
        throw e;
      }
    }
  }

  private static boolean within(long value, long most) {
    return value >= 0 && value <= most;
  }

  /** Threads that come first together each check, so that each can be cancelled. */
  @Override
  public void verify(Storage storage, Runnable checkpoint) {
    if (verified) {
      return;
    }
    try {
      checkChecksum(checkpoint);
      Validation.check(storage, checkpoint);
    } catch (IOException e) {
      throw FileFaults.reading(path, e);
    } catch (InternalError e) { // How the JVM reports a mapped page that has gone.
      throw FileFaults.reading(path, KIND.truncated());
    } catch (SproxException e) {
      throw new SproxException(path + ": the dataset file is damaged: " + e.getMessage(), e);
    }
    verified = true;
  }

  /** Sums a copy, because the JVM survives a missing page in a copy but not in its CRC routine. */
  private void checkChecksum(Runnable checkpoint) throws IOException {
    long length = arraysAndChecksum.byteSize() - Integer.BYTES;
    CRC32C checksum = new CRC32C();
    byte[] copy = new byte[1 << 16];
    for (long done = 0; done < length; done += copy.length) {
      checkpoint.run();
      int count = (int) Math.min(copy.length, length - done);
      MemorySegment.copy(arraysAndChecksum, ValueLayout.JAVA_BYTE, done, copy, 0, count);
      checksum.update(copy, 0, count);
    }
    if ((int) checksum.getValue() != arraysAndChecksum.get(JAVA_INT_UNALIGNED, length)) {
      throw KIND.damaged();
    }
  }

  @Override
  public void close() {
    arena.close();
  }
}
