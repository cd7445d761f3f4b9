package dev.sprox.scoring.table;

import dev.sprox.scoring.table.Input.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An encoding as entries of a schema's metadata; docs/file-formats.md has their layout. Names and
 * keys are tidy, so they hold no tab and no line feed. The keys themselves are in the column names.
 */
public final class StoredEncoding {
  private static final String FIRST_VERSION = "1";
  private static final String VERSION = "2";

  private StoredEncoding() {}

  public static Map<String, String> write(Encoding encoding) {
    StringJoiner inputs = new StringJoiner("\n");
    for (Input input : encoding.inputs) {
      inputs.add(input.name() + "\t" + input.role() + "\t" + input.unit() + "\t" + input.fill());
    }
    int[] owners = encoding.termOfColumn();
    for (int input : encoding.numeric) {
      if (encoding.marksGaps(input)) {
        owners[encoding.gapColumns[input]] = -1 - input;
      }
    }
    return Map.of(
        "table.version",
        encoding.isFirstVersion() ? FIRST_VERSION : VERSION,
        "table.missing",
        String.join("\n", encoding.missingValues().spellings()),
        "table.header",
        Boolean.toString(encoding.hasHeader()),
        "table.loose",
        Boolean.toString(encoding.isLoose()),
        "table.inputs",
        inputs.toString(),
        "table.terms",
        encoding.terms.stream().map(StoredEncoding::line).collect(Collectors.joining("\n")),
        "table.columns",
        join(Arrays.copyOfRange(owners, encoding.numeric.length, owners.length)));
  }

  private static String line(Term term) {
    boolean baseline = term.size() > 0 && term.columns.value(0) == Term.BASELINE;
    return String.join(
        "\t",
        term.kind.name(),
        term.prefix,
        join(term.categories),
        join(term.factors),
        Integer.toString(term.buckets),
        baseline ? term.columns.key(0) : "");
  }

  /**
   * The encoding that a schema records, or one of numbers if it only names its columns.
   *
   * @throws IllegalArgumentException if it is damaged, or of a later version
   */
  public static Optional<Encoding> read(Map<String, String> metadata, List<String> columnNames) {
    String version = metadata.get("table.version");
    if (version != null && !version.equals(VERSION) && !version.equals(FIRST_VERSION)) {
      throw new IllegalArgumentException(
          "the table encoding has version " + version + ", which needs a later sprox");
    }
    try {
      if (version != null) {
        return Optional.of(current(metadata, columnNames));
      } else if (metadata.containsKey("csv.kinds")) {
        return Optional.of(ofFirstRelease(metadata, columnNames));
      }
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      throw new IllegalArgumentException("the table encoding does not fit the column names", e);
    }
    List<Input> numbers = columnNames.stream().map(name -> new Input(name, Role.NUMBER)).toList();
    return numbers.isEmpty() ? Optional.empty() : Optional.of(new Encoding(numbers, true, false));
  }

  private static Encoding current(Map<String, String> stored, List<String> names) {
    List<Input> inputs = new ArrayList<>();
    for (String[] line : lines(stored, "table.inputs")) {
      inputs.add(new Input(line[0], Role.valueOf(line[1]), line[2], Double.parseDouble(line[3])));
    }
    Encoding encoding =
        new Encoding(
            inputs,
            Boolean.parseBoolean(stored.get("table.header")),
            Boolean.parseBoolean(stored.get("table.loose")));
    if (FIRST_VERSION.equals(stored.get("table.version"))) {
      encoding.setFirstVersion();
    }
    encoding.setMissingValues(
        new MissingValues(stored.getOrDefault("table.missing", "").lines().toList()));
    for (String[] line : lines(stored, "table.terms")) {
      Term term =
          new Term(
              Term.Kind.valueOf(line[0]),
              line[1],
              features(line[2], inputs),
              features(line[3], inputs),
              Integer.parseInt(line[4]));
      if (!line[5].isEmpty()) {
        term.addBaseline(line[5]);
      }
      encoding.add(term);
    }
    for (int owner : split(stored.getOrDefault("table.columns", ""))) {
      if (owner < 0) {
        encoding.addGapColumn(-1 - owner);
      } else {
        adopt(encoding, encoding.terms.get(owner), names);
      }
    }
    require(names.isEmpty() || names.size() == encoding.columnNames().size());
    return encoding;
  }

  /** Model format 1 has a letter for each field, and one-hot columns named field=value. */
  private static Encoding ofFirstRelease(Map<String, String> stored, List<String> names) {
    String kinds = stored.getOrDefault("csv.kinds", "");
    String[] fields = stored.getOrDefault("csv.names", "").split("\n", -1);
    double fill = "zero".equals(stored.get("csv.missing")) ? 0 : Double.NaN;
    Role[] roles = {Role.NUMBER, Role.TEXT, Role.LABEL, Role.IGNORED};
    List<Input> inputs =
        IntStream.range(0, fields.length)
            .mapToObj(i -> new Input(fields[i], roles["ntl-".indexOf(kinds.charAt(i))], "", fill))
            .toList();
    Encoding encoding = new Encoding(inputs, Boolean.parseBoolean(stored.get("csv.header")), false);
    encoding.setFirstVersion();
    for (int i = kinds.indexOf('t'); i >= 0; i = kinds.indexOf('t', i + 1)) {
      encoding.add(new Term(Term.Kind.VALUES, fields[i] + "=", new int[] {i}, new int[0], 0));
    }
    while (encoding.columnNames().size() < names.size()) {
      String name = names.get(encoding.columnNames().size());
      adopt(
          encoding,
          encoding.terms.stream()
              .filter(term -> name.startsWith(term.prefix))
              .findFirst()
              .orElseThrow(IllegalArgumentException::new),
          names);
    }
    return encoding;
  }

  private static void adopt(Encoding encoding, Term term, List<String> names) {
    String name = names.get(encoding.columnNames().size());
    int before = term.size();
    encoding.addColumn(term, name.substring(term.prefix.length()));
    require(name.startsWith(term.prefix) && term.size() > before);
  }

  private static int[] features(String list, List<Input> inputs) {
    int[] numbers = split(list);
    require(IntStream.of(numbers).allMatch(input -> inputs.get(input).isFeature()));
    return numbers;
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new IllegalArgumentException();
    }
  }

  private static List<String[]> lines(Map<String, String> stored, String key) {
    return stored.getOrDefault(key, "").lines().map(line -> line.split("\t", -1)).toList();
  }

  private static String join(int[] numbers) {
    StringBuilder text = new StringBuilder();
    for (int number : numbers) {
      text.append(text.isEmpty() ? "" : " ").append(number);
    }
    return text.toString();
  }

  private static int[] split(String list) {
    return list.isEmpty()
        ? new int[0]
        : Arrays.stream(list.split(" ")).mapToInt(Integer::parseInt).toArray();
  }
}
