package dev.sprox.data;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Arrays;

/** Cuts a stream, plain or gzip, into chunks at line breaks. For one thread at a time. */
final class LineSource implements AutoCloseable {
  private final InputStream in;
  private final boolean eager;
  private byte[] unfinished = new byte[1024];
  private int unfinishedLength;
  private boolean started;
  private boolean ended;

  /** An eager source hands over the lines that have arrived, sooner than wait for a full chunk. */
  LineSource(InputStream raw, boolean eager) throws IOException {
    PushbackInputStream peeked = new PushbackInputStream(raw, 2);
    byte[] magic = peeked.readNBytes(2);
    peeked.unread(magic);
    this.in = Gzip.starts(magic) ? new Gzip(peeked, true) : peeked;
    this.eager = eager;
  }

  boolean ended() {
    return ended;
  }

  /** Fills the chunk with the next lines, or returns false if there are none. */
  boolean next(Chunk chunk) throws IOException, BadLine {
    int filled = unfinishedLength;
    int room = Math.max(chunk.usualBytes(), Math.min(2 * filled, Limits.LINE_BYTES + 2));
    chunk.reserve(room);
    System.arraycopy(unfinished, 0, chunk.text, 0, filled);
    int cut = 0;
    while (!ended && (cut == 0 || (filled < room && (!eager || in.available() > 0)))) {
      if (filled == room) {
        refuseOtherFormats(chunk.text, filled);
        if (room > Limits.LINE_BYTES) {
          throw new BadLine(
              "the line is longer than the limit of "
                  + (Limits.LINE_BYTES >> 20)
                  + " MiB"
                  + (Limits.LINE_BYTES < 64 << 20 ? ", a sixteenth of the heap" : ""));
        }
        room = Math.min(2 * room, Limits.LINE_BYTES + 2);
        chunk.reserve(room);
      }
      int count = in.read(chunk.text, filled, Math.min(room - filled, chunk.usualBytes()));
      if (count < 0) {
        ended = true;
      } else {
        cut = Math.max(cut, afterLastBreak(chunk.text, Math.max(0, filled - 1), filled + count));
        filled += count;
      }
    }
    refuseOtherFormats(chunk.text, filled);
    if (ended) {
      if (filled > cut) {
        chunk.text[filled++] = '\n';
      }
      cut = filled;
    }
    unfinishedLength = filled - cut;
    if (unfinishedLength > unfinished.length) {
      unfinished = Arrays.copyOfRange(chunk.text, cut, filled);
    } else {
      System.arraycopy(chunk.text, cut, unfinished, 0, unfinishedLength);
    }
    chunk.length = cut;
    return cut > 0;
  }

  private void refuseOtherFormats(byte[] text, int length) throws IOException {
    if (!started) {
      started = true;
      OtherFormats.refuse(text, length);
    }
  }

  /** A CR in the last byte is no break yet: its LF may be still to come. */
  private static int afterLastBreak(byte[] text, int from, int to) {
    for (int at = to - 1; at >= from; at--) {
      if (text[at] == '\n' || (text[at] == '\r' && at < to - 1)) {
        return at + 1;
      }
    }
    return 0;
  }

  /** Frees the inflater. The caller's stream stays open. */
  @Override
  public void close() {
    if (in instanceof Gzip gzip) {
      gzip.free();
    }
  }
}
