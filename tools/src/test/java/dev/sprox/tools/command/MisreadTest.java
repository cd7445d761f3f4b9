package dev.sprox.tools.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.scoring.table.Dates;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as other programs write them. */
class MisreadTest extends Cli {
  private static Path resource(String name) {
    return Path.of("src/test/resources", name);
  }

  private Path table(String header, int rows, IntFunction<String> row) {
    return file(
        header
            + "\n"
            + IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", "", "\n")));
  }

  private Path fit(Object... arguments) {
    Path model = newPath();
    sprox(
            Stream.concat(Stream.of("fit --threads 1 --model", model), Stream.of(arguments))
                .toArray())
        .ok();
    return model;
  }

  @SuppressWarnings("unchecked")
  private static Map<String, Double> named(Path model) {
    Map<String, Double> weights = new LinkedHashMap<>();
    ((List<Map<String, Object>>) sprox("weights --format json", model).json().get("weights"))
        .forEach(entry -> weights.put((String) entry.get("name"), (Double) entry.get("weight")));
    return weights;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--text-columns int,unsigned,float,double,decimal,half,day"})
  void everyFlatTypeReadsAsInCsv(String flags) {
    List<Path> both = List.of(resource("flat.csv"), resource("flat.parquet"));
    for (Path training : both) {
      Path model = fit(training, "--l2 0.1", flags);
      assertThat(named(model).keySet())
          .contains("zoned hour=22", "offset hour=8", "seconds", "nanos");
      Result parquet = sprox("predict", model, both.getLast());
      assertThat(parquet.err()).isEmpty();
      // A half's three digits are all that its text keeps.
      assertThat(parquet.numbers())
          .containsExactly(
              sprox("predict", model, both.getFirst()).numbers(),
              within(flags.isEmpty() ? 1e-3 : 1e-12));
    }
  }

  @Test
  void modelsOfTheFirstEncodingPredictAsTheyDid() throws IOException {
    for (String[] pair :
        new String[][] {
          {"first-encoding", "first-encoding.csv"}, {"first-encoding-flat", "flat.parquet"}
        }) {
      double[] then =
          Files.readAllLines(resource(pair[0] + ".txt")).stream()
              .mapToDouble(Double::parseDouble)
              .toArray();
      assertThat(sprox("predict", resource(pair[0] + ".sprox"), resource(pair[1])).numbers())
          .containsExactly(then, within(1e-12));
    }
  }

  @Test
  void aFolderOfPartsIsReadWholeAndJoinedPartsAreRefused() throws IOException {
    Path parts = newPath();
    for (String city : List.of("a%2Fb", "c")) {
      Files.copy(
          resource("flat.parquet"),
          Files.createDirectories(parts.resolve("city=" + city)).resolve("part-0.parquet"));
    }
    Files.writeString(parts.resolve("_SUCCESS"), "");
    List<String> rows = rows(parts, "--label y");
    assertThat(rows).hasSize(48);
    assertThat(rows.getFirst()).contains("city=a/b:1");
    assertThat(rows.getLast()).contains("city=c:1");
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (String name : List.of("types.parquet", "flat.parquet")) {
      joined.write(Files.readAllBytes(resource(name)));
    }
    piped(new ByteArrayInputStream(joined.toByteArray()), "info -")
        .fails(1, "several Parquet files");
    Files.copy(resource("types.parquet"), parts.resolve("city=c/part-1.parquet"));
    sprox("convert --label y", parts, newPath()).fails(1, "part-1.parquet has the columns");
  }

  @Test
  void longDecimalsKeepEveryDigitAndDeepStructsAreRefused() {
    Path data = shared("misread/decid.parquet");
    assertThat(sprox("predict --keep-columns id", fit(data), data).lines().get(1))
        .startsWith("1234567890123456789,");
    sprox("info", shared("misread/deep.parquet")).fails(1, "limit of 100");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "uuuu-MM-dd HH:mm:ss 'PST'",
        "uuuu-MM-dd HH:mm:ss 'AEST'",
        "uuuu-MM-dd HH:mm:ss 'AMT'",
        "M/d/uuuu h:mm:ss.SSS a",
        "MMM d, uuuu h:mm:ssa 'PDT'",
        "uuuu-MM-dd'T'HH:mm:ss.SSSSSS'+01:00'",
        "dd.MM.uu HH:mm:ss",
        "uuuuMMdd HH:mm:ss",
        "ddMMMuuuu:HH:mm:ss",
        "dd-MMM-uu hh:mm:ss a"
      })
  void datesReadAsTheJdkWritesThem(String pattern) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    for (long second = 1_000_000_000; second < 1_800_000_000; second += 1_234_567) {
      String text = format.format(LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC));
      assertThat(new Dates(false).parse(text, pattern.startsWith("d")))
          .as(text)
          .isCloseTo(second / 86400.0, within(1e-9));
    }
  }

  @Test
  void otherFormsOfADateScoreAlike() {
    LocalDate start = LocalDate.of(2024, 1, 1);
    Path model =
        fit(
            table(
                "day,y",
                60,
                row -> start.plusDays(row).format(DateTimeFormatter.BASIC_ISO_DATE) + "," + row),
            "--l2 1e-6");
    assertThat(
            sprox("predict", model, file("day\n2024-01-31\n31.01.24\n20240131\n31JAN2024\n45322\n"))
                .numbers())
        .hasSize(5)
        .satisfies(all -> assertThat(DoubleStream.of(all)).allMatch(y -> Math.abs(y - 30) < 0.01));
    sprox("predict", model, file("day\n19753\n")).fails(1, "line 2", "not a date");
    assertThat(sprox("predict", model, file("day\n1/31/55\n")).ok().err())
        .contains("2055", "century");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\\N", "<NA>", "NaT", "#DIV/0!", "-999", "unknown"})
  void wordsForAGapAreGaps(String word) {
    String clean = "x,c,y\n,u,0\n1,,1\n2,v,1\n4,Nat,0\n5,v,1\n";
    Path marked = file(clean.replace("\n,", "\n" + word + ",").replace(",,", "," + word + ","));
    Path model =
        fit(
            marked,
            "--l2 0.1 --folds 2 --loss squared",
            word.matches("-999|unknown") ? "--missing-values=" + word : "");
    Path same = fit(file(clean), "--l2 0.1 --folds 2 --loss squared");
    assertThat(named(model)).isEqualTo(named(same)).containsKey("c=nat");
    assertThat(sprox("predict", model, marked).numbers())
        .isEqualTo(sprox("predict", same, file(clean)).numbers());
  }

  @Test
  void rAndSparkQuoteWithBackslashes() {
    assertThat(rows(file("\"x\" \"c\" \"y\"\n\"1\" 5 \"say \\\"a\\\" b\" 1\n\"2\" 7 \"u\" 0\n")))
        .containsExactly("1 x:5 c=say \"a\" b:1", "0 x:7 c=u:1");
    assertThat(rows(file("c,y\n\"a \\\"b\\\", c\",1\n\"5\\\"\",0\n")))
        .containsExactly("1 c=a \"b\", c:1", "0 c=5\":1");
    assertThat(rows(file("c,y\n\"C:\\\",1\n\"a \"\"b\"\"\",0\n")))
        .containsExactly("1 c=C:\\:1", "0 c=a \"b\":1");
  }

  @ParameterizedTest
  @CsvSource({
    "Shift_JIS,男,女",
    "windows-1251,Москва,Казань",
    "GBK,北京,上海",
    "windows-1252,Größe,São Paulo"
  })
  void aCodePageIsFoundAndNamed(String charset, String first, String second) {
    Path data =
        file(
            ("c,y\n" + (first + ",1\n" + second + ",0\n").repeat(100))
                .getBytes(Charset.forName(charset)));
    assertThat(rows(data)).startsWith("1 c=" + first + ":1", "0 c=" + second + ":1");
    assertThat(sprox("info", data).err())
        .contains("--encoding", first.substring(first.length() - 1));
  }

  @Test
  void boundsGoByTheListedOrderOrByName() {
    List<String> zones = List.of("south", "north", "east");
    Path data =
        table("zone,y", 60, row -> zones.get(row % 3) + "," + (3 - 3 * (row % 3) + row / 100.0));
    Map<String, Double> bounded =
        named(fit(data, "--l2 0.01 --bounds", file("-inf 0\n-inf inf\n-inf inf\n")));
    assertThat(bounded).doesNotContainKey("zone=south").containsKey("zone=east");
    assertThat(
            named(fit(data, "--l2 0.01 --bounds", file("column,lower,upper\nzone=south,-inf,0\n"))))
        .isEqualTo(bounded);
    assertThat(named(fit(data, "--l2 0.01 --bounds", file("zone 0 1\n"))).values())
        .allMatch(weight -> weight > 0 && weight <= 1);
    sprox("fit --bounds", file("zone=south 0 1\nzone=west 0 1\n"), data)
        .fails(1, "line 2", "zone=west");
  }

  @Test
  void amountsWithAnExposureTotalWhatWasClaimed() {
    SplittableRandom random = new SplittableRandom(1);
    Path data =
        table(
            "x,years,y",
            4000,
            _ -> {
              double years = random.nextDouble(0.02, 1);
              return random.nextDouble()
                  + ","
                  + years
                  + ","
                  + (random.nextDouble() < 0.15 * Math.sqrt(years)
                      ? 900 * random.nextExponential()
                      : 0);
            });
    assertThat(
            sprox("eval --json", fit(data, "--exposure-column years"), data)
                .number("predicted_over_actual"))
        .isCloseTo(1, within(0.02));
  }

  /** With one category, a Poisson weight is the logarithm of a ratio of means. */
  @Test
  void withNoPenaltyTheWeightsAreAgainstAReferenceLevel() {
    int[] counts = {3, 1, 0, 4, 2, 1};
    Path data = table("area,y", 60, row -> "cab".charAt(row % 3) + "," + counts[row % 6]);
    Map<String, Double> weights = named(fit(data, "--loss poisson --l1 0 --l2 0"));
    assertThat(weights).containsOnlyKeys("area=b", "area=c");
    assertThat(weights.get("area=c")).isCloseTo(Math.log(7 / 3.0), within(1e-5));
    assertThat(
            named(
                fit(
                    table("age,y", 60, row -> row % 6 + "," + counts[row % 6]),
                    "--loss poisson --l1 0 --l2 0")))
        .containsOnlyKeys("age");
  }

  @Test
  void evalCountsARowByItsWeight() {
    Path data = file("x,w,y\n1,3,1\n2,1,5\n4,0,2\n3,2,0\n");
    Path model = train(data, "--loss squared --l2 0.1 --weight-column w");
    double repeated =
        sprox("eval --json", model, file("x,y\n1,1\n1,1\n1,1\n2,5\n3,0\n3,0\n")).number("rmse");
    assertThat(sprox("eval --json", model, data).number("rmse")).isCloseTo(repeated, within(1e-12));
    assertThat(
            sprox(
                    "eval --json",
                    model,
                    file("x,y\n1,1\n2,5\n3,0\n"),
                    "--row-weights",
                    file("3\n1\n2\n"))
                .number("rmse"))
        .isCloseTo(repeated, within(1e-12));
  }

  @Test
  void predictRefusesUnitsAndTellsTheTruthOfNewCodes() {
    Path model =
        fit(
            table(
                "grade,height,y",
                60,
                row -> (1 + row % 6) + "," + row / 7.0 + "," + (row % 6 + row / 9.0)));
    sprox("predict", model, file("grade,height\n-,-\n2,3\n")).fails(1, "line 2", "--skip-lines 2");
    sprox("predict", model, file("grade,height\npoints,cm\n2,3\n"))
        .fails(1, "line 2", "--skip-lines 2");
    assertThat(sprox("predict", model, file("grade,height\n60,3\n")).ok().err())
        .contains("only the column's slope");
  }

  @Test
  void timesComeFromAColumnOrAFileOfDates() {
    IntFunction<String> day = row -> LocalDate.of(2024, 1, 1).plusDays(row * 7L % 50).toString();
    Path data =
        table("day,x,y", 50, row -> day.apply(row) + "," + row % 11 + "," + (row % 11 + row % 3));
    Object flags =
        "cv --threads 1 --loss squared --points 3 --json --ignore-columns day --fold-times";
    Object points =
        sprox(flags, table("t", 50, row -> "" + row * 7 % 50), data).json().get("points");
    assertThat(sprox(flags, "day", data).json().get("points")).isEqualTo(points);
    assertThat(sprox(flags, table("t", 50, day), data).json().get("points")).isEqualTo(points);
  }

  @ParameterizedTest
  @ValueSource(strings = {"best", "one-se"})
  void heldOutPredictionsGiveTheScoreOfCv(String rule) throws IOException {
    Path data =
        table("x,z,y", 40, row -> row % 11 + "," + row % 7 + "," + (row % 11 + row % 3 * 3));
    Path written = newPath();
    Result result =
        sprox(
            "cv --loss squared --tol 1e-10 --points 20 --measure rmse --json --choose",
            rule,
            "--predictions",
            written,
            data);
    double square =
        Files.readAllLines(written).stream()
            .skip(1)
            .map(line -> line.split(","))
            .mapToDouble(
                cells -> Math.pow(Double.parseDouble(cells[1]) - Double.parseDouble(cells[2]), 2))
            .average()
            .orElseThrow();
    Object lambda = result.json().get(rule.replace('-', '_') + "_lambda");
    assertThat((List<?>) result.json().get("points"))
        .filteredOn(point -> ((Map<?, ?>) point).get("lambda").equals(lambda))
        .singleElement()
        .satisfies(
            point ->
                assertThat((Double) ((Map<?, ?>) point).get("score"))
                    .isCloseTo(Math.sqrt(square), within(1e-5)));
  }

  @Test
  void theSearchDoesNotDependOnTheLabelsUnit() {
    for (String flags : List.of("", "--l1-ratio 0", "--l1-ratio 0.5")) {
      for (double unit : new double[] {1e-4, 1e7}) {
        Path data =
            table(
                "x,z,y",
                90,
                row ->
                    row % 11 / 3.0
                        + ","
                        + row % 7 / 3.0
                        + ","
                        + unit * (row % 11 - row % 7 + row % 2 * 0.1));
        assertThat(
                (Double)
                    ((Map<?, ?>) sprox("fit --json", flags, data).json().get("held_out")).get("r2"))
            .as("%s %s", flags, unit)
            .isGreaterThan(0.99);
      }
    }
  }

  @Test
  void aReportHasTheWarningsAndTheDeciles() throws IOException {
    Path page = newPath();
    Result result =
        sprox(
                "fit --loss poisson --points 2 --lowest 0.5 --report",
                page,
                table("x,y", 50, row -> row / 9.0 + "," + row / 5))
            .ok();
    assertThat(result.err()).contains("weakest strength");
    assertThat(Files.readString(page)).contains("weakest strength", "Predicted against actual");
  }

  @Test
  void aPriorLendsATableItsEncoding() {
    Path first =
        fit(
            table(
                "plan,x,y",
                40,
                row -> "ab".charAt(row % 2) + "," + row / 7.0 + "," + (row % 2 + row / 7.0)),
            "--l2 0.01 --precisions");
    Path later = file("y,X,plan\n9,1,C\n9.5,2,c\n2,1,B\n");
    Path second = train(later, "--loss squared --l2 0.01 --prior", first);
    assertThat(named(second).keySet()).containsExactly("x", "plan=b", "plan=c");
    assertThat(sprox("predict", second, later).numbers()[0])
        .isGreaterThan(sprox("predict", first, later).numbers()[0] + 3);
  }

  @Test
  void numpyOutputReadsBackAsAnArray() {
    Path data = file("1 1:1 2:2\n0 1:-1\n1 2:3\n");
    Path model = train(data, "--l2 0.1");
    Path array = folder.resolve("out.npy");
    sprox("predict --probabilities --output", array, model, data).ok();
    String[] printed = sprox("predict --probabilities", model, data).lines().get(1).split(",");
    assertThat(rows(array, "--labels", file("1\n0\n1\n")))
        .hasSize(3)
        .startsWith("1 0:" + printed[1] + " 1:" + printed[2]);
    sprox("weights --output", array, model).ok();
    assertThat(rows(array, "--labels", file("1\n0\n1\n")).getLast())
        .isEqualTo("1 0:" + weights(model).get("intercept"));
  }

  @Test
  void aFewBytesCannotDeclareMillionsOfRows() {
    sprox("info", file("%%MatrixMarket matrix coordinate real general\n268000000 2 1\n1 1 1\n"))
        .fails(1, "limit");
  }

  @Test
  void aFileNamedLikeASettingKeepsItsName() {
    sprox("info", folder.resolve("Table.csv")).fails(1, "Table.csv: no such file");
  }

  @Test
  void theJavaExampleSavesTheCommandsModel() throws Exception {
    Path data =
        table(
            "plan,age,churned",
            90,
            row ->
                "abc".charAt(row % 3)
                    + ","
                    + (20 + row % 37)
                    + ","
                    + (row % 3 + row % 37 / 20 + row % 2 > 2 ? "yes" : "no"));
    Path model = newPath();
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                "../examples/table/TableToModel.java",
                data.toString(),
                "churned",
                data.toString(),
                model.toString())
            .redirectErrorStream(true)
            .start();
    String printed = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(java.waitFor()).as(printed).isZero();
    assertThat(model).hasSameBinaryContentAs(fit(data, "--label churned"));
    assertThat(printed).contains("auc=" + sprox("eval --json", model, data).number("auc"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--l2 1e-3",
        "--l1 1e-3",
        "--loss multinomial --l1 1e-2",
        "--loss hinge --l2 1e-2"
      })
  void theMemoryThatARefusalAdvisesIsEnough(String problem) {
    Path data = file(Sample.binary(2000, 30, 1).libsvm());
    Matcher advice =
        Pattern.compile("--memory (\\d+m) should")
            .matcher(sprox("train --memory 10k", problem, data).err());
    assertThat(advice.find()).isTrue();
    sprox("train --memory", advice.group(1), problem, data).ok();
  }
}
