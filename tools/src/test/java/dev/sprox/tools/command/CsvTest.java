package dev.sprox.tools.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.training.Result;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest extends Cli {
  private static final String CLEAN =
      """
      age,income,city,label
      31,1250.5,Zürich,yes
      45,-300,New York,no
      0,18000.25,Zürich,no
      """;
  private static final List<String> ROWS =
      List.of(
          "yes age:31 income:1250.5 city=Zürich:1",
          "no age:45 income:-300 city=New York:1",
          "no income:18000.25 city=Zürich:1");

  static Stream<String> ordinaryForms() {
    String german = CLEAN.replace(',', ';').replace('.', ',');
    return Stream.of(
        CLEAN,
        "\ufeff" + CLEAN.replace("\n", "\r\n"),
        CLEAN.replace('\n', '\r'),
        CLEAN.strip(),
        CLEAN.replace("\n", "\n \n\n") + ",,,\n",
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', '|'),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replaceAll("([^,\n]+)", "\"$1\""),
        CLEAN.replaceAll("([^,\n]+)", "\"$1\"").replace(",", ", "),
        CLEAN.replace("18000.25", "\"18,000.25\"").replace("-300", "\u22123E2"),
        CLEAN.replace("New York", "\"New\nYork\"").replaceFirst("ü", "u\u0308"),
        CLEAN.replace("Zürich,no", "Zürich,NO"),
        german,
        german.replace("18000", "18.000").replace("1250", "1\u00a0250"),
        "sep=;\n" + german,
        CLEAN + "Total,18950.75,,\n",
        CLEAN.replace("\n0,", "\nage,income,city,label\n0,"),
        "Customers, March\n\n" + CLEAN,
        "Customers,,,\nExported,2024-01-31,,\n,,,\n" + CLEAN,
        ",about,,\n" + CLEAN,
        "# made by a script\n" + CLEAN + "# the end\n",
        "```csv\n" + CLEAN + "```\n",
        "," + CLEAN.replaceAll("\n(?=.)", "\n7,"));
  }

  @ParameterizedTest
  @MethodSource("ordinaryForms")
  void ordinaryFormsReadAsTheCleanFile(String text) {
    assertThat(rows(file(text))).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "windows-1252"})
  void encodings(String encoding) {
    assertThat(rows(file(CLEAN.getBytes(Charset.forName(encoding))))).isEqualTo(ROWS);
  }

  @Test
  void aStatedCodePageDecides() {
    Path data = file(CLEAN.replace("Zürich", "Łódź").getBytes(Charset.forName("windows-1250")));
    assertThat(sprox("info", data).err()).contains("--encoding");
    assertThat(rows(data, "--encoding windows-1250").getFirst()).endsWith("city=Łódź:1");
  }

  @Test
  void anAmbiguousMarkNeedsTheFlag() {
    Path data = file("x;y\n1.234;1\n5.000;0\n");
    sprox("train", data).fails(1, "--decimal");
    assertThat(rows(data, "--decimal comma")).containsExactly("1 x:1234", "0 x:5000");
    assertThat(rows(data, "--decimal point")).containsExactly("1 x:1.234", "0 x:5");
  }

  @Test
  void theLabelGoesByNameOrNumber() {
    Path data = file("a,b,c\n1,2,3\n4,5,6\n");
    sprox("train", data).fails(1, "--label", "a, b, c");
    sprox("train --label bb", data).fails(1, "did you mean b?");
    assertThat(rows(data, "--label B"))
        .containsExactly("2 a:1 c:3", "5 a:4 c:6")
        .isEqualTo(rows(data, "--label 2"));
    assertThat(rows(data, "--label c --text-columns a --ignore-columns 2"))
        .containsExactly("3 a=1:1", "6 a=4:1");
    assertThat(rows(data, "--labels", file("up\ndown\n")))
        .containsExactly("up a:1 b:2 c:3", "down a:4 b:5 c:6");
  }

  @Test
  void tablesWithoutAHeader() {
    assertThat(rows(file("1,0.5,2\n0,0,3\n"))).containsExactly("1 1:0.5 2:2", "0 2:3");
    assertThat(rows(file(" 1.0e+00   5e-1 2\n 0 0   3\n"))).containsExactly("1 1:0.5 2:2", "0 2:3");
    assertThat(rows(file("e,x\np,y\ne,y\np,x\n")))
        .containsExactly("e 2=x:1", "p 2=y:1", "e 2=y:1", "p 2=x:1");
    assertThat(rows(file("0,1,2,3\n5,6,7,8\n9,1,1,1\n"), "--label 3"))
        .containsExactly("8 0:5 1:6 2:7", "1 0:9 1:1 2:1");
  }

  @Test
  void timesAreNotTakenForLibsvmPairs() {
    assertThat(rows(file("when,y\n2024-01-31 12:30,1\n2024-01-31 12:45,0\n")))
        .containsExactly("1 when=2024-01-31 12:30:1", "0 when=2024-01-31 12:45:1");
  }

  @Test
  void faultsNameTheLineAndTheFlag() {
    sprox("train", file(CLEAN.replace("-300", "about 300")))
        .fails(1, "line 3", "income", "'about 300'");
    sprox("train", file(CLEAN.replace("-300", "3,5"))).fails(1, "line 3", "5 fields");
    sprox("train", file(CLEAN.replace("York,no", "York,"))).fails(1, "line 3", "label is missing");
    sprox("train", file(CLEAN.replace("York,no", "York,\"no"))).fails(1, "line 3", "quote");
    sprox("train", file(CLEAN.replace("income", "Age")))
        .fails(1, "two columns", "--ignore-columns 2");
    sprox("train", file("h,y\n170 cm,1\n6 ft,0\n")).fails(1, "line 3", "'6 ft'");
    sprox("train", file("age,income,label\n")).fails(1, "no rows");
  }

  @Test
  void flagsSettleTheFaults() {
    assertThat(rows(file(CLEAN.replace("0,18000", "NA,18000")), "--missing-as-zero"))
        .isEqualTo(ROWS);
    Path units = file(CLEAN.replace("label\n", "label\nyears,EUR,,\n"));
    sprox("train", units).fails(1, "line 2", "--skip-lines");
    assertThat(rows(units, "--skip-lines 2")).isEqualTo(ROWS);
  }

  @Test
  void aChangeOfTypeFarDownIsNeverSilent() {
    String start = "a,b,y\n" + "1,,0\n".repeat(3000);
    sprox("train", file(start + "many,,1\n")).fails(1, "line 3002", "'many'");
    assertThat(rows(file(start + "2,5,1\n")).getLast()).isEqualTo("1 a:2 b:5");
    sprox("train", file(start + "\"1,234\",,1\n")).fails(1, "line 3002", "--decimal");
  }

  @Test
  void theLaterWordIsThePositiveLabel() {
    Path data = file("x,y\n1,Yes\n2,yes\n-1,no\n-2,No\n");
    Path model = train(data, "--l2 0.1");
    assertThat(weights(model).get("1")).isPositive();
    assertThat(sprox("predict", model, data).lines()).containsExactly("Yes", "Yes", "no", "no");
    assertThat(sprox("eval --json", model, file("y,x\nNO,-1\nYES,-1\n")).number("accuracy"))
        .isEqualTo(0.5);
    sprox("eval", model, file("y,x\nmaybe,1\n")).fails(1, "line 2", "'maybe'");
  }

  @Test
  void predictionMatchesColumnsByName() {
    Path model =
        train(file("size,zip,y\n1,a1,2\n2,20,3\n3,a1,7\n4,b2,8\n"), "--loss squared --l2 0.1");
    Map<String, Double> weights = weights(model);
    double base = weights.get("intercept") + 2 * weights.get("1");
    Result result = sprox("predict", model, file("Export\nnote;ZIP;Size\nx;20;2,0\ny;77;2\n"));
    assertThat(result.numbers())
        .containsExactly(new double[] {base + weights.get("3"), base}, within(1e-12));
    assertThat(result.err()).contains("1 cells", "never saw");
    sprox("predict", model, file("size,code\n1,a1\n")).fails(1, "no column 'zip'");
    sprox("predict", model, file("2,20\n")).fails(1, "--no-header");
    assertThat(sprox("predict --no-header", model, file("2,20\n")).numbers()[0])
        .isEqualTo(result.numbers()[0]);
    sprox("predict", model, file("0 1:1\n")).fails(1, "by name");
  }

  @Test
  void aMappedFileAndAStartingModelMatchByNameToo() {
    Path data = file("a,b,c,y\n1,0,u,2\n2,5,v,3\n3,1,u,7\n");
    Path reordered = file("c,b,a,y\nv,5,2,3\nu,0,1,2\nu,1,3,7\n");
    Path model = train(data, "--loss squared --l2 0.1");
    Path mapped = newPath();
    sprox("convert", reordered, mapped).ok();
    assertThat(sprox("predict", model, mapped).numbers())
        .containsExactly(sprox("predict", model, reordered).numbers(), within(1e-12));
    assertThat(
            sprox(
                    "train --json --loss squared --l2 0.1 --max-epochs 1 --solver proxasaga",
                    reordered,
                    "--start",
                    model)
                .number("objective"))
        .isCloseTo(
            sprox("train --json --loss squared --l2 0.1 --tol 1e-10", data).number("objective"),
            within(1e-8));
  }

  @Test
  void oneHotColumnsFormGroups() {
    Path data = file("c,x,y\nu,1,2\nv,2,3\nw,3,7\nu,1,1\n");
    assertClose(
        weights(train(data, "--loss squared --group-l1 0.1")),
        weights(train(data, "--loss squared --group-l1 0.1 --groups", file("x\nc\nc\nc\n"))));
  }

  @Test
  void tooManyFieldsAreRefused() {
    sprox("train", file("1,".repeat(1 << 20) + "1\n")).fails(1, "limit", "1048576");
  }
}
