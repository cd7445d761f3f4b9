package dev.sprox.tables.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprox.tables.text.Words;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * Bytes to text, less any byte-order mark. Where text that was taken for UTF-8 is not,
 * juniversalchardet names its code page.
 */
final class Decoder extends Reader {

  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final int QUOTED_BYTES = 12;
  private static final Pattern FOREIGN_RUN =
      Pattern.compile("\ufffd[^\\p{ASCII}]{2}|[^\\p{ASCII}]{2}\ufffd");

  private final Source source;
  private CharsetDecoder decoder;
  private final boolean exact;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
  private final CharBuffer chars = CharBuffer.allocate(1 << 16).flip();
  private boolean started;
  private boolean ended;
  private boolean detected;

  Decoder(Source source, Charset charset, boolean exact) {
    this.source = source;
    this.decoder = charset.newDecoder();
    this.exact = exact;
  }

  /** A byte-order mark decides, then the setting, then the zero bytes that ASCII has in UTF-16. */
  static Charset charsetOf(byte[] head, @Nullable Charset stated) {
    String start = new String(head, 0, Math.min(head.length, 4), ISO_8859_1);
    if (start.equals("\377\376\0\0") || start.equals("\0\0\376\377")) {
      return Charset.forName(head[0] == 0 ? "UTF-32BE" : "UTF-32LE");
    } else if (start.startsWith("\377\376")) {
      return UTF_16LE;
    } else if (start.startsWith("\376\377")) {
      return UTF_16BE;
    } else if (start.startsWith("\357\273\277")) {
      return UTF_8;
    } else if (stated != null) {
      return stated;
    }
    int pairs = Math.min(head.length, 256) / 2;
    int[] zeros = new int[2];
    for (int i = 0; i < 2 * pairs; i++) {
      zeros[i & 1] += head[i] == 0 ? 1 : 0;
    }
    if (2 * Math.abs(zeros[0] - zeros[1]) <= pairs) {
      return UTF_8;
    }
    return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  @Override
  public boolean ready() throws IOException {
    return chars.hasRemaining() || bytes.hasRemaining() || source.bytes().available() > 0;
  }

  private void decodeMore() throws IOException {
    chars.clear();
    int start = bytes.position();
    CoderResult result = decoder.decode(bytes, chars, ended);
    if (result.isError() && exact && !detected && decoder.charset().equals(UTF_8)) {
      detect(start);
      result = decoder.decode(bytes.position(start), chars.clear(), ended);
    }
    while (result.isError() && chars.hasRemaining()) {
      chars.put(foreignByte());
      result = decoder.decode(bytes, chars, ended);
    }
    chars.flip();
    if (!chars.hasRemaining()) {
      bytes.compact();
      int count = source.bytes().read(bytes.array(), bytes.position(), bytes.remaining());
      ended = count < 0;
      bytes.position(bytes.position() + Math.max(count, 0)).flip();
    } else if (!started) {
      started = true;
      chars.position(chars.get(0) == '\ufeff' ? 1 : 0);
    }
  }

  /**
   * Western letters may stand among UTF-8, where files were joined. Any other code page takes over.
   */
  private void detect(int start) {
    detected = true;
    UniversalDetector detector = new UniversalDetector();
    detector.handleData(bytes.array(), start, bytes.limit() - start);
    detector.dataEnd();
    Charset found =
        Charset.forName(Objects.requireNonNullElse(detector.getDetectedCharset(), ""), WESTERN);
    boolean script =
        FOREIGN_RUN.matcher(new String(bytes.array(), start, bytes.limit() - start, UTF_8)).find();
    // The detector takes one small Western table in thirteen for Greek, Cyrillic or Chinese.
    Charset page =
        !found.equals(UTF_8) && (script || found.name().equals("Shift_JIS")) ? found : WESTERN;
    if (script && page.equals(WESTERN)) {
      throw source.error(
          "its text is not UTF-8; name the code page with Table.encoding, such as windows-1252, windows-1251, GBK or Shift_JIS");
    }
    decoder = page.equals(WESTERN) ? decoder : page.newDecoder();
    String sample =
        new String(
            bytes.array(), bytes.position(), Math.min(QUOTED_BYTES, bytes.remaining()), page);
    source.note(
        "text that is not UTF-8 is read as "
            + page
            + ", as in "
            + Words.quote(sample)
            + "; if that is wrong, name its code page with Table.encoding");
  }

  private char foreignByte() {
    if (!decoder.charset().equals(UTF_8)) {
      throw source.error(
          "is cut off or not valid "
              + decoder.charset()
              + "; name its code page with Table.encoding");
    }
    byte foreign = bytes.get();
    char letter = new String(new byte[] {foreign}, WESTERN).charAt(0);
    return letter == '\ufffd' ? (char) (foreign & 0xff) : letter;
  }

  /** The source owns the stream. */
  @Override
  public void close() {}
}
