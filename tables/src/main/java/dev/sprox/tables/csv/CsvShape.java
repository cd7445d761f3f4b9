package dev.sprox.tables.csv;

import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.csv.CsvSample.Row;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Amount;
import dev.sprox.tables.text.Numbers;
import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a table's header and rows are.
 *
 * @param body the sampled rows below the header
 */
record CsvShape(Headings headings, List<Row> body) {
  private static final int TITLE_ROWS = 30;
  private static final int DECISIVE_LEAD = 200;

  /** A cell with so many words is a sentence. */
  private static final int SENTENCE_WORDS = 6;

  /**
   * Finds the header by the known column names if there are any, or else by where numbers start.
   */
  static CsvShape of(CsvSample sample, Source source, Set<String> knownNames) {
    List<Row> rows = sample.rows();
    int width = sample.usualWidth();
    Boolean stated = source.reading().header;
    if (!Boolean.FALSE.equals(stated) && hasRowNames(rows, width)) {
      source.note(
          "the header is one field short, so the first field of each row is taken for its name");
      return new CsvShape(
          new Headings(
              true, Stream.concat(Stream.of(""), rows.getFirst().cells().stream()).toList()),
          rows.subList(1, rows.size()));
    }
    int header = stated == null ? rowWithMost(rows, knownNames) : stated ? 0 : -1;
    int first = header + 1;
    if (stated == null && header < 0) {
      first = firstDataRow(rows, width);
      header = fullestRow(rows.subList(0, first), width);
      first = header < 0 ? first : header + 1;
    }
    if ((header < 0 ? first : header) > 0) {
      source.note(
          "the text above line " + rows.get(header < 0 ? first : header).line() + " is skipped");
    }
    List<Row> body = rows.subList(first, rows.size());
    if (body.isEmpty()) {
      throw source.error("has a header but no rows");
    } else if (header < 0) {
      return new CsvShape(Headings.numbered(width), body);
    }
    List<String> names = new ArrayList<>(rows.get(header).cells());
    names.set(0, names.getFirst().replaceFirst("^# ", ""));
    if (stated == null
        && knownNames.isEmpty()
        && 2 * names.stream().filter(Numbers::isNumberInSomeStyle).count() > names.size()) {
      source.note(
          "line "
              + rows.get(header).line()
              + " is taken for the header; if it is data, give Table.header(false)");
    }
    return new CsvShape(new Headings(true, List.copyOf(names)), body);
  }

  /** As R's write.table has them: all different, and with no heading. */
  private static boolean hasRowNames(List<Row> rows, int width) {
    Row first = rows.getFirst();
    List<Row> body = rows.subList(1, rows.size());
    return width > 2
        && body.size() > 1
        && first.cells().size() == width - 1
        && first.filled() == width - 1
        && first.cells().stream().noneMatch(CsvShape::isAmount)
        && body.stream().allMatch(row -> row.cells().size() == width)
        && body.stream().anyMatch(row -> !row.cell(width - 1).isEmpty())
        && body.stream().map(row -> row.cell(0)).distinct().count() == body.size()
        && (IntStream.range(0, width).anyMatch(field -> isAmount(body.getFirst().cell(field)))
            || IntStream.range(0, width).noneMatch(field -> holdsNumbers(body, field)));
  }

  private static int rowWithMost(List<Row> rows, Set<String> names) {
    int best = -1;
    long most = 0;
    for (int row = 0; row < Math.min(rows.size(), TITLE_ROWS) && !names.isEmpty(); row++) {
      long found =
          rows.get(row).cells().stream().map(Words::key).distinct().filter(names::contains).count();
      if (found > most) {
        best = row;
        most = found;
      }
    }
    return best;
  }

  private static int firstDataRow(List<Row> rows, int width) {
    List<Row> lower = rows.subList(rows.size() / 2, Math.min(rows.size(), rows.size() / 2 + 20));
    int[] numeric = IntStream.range(0, width).filter(field -> holdsNumbers(lower, field)).toArray();
    for (int at = 0; at < Math.min(rows.size(), TITLE_ROWS); at++) {
      Row row = rows.get(at);
      if (row.cells().size() < width || (at == 0 && countsFromZero(row) && rows.size() > 1)) {
        continue;
      }
      if (numeric.length == 0) {
        if (2 * row.filled() > width) {
          return isLikeRows(row, rows.subList(at + 1, rows.size())) ? at : at + 1;
        }
      } else if (IntStream.of(numeric).anyMatch(field -> isAmount(row.cell(field)))
          && IntStream.of(numeric)
              .allMatch(field -> isAmount(row.cell(field)) || Words.isMissing(row.cell(field)))
          && (width < 3 || 2 * row.filled() > width || at > 0)) {
        return at;
      }
    }
    return Math.min(rows.size(), TITLE_ROWS);
  }

  /** The header that pandas writes for columns without names: 0, 1, 2 and so on. */
  private static boolean countsFromZero(Row row) {
    int offset = row.cell(0).isEmpty() ? 1 : 0;
    return row.cells().size() > 3
        && IntStream.range(offset, row.cells().size())
            .allMatch(field -> row.cell(field).equals(Integer.toString(field - offset)));
  }

  /**
   * In a table of words only, a row is data if one of its cells comes again in another row, or is a
   * sentence above sentences. Above sentences, a single word is a heading.
   */
  private static boolean isLikeRows(Row row, List<Row> below) {
    int recurring = 0;
    int sentences = 0;
    for (int field = 0; field < row.cells().size(); field++) {
      int at = field;
      String cell = row.cell(field);
      if (!cell.isEmpty()
          && below.stream()
              .anyMatch(
                  other -> other.cell(at).equals(cell) && !other.cells().equals(row.cells()))) {
        recurring++;
      } else if (below.stream().mapToInt(other -> words(other.cell(at))).average().orElse(0)
          >= SENTENCE_WORDS) {
        sentences += 2 * words(cell) > SENTENCE_WORDS ? 1 : cell.matches("[\\p{Ll}_]+") ? -1 : 0;
      }
    }
    return recurring + sentences > 0;
  }

  private static int words(String tidy) {
    return tidy.length() - tidy.replace(" ", "").length() + 1;
  }

  private static int fullestRow(List<Row> above, int width) {
    int best = -1;
    long most = width > 1 ? 1 : 0;
    for (int row = 0; row < above.size(); row++) {
      List<String> cells = above.get(row).cells();
      long distinct = cells.stream().filter(cell -> !cell.isEmpty()).distinct().count();
      boolean titleWithCommas =
          cells.size() > width && !cells.getLast().isEmpty() && above.size() > row + 1;
      if ((distinct > most || (distinct == width - 1 && best < 0 && cells.size() == width))
          && !titleWithCommas) {
        best = row;
        most = distinct;
      }
    }
    return best;
  }

  /** Whether at least half of the cells that are not missing are meant as numbers. */
  static boolean holdsNumbers(List<Row> rows, int field) {
    int numbers = 0;
    int words = 0;
    for (Row row : rows) {
      if (isAmount(row.cell(field))) {
        numbers++;
      } else if (!Words.isMissing(row.cell(field))) {
        words++;
      }
      if (Math.abs(numbers - words) > DECISIVE_LEAD) {
        break;
      }
    }
    return numbers > 0 && numbers >= words;
  }

  private static boolean isAmount(String cell) {
    return Numbers.isNumberInSomeStyle(cell) || Amount.of(cell) != null;
  }

  /** Whether no sampled row has a value in this field. */
  boolean isEmpty(int field) {
    return body.stream().allMatch(row -> Words.isMissing(row.cell(field)));
  }
}
