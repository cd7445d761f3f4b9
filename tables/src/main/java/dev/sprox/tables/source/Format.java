package dev.sprox.tables.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sprox.tables.text.Numbers;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a file holds, told from its first bytes. */
public enum Format {
  LIBSVM("LIBSVM text"),
  CSV("a CSV table"),
  MATRIX_MARKET("a Matrix Market file"),
  NPZ("a zip archive"),
  NPY("a NumPy array"),
  DATASET("a sprox dataset file"),
  MODEL("a sprox model"),
  LIBLINEAR_MODEL("a LIBLINEAR model"),
  EMPTY("empty"),
  KERNEL_MODEL("a LIBSVM kernel model"),
  WORKBOOK("an Excel workbook"),
  PARQUET("a Parquet file"),
  ARFF("an ARFF file"),
  JSON("JSON"),
  MARKUP("HTML or XML"),
  TAR("a tar archive"),
  BINARY("a binary file of unknown kind");

  private static final int LINES_JUDGED = 40;

  private final String description;

  Format(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }

  public boolean isData() {
    return switch (this) {
      case LIBSVM, CSV, PARQUET, MATRIX_MARKET, NPZ, NPY, DATASET -> true;
      default -> false;
    };
  }

  public boolean isTable() {
    return this == CSV || this == PARQUET;
  }

  /** Its name in JSON. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  String advice() {
    return switch (this) {
      case WORKBOOK, ARFF, JSON -> "; save it as CSV";
      case TAR -> "; unpack it first";
      default -> "";
    };
  }

  static Format of(byte[] head, Charset charset, @Nullable Format stated) {
    String raw = new String(head, ISO_8859_1);
    if (raw.startsWith("SPROXDAT")) {
      return DATASET;
    } else if (raw.startsWith("SPROXMDL")) {
      return MODEL;
    } else if (raw.startsWith("\223NUMPY")) {
      return NPY;
    } else if (raw.startsWith("PK\3\4")) {
      return raw.contains("[Content_Types].xml") || raw.contains("xl/worksheets") ? WORKBOOK : NPZ;
    } else if (raw.startsWith("\320\317\021\340")) {
      return WORKBOOK;
    } else if (raw.startsWith("PAR1\025")) {
      return PARQUET;
    } else if (raw.startsWith("ustar", 257) && raw.indexOf(0) >= 0) {
      return TAR;
    } else if (stated != null) {
      return stated;
    }
    return ofText(
        new String(head, charset).replace("\ufeff", "").replace('\u00a0', ' ').stripLeading());
  }

  private static Format ofText(String text) {
    String start = text.substring(0, Math.min(text.length(), 1024)).toLowerCase(Locale.ROOT);
    if (text.isEmpty()) {
      return EMPTY;
    } else if (start.startsWith("%%matrixmarket") || start.startsWith("%matrixmarket")) {
      return MATRIX_MARKET;
    } else if (start.startsWith("solver_type ")) {
      return LIBLINEAR_MODEL;
    } else if (start.startsWith("svm_type ")) {
      return KERNEL_MODEL;
    } else if (start.startsWith("@relation") || start.contains("\n@relation")) {
      return ARFF;
    } else if (start.startsWith("<!doctype")
        || start.startsWith("<html")
        || start.startsWith("<?xml")) {
      return MARKUP;
    } else if (start.startsWith("{")
        || start.startsWith("[{")
        || start.startsWith("[[")
        || start.startsWith("[\n")) {
      return JSON;
    } else if (isBinary(start)) {
      return BINARY;
    }
    return hasPairs(text) ? LIBSVM : CSV;
  }

  private static boolean isBinary(String start) {
    int controls = 0;
    for (int i = 0; i < start.length(); i++) {
      controls += start.charAt(i) < ' ' && !Character.isWhitespace(start.charAt(i)) ? 1 : 0;
    }
    return 20 * controls > start.length();
  }

  /** Whether the lines so far hold more than comments and bare labels. */
  static boolean canTell(String text) {
    return judge(text).judged > 0;
  }

  private static boolean hasPairs(String text) {
    Votes votes = judge(text);
    return 2 * votes.sparse >= votes.judged;
  }

  private record Votes(int judged, int sparse) {}

  /** A line is sparse when it has column:value words, and no more separators than they explain. */
  private static Votes judge(String text) {
    int judged = 0;
    int sparse = 0;
    for (Iterator<String> lines = text.lines().iterator();
        lines.hasNext() && judged < LINES_JUDGED; ) {
      String line = lines.next();
      int comment = line.indexOf('#');
      line = (comment < 0 ? line : line.substring(0, comment)).strip().replace('\t', ' ');
      if (line.isEmpty() || Numbers.POINT.isNumber(line)) {
        continue;
      }
      int pairs = 0;
      int others = 0;
      for (String word : Lines.words(line)) {
        if (isPair(word)) {
          pairs++;
        } else {
          others++;
        }
      }
      judged++;
      sparse += pairs > 0 && others <= pairs + 1 && !startsWithDate(line) ? 1 : 0;
    }
    return new Votes(judged, sparse);
  }

  private static boolean isPair(String word) {
    int colon = word.indexOf(':');
    return colon > 0
        && (word.startsWith("qid:") || Numbers.POINT.isNumber(word.substring(0, colon)))
        && word.indexOf(';') < 0
        && word.indexOf(',') == word.lastIndexOf(',')
        && word.lastIndexOf(':') == colon;
  }

  /** "2024-01-31 12:30" would pass for a label and a pair. */
  private static boolean startsWithDate(String line) {
    int space = line.indexOf(' ');
    String first = space < 0 ? "" : line.substring(0, space);
    return first.indexOf('/') > 0
        || (first.length() >= 8
            && first.indexOf('-', 1) != first.lastIndexOf('-')
            && first.indexOf('-', 1) > 0);
  }
}
