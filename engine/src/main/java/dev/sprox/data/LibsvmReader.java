package dev.sprox.data;

import dev.sprox.Schema;
import dev.sprox.SproxException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads LIBSVM text on several threads. They take turns to cut a chunk from the stream, and parse
 * side by side, so reading or inflating overlaps parsing. Of several faults the first in the text
 * is reported, whichever thread met it.
 */
public final class LibsvmReader implements Runnable {
  /** A chunk and its rows fit in a core's second-level cache. */
  private static final int CHUNK_BYTES = 1 << 18;

  private static final int BATCH_BYTES = 1 << 20;

  private final LineSource source;
  private final Dialect dialect;
  private final Load load;
  private final Pieces pieces;
  private final int chunkBytes;
  private int chunks;
  private int[] linesOfChunk = new int[64];
  private volatile @Nullable Fault fault;

  private record Fault(int chunk, Exception cause) {}

  private LibsvmReader(LineSource source, Dialect dialect, Load load, Pieces pieces, int bytes) {
    this.source = source;
    this.dialect = dialect;
    this.load = load;
    this.pieces = pieces;
    this.chunkBytes = bytes;
  }

  /** Reads the stream, plain or gzip, to its end, and leaves it open. */
  public static Loaded read(InputStream in, Dialect dialect, Load load) {
    // Each thread holds several times its chunk, so many threads take smaller ones.
    return read(in, dialect, load, CHUNK_BYTES / Math.clamp(load.threads() / 4, 1, 8));
  }

  static Loaded read(InputStream in, Dialect dialect, Load load, int chunkBytes) {
    try (LineSource source = new LineSource(in, false);
        Pieces pieces = new Pieces(load)) {
      new LibsvmReader(source, dialect, load, pieces, chunkBytes).readAll();
      if (pieces.rows() == 0) {
        throw load.failure("the file is empty: it has no rows");
      }
      int shift = pieces.lowestColumn() < 0 ? 1 : 0;
      Schema schema = Schema.plain().indexBase(dialect.presumedBase() - shift);
      return new Loaded(pieces.join(shift, 0, true), schema, dialect.guessesBase());
    } catch (IOException e) {
      throw FileFaults.reading(load.name(), e);
    }
  }

  /** Hands the sink one batch after another, which it must close, until it returns false. */
  public static void readBatches(InputStream in, int indexBase, Load load, Predicate<Loaded> sink) {
    RowBuffer rows = new RowBuffer();
    LibsvmParser parser = new LibsvmParser(new Dialect(indexBase, false, false, true), rows);
    Schema schema = Schema.plain().indexBase(indexBase);
    Chunk chunk = new Chunk(BATCH_BYTES);
    long lines = 0;
    try (LineSource source = new LineSource(in, true)) {
      for (load.check(); source.next(chunk); load.check()) {
        try {
          parser.parse(chunk, lines == 0);
        } finally {
          lines += parser.lines();
        }
        if (rows.rows > 0 && !sink.test(new Loaded(store(rows, load), schema))) {
          return;
        }
      }
    } catch (BadLine e) {
      throw atLine(load.name(), lines + 1, e);
    } catch (IOException e) {
      throw FileFaults.reading(load.name(), e);
    }
  }

  private static Storage store(RowBuffer rows, Load load) {
    try (Pieces pieces = new Pieces(load.afresh())) {
      pieces.put(0, rows);
      return pieces.join(0, 0, false);
    }
  }

  private void readAll() throws IOException {
    // Text that fits in a chunk or two starts no thread.
    work(2);
    if (fault == null && !source.ended()) {
      load.run(true, this);
    }
    Fault first = fault;
    if (first != null) {
      if (first.cause() instanceof IOException e) {
        throw e;
      }
      long lines = Arrays.stream(linesOfChunk, 0, first.chunk() + 1).asLongStream().sum();
      throw atLine(load.name(), lines + 1, first.cause());
    }
  }

  @Override
  public void run() {
    work(Integer.MAX_VALUE);
  }

  private void work(int mostChunks) {
    Chunk chunk = new Chunk(chunkBytes);
    RowBuffer rows = new RowBuffer();
    LibsvmParser parser = new LibsvmParser(dialect, rows);
    for (int done = 0; done < mostChunks; done++) {
      int number = take(chunk);
      if (number < 0) {
        return;
      }
      try {
        parser.parse(chunk, number == 0);
        pieces.put(number, rows);
        record(number, parser.lines(), null);
      } catch (BadLine e) {
        record(number, parser.lines(), e);
      }
    }
  }

  /** Fills the chunk and returns its number, or -1 when there is nothing left to do. */
  private int take(Chunk chunk) {
    synchronized (source) {
      load.check();
      try {
        return fault == null && source.next(chunk) ? chunks++ : -1;
      } catch (IOException | BadLine e) {
        record(chunks, 0, e);
        return -1;
      }
    }
  }

  private synchronized void record(int chunk, int lines, @Nullable Exception cause) {
    if (chunk >= linesOfChunk.length) {
      linesOfChunk = Arrays.copyOf(linesOfChunk, 2 * chunk);
    }
    linesOfChunk[chunk] = lines;
    Fault earlier = fault;
    if (cause != null && (earlier == null || chunk < earlier.chunk())) {
      fault = new Fault(chunk, cause);
    }
  }

  private static SproxException atLine(String name, long line, Exception cause) {
    return new SproxException(name + ", line " + line + ": " + cause.getMessage());
  }
}
