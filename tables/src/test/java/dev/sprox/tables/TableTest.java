package dev.sprox.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Evaluation;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.scoring.Measure;
import dev.sprox.scoring.NamedRow;
import dev.sprox.scoring.Predictor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableTest {
  private static final List<String> NAMES = List.of("plan", "spent", "joined", "years", "claims");
  private static final Features FEATURES = Features.label("claims").exposure("years");
  private static final List<List<Object>> ROWS =
      IntStream.range(0, 120)
          .mapToObj(
              row ->
                  Arrays.<Object>asList(
                      row % 17 == 0 ? null : List.of("basic", "family", "gold").get(row % 3),
                      row % 13 == 0 ? null : row % 29 / 4.0,
                      LocalDate.of(2024, 1, 1).plusDays(row * 3L),
                      0.5 + row % 2,
                      row % 3 * (row % 2) + row % 29 / 20))
          .toList();

  @TempDir Path folder;

  private Path csv() throws IOException {
    return Files.write(
        folder.resolve("table.csv"),
        Stream.concat(Stream.of(NAMES), ROWS.stream())
            .map(
                row ->
                    row.stream()
                        .map(cell -> Objects.toString(cell, ""))
                        .collect(Collectors.joining(",")))
            .toList());
  }

  private static ModelSearch.Result search(Table table) {
    try (EncodedTable rows = table.encode(FEATURES)) {
      return ModelSearch.defaults().run(rows, Options.defaults().threads(1));
    }
  }

  @Test
  void aFileAListAndAQueryGiveOneModel() throws Exception {
    Table file = Table.read(csv());
    ModelSearch.Result result = search(file);
    assertThat(result.model().lossName()).isEqualTo("poisson");
    assertThat(result.heldOut().orElseThrow().get(Measure.DEVIANCE))
        .isLessThan(result.interceptAlone().orElseThrow().get(Measure.DEVIANCE));
    double[] expected = file.predict(result.model());
    assertThat(file.predict(search(Table.of(NAMES, ROWS)).model())).isEqualTo(expected);
    try (Connection database = DriverManager.getConnection("jdbc:h2:mem:");
        Statement statement = database.createStatement()) {
      statement.execute(
          "create table t(plan clob, spent decimal(5, 2), joined date, years real, claims int) as select * from csvread('"
              + csv()
              + "')");
      Table query = Table.of(statement.executeQuery("select * from t"));
      assertThat(query.predict(search(query).model())).isEqualTo(expected);
    }
  }

  @Test
  void evaluationAgreesWithPrediction() {
    Table table = Table.of(NAMES, ROWS);
    Model model = search(table).model();
    double[] predicted = table.predict(model);
    double error =
        IntStream.range(0, ROWS.size())
            .mapToDouble(row -> Math.abs(predicted[row] - (Integer) ROWS.get(row).getLast()))
            .average()
            .orElseThrow();
    try (EncodedTable rows = table.encodeFor(model)) {
      assertThat(Evaluation.of(model, rows).get(Measure.MAE)).isCloseTo(error, within(1e-12));
    }
  }

  @Test
  void aServiceKnowsTheTablesOwnWordsForAGap() throws IOException {
    Table table =
        Table.of(
            List.of("x", "y"),
            IntStream.range(0, 40)
                .mapToObj(
                    row -> List.of(row % 5 == 0 ? -999 : row / 3.0, row % 5 == 0 ? 50.5 : row))
                .toList());
    Path file = folder.resolve("model");
    try (EncodedTable rows = table.missingValues("-999").encode(Features.label("y"))) {
      ModelSearch.defaults().run(rows).model().save(file);
    }
    Predictor service = Predictor.load(file);
    for (NamedRow row :
        List.of(NamedRow.of(service).set("x", -999), NamedRow.of(service).set("x", "-999.0"))) {
      assertThat(service.predict(row.columns(), row.values(), row.count()))
          .isEqualTo(table.predict(Model.load(file))[0])
          .isCloseTo(50.5, within(1.0));
    }
  }

  @Test
  void faultsNameThePlaceAndTheMethod() {
    assertThatThrownBy(() -> Table.read(csv()).encode(Features.label("claim")))
        .hasMessageContainingAll("Features.label", "did you mean claims?");
    assertThatThrownBy(
            () ->
                Table.of(List.of("x", "y"), List.of(List.of(1, 2), List.of(3)))
                    .encode(Features.label("y")))
        .hasMessageContaining("row 2 has 1 cells");
  }
}
