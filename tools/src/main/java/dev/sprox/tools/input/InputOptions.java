package dev.sprox.tools.input;

import dev.sprox.scoring.table.MissingValues;
import dev.sprox.tables.source.Format;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.ReadSpec;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Numbers;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle what a file's content leaves open. */
public final class InputOptions {
  @Option(
      names = "--label",
      paramLabel = "COLUMN",
      description = "The label column, by name or by number from 1.")
  @Nullable String label;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "Matrix Market, .npz, .npy, tables: the labels, one for each row.")
  @Nullable String labelFile;

  @Option(
      names = "--text-columns",
      paramLabel = "COLUMN",
      split = ",",
      description = "One-hot encode these, even if they hold numbers.")
  List<String> textColumns = new ArrayList<>();

  @Option(
      names = "--ignore-columns",
      paramLabel = "COLUMN",
      split = ",",
      description = "Leave these columns out.")
  List<String> ignoredColumns = new ArrayList<>();

  @Option(
      names = "--missing-as-zero",
      description = "Read a missing number as 0, and do not mark it.")
  boolean missingAsZero;

  @Option(
      names = "--missing-values",
      paramLabel = "TEXT",
      split = ",",
      description = "Further words or numbers that mean a gap, such as unknown,-999.")
  List<String> missingValues = new ArrayList<>();

  @Option(
      names = "--header",
      negatable = true,
      description = "CSV: whether the first row names the columns.")
  @Nullable Boolean header;

  @Option(
      names = "--skip-lines",
      paramLabel = "LINE",
      split = ",",
      description = "CSV: line numbers to pass over, such as a row of units.")
  Set<Long> skippedLines = new HashSet<>();

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      description = "CSV: the field separator, or tab or space.")
  @Nullable String separator;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The decimal mark: point or comma.")
  Numbers.@Nullable Mark decimal;

  @Option(
      names = "--day-first",
      negatable = true,
      description = "Whether 01/02/2024 is in February.")
  @Nullable Boolean dayFirst;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of a file that is not Unicode, such as windows-1251.")
  @Nullable Charset encoding;

  @Option(
      names = "--index-base",
      paramLabel = "0|1",
      description = "LIBSVM: the number of the first column.")
  @Nullable Integer indexBase;

  @Option(
      names = "--multi-label",
      description = "LIBSVM: a row may list several labels, as in 3,17.")
  public boolean multiLabel;

  @Option(
      names = "--input-format",
      paramLabel = "FORMAT",
      description = "libsvm or csv, for text that could be either.")
  @Nullable TextFormat format;

  @Option(
      names = "--max-expansion",
      paramLabel = "TIMES",
      description = "How far a compressed file may expand past its first GiB (default 1100).")
  long maxExpansion = Limits.EXPANSION;

  /** The two formats that have no mark of their own. */
  enum TextFormat {
    LIBSVM,
    CSV
  }

  ReadSpec toSpec() {
    return new ReadSpec()
        .with(
            r -> {
              r.header = header;
              r.separator = separator;
              r.decimal = decimal;
              r.dayFirst = dayFirst;
              r.encoding = encoding;
              r.skippedLines = Set.copyOf(skippedLines);
              r.missingValues = new MissingValues(missingValues);
              r.missingAsZero = missingAsZero;
              r.maxExpansion = maxExpansion;
              r.textFormat =
                  format == null ? null : format == TextFormat.CSV ? Format.CSV : Format.LIBSVM;
            });
  }

  public boolean statesIndexBase() {
    return indexBase != null;
  }

  /** For rows that must fit a zero-based model, though they may lack its column 0. */
  public void presumeZeroBased() {
    indexBase = indexBase == null ? 0 : indexBase;
  }

  OptionalInt indexBase() {
    if (indexBase == null) {
      return OptionalInt.empty();
    }
    if (indexBase != 0 && indexBase != 1) {
      throw new IllegalArgumentException("--index-base must be 0 or 1, not " + indexBase);
    }
    return OptionalInt.of(indexBase);
  }

  /** Refuses a file that is not data, and flags that would have no effect on it. */
  void requireFit(Source source) {
    if (!source.format().isData()) {
      throw source.notA("data");
    }
    boolean table = source.format().isTable();
    if (!table
        && (label != null
            || !textColumns.isEmpty()
            || !ignoredColumns.isEmpty()
            || !skippedLines.isEmpty())) {
      throw new IllegalArgumentException(
          "--label, --text-columns, --ignore-columns and --skip-lines are for CSV and Parquet, but "
              + source.name()
              + " is "
              + source.format().description());
    }
    if (labelFile != null
        && (source.format() == Format.LIBSVM || source.format() == Format.DATASET)) {
      throw new IllegalArgumentException(
          "--labels is not needed: "
              + source.name()
              + " is "
              + source.format().description()
              + ", with its own labels");
    }
    if (labelFile != null && label != null) {
      throw new IllegalArgumentException("give --label or --labels, not both");
    }
  }
}
