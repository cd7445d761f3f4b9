package dev.sprox.tools.command;

import dev.sprox.tables.encode.TableSummary;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.output.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What `info` shows of a table.
 *
 * @param given the file and the flags that the suggested command repeats
 */
record TableView(TableSummary summary, List<String> given) {
  private static final int COLUMNS_SHOWN = 200;

  String toText() {
    List<TableSummary.Column> columns = summary.columns();
    List<List<String>> rows =
        IntStream.range(0, Math.min(columns.size(), COLUMNS_SHOWN)).mapToObj(this::row).toList();
    StringBuilder text = new StringBuilder("\n");
    text.append(new Table(List.of("", "column", "type", "gaps", "values", ""), rows).toText());
    if (columns.size() > COLUMNS_SHOWN) {
      text.append(
          "and "
              + Figures.count(columns.size() - COLUMNS_SHOWN)
              + " more columns, which --json lists\n");
    }
    text.append(summary.troubles().isEmpty() ? "" : "\n");
    summary
        .troubles()
        .forEach(
            trouble ->
                text.append("- ").append(Table.wrap(FlagNames.spell(trouble), 2)).append('\n'));
    return text + "\nTry: " + command() + "\n";
  }

  private List<String> row(int field) {
    TableSummary.Column column = summary.columns().get(field);
    return List.of(
        Integer.toString(field + 1),
        column.name(),
        column.type(),
        column.gaps() == 0 ? "" : Figures.count(column.gaps()),
        (column.exact() ? "" : "~") + Figures.count(column.values()),
        column.examples());
  }

  Map<String, Object> toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("table_columns", summary.columns().stream().map(TableView::toJson).toList());
    json.put("troubles", summary.troubles().stream().map(FlagNames::spell).toList());
    json.put("command", command());
    return json;
  }

  private static Map<String, Object> toJson(TableSummary.Column column) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", column.name());
    json.put("type", column.type());
    json.put("gaps", column.gaps());
    json.put("values", column.values());
    json.put("examples", column.examples());
    return json;
  }

  private String command() {
    return Stream.of(
            List.of("sprox", "fit"),
            given,
            summary.settings().stream().map(FlagNames::spell).toList(),
            List.of("--model", "model.sprox"))
        .flatMap(List::stream)
        .map(TableView::shellWord)
        .collect(Collectors.joining(" "));
  }

  private static String shellWord(String word) {
    return word.matches("[\\w./,:=+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
