package dev.sprox.tools.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.sprox.scoring.table.Dates;
import dev.sprox.training.Result;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** What a table's columns become, in every command that trains. */
class TablesTest extends Cli {
  @Test
  void gapsAreFilledWithTheMeanAndMarked() {
    Path data = file("x,z,y\n1,2,1\n,4,2\n5,6,4\nNA,8,3\n?,10,7\n");
    assertThat(rows(data).subList(0, 2)).containsExactly("1 x:1 z:2", "2 x:3 z:4 x is missing:1");
    Path model = train(data, "--loss squared --l2 0.1");
    Result result = sprox("predict", model, file("x,z\n1,\n1,?\n"));
    double atMean = sprox("predict", model, file("x,z\n1,6\n")).numbers()[0];
    assertThat(result.numbers()).containsExactly(atMean, atMean);
    assertThat(result.err()).contains("column z is empty in every row");
  }

  @Test
  void aGapFarDownAPipeGetsTheMeanOfAllRows() {
    String table = "x,y\n" + "1,0\n".repeat(1500) + "3,1\n".repeat(1500) + ",1\n";
    Path converted = newPath();
    piped(new ByteArrayInputStream(table.getBytes(UTF_8)), "convert -", converted).ok();
    assertThat(rows(converted).getLast()).isEqualTo("1 x:2 x is missing:1");
  }

  @Test
  void sentencesWithBareQuotesBecomeWordsAndPairs() {
    Path data = file("a\t\"Call me, call now\nb\tnot now\"\na\t\"call me\" she said\nb\tnot now\n");
    assertThat(rows(data, "--word-columns 2"))
        .containsExactly(
            "a 2:call:1 2:now:1 2:me:1 2:call me:1",
            "b 2:now:1 2:not:1 2:not now:1",
            "a 2:call:1 2:me:1 2:call me:1",
            "b 2:now:1 2:not:1 2:not now:1");
  }

  @Test
  void crossesHashesAmountsAndDates() {
    Path data = file("c,d,x,y\nu,p,$1.50,1\nv,p,($2.00),0\n");
    assertThat(rows(data, "--cross c:d,x:c").getLast())
        .isEqualTo("0 x:-2 d=p:1 c=v:1 c*d=v & p:1 x*c=v:-2");
    // MurmurHash3 of "foo" is -156908512.
    assertThat(rows(file("c,y\nfoo,1\nfoo,0\n"), "--hash-columns c --hash-bits 10"))
        .contains("1 c#" + 156908512 % 1024 + ":1");
    assertThat(rows(file("t,r,y\n02/01/1970,12%,1\n22/01/1970,5%,0\n"), "--date-columns t"))
        .containsExactly("1 t:1 r:0.12 t weekday=5:1", "0 t:21 r:0.05 t weekday=4:1");
    sprox("train --date-columns t", file("t,y\n02/01/1970,1\n03/01/1970,0\n"))
        .fails(1, "--day-first");
  }

  @Test
  void datesAgreeWithTheJdk() {
    Dates dates = new Dates(false);
    for (int day = -40_000; day < 60_000; day += 37) {
      assertThat(dates.parse(LocalDate.ofEpochDay(day) + " 6:00 PM", false)).isEqualTo(day + 0.75);
    }
    assertThat(dates.parse("Feb 3, 1970", true))
        .isEqualTo(dates.parse("3.2.1970", true))
        .isEqualTo(33);
    assertThat(dates.parse("2023-02-29", false)).isNaN();
  }

  @Test
  void namedColumnsEqualSideFiles() {
    Path data = file("x,w,e,y\n1,2,1,3\n2,1,4,9\n3,3,1,4\n0,1,4,2\n");
    Path offsets = file(("0\n" + Math.log(4) + "\n").repeat(2));
    Path named = train(data, "--loss poisson --l2 0.1 --weight-column w --exposure-column e");
    Path filed =
        train(
            data,
            "--loss poisson --l2 0.1 --ignore-columns w,e --row-weights",
            file("2\n1\n3\n1\n"),
            "--offsets",
            offsets);
    assertThat(sprox("predict", named, data).numbers())
        .containsExactly(
            sprox("predict", filed, data, "--offsets", offsets).numbers(), within(1e-12));
    assertThat(sprox("predict", named, file("x\n1\n")).err()).contains("exposure counts as 1");
    sprox("train --weight-column x", file("x,z,y\n1,1,0\n-1,2,1\n"))
        .fails(1, "line 3", "0 or more");
  }

  /** Long enough to cross the splitter's blocks inside quotes. */
  @Test
  void keptColumnsComeBackAsAnotherWriterWroteThem() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringWriter text = new StringWriter();
    StringWriter expected = new StringWriter();
    try (CsvWriter in = CsvWriter.builder().build(text);
        CsvWriter out = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(expected)) {
      in.writeRecord("id", "x");
      out.writeRecord("id", "prediction");
      for (int row = 0; row < 15_000; row++) {
        StringBuilder id = new StringBuilder("i");
        random.ints(random.nextInt(16), 0, 7).forEach(pick -> id.append("ab, \"\né".charAt(pick)));
        in.writeRecord(id.toString(), "5");
        out.writeRecord(id.toString(), "up");
      }
    }
    Path model = train(file("x,y\n1,up\n-1,down\n"), "--l2 0.1");
    assertThat(
            sprox("predict --keep-columns id", model, file(text.toString()))
                .ok()
                .out()
                .equals(expected.toString()))
        .isTrue();
  }

  @Test
  void parquetReadsAsTheSameTableInCsv() throws IOException {
    byte[] bytes;
    try (var in = getClass().getResourceAsStream("/types.parquet")) {
      bytes = in.readAllBytes();
    }
    String csv =
        """
        small,unsigned,a.b,price,flag,city,day,time,y
        1,4000000000,0.5,1.25,true,Zürich,2024-01-31,2024-01-31 17:05,1
        ,1,1.5,,,,2023-02-01,2024-01-03 00:00,0
        -3,2,,-3.1,false,Bern,,,1
        """;
    for (String flags : List.of("--date-columns day,time", "--ignore-columns a.b,time,small")) {
      assertThat(rows(file(bytes), flags)).isEqualTo(rows(file(csv), flags));
    }
    assertThat(piped(new ByteArrayInputStream(bytes), "info -").ok().err())
        .contains("left out: list");
    sprox("info", file(Arrays.copyOf(bytes, bytes.length - 9))).fails(1, "Parquet", "cut off");
  }

  @Test
  void infoTellsEveryTroubleAndItsCommandWorks() {
    StringBuilder table = new StringBuilder("id,x,x,the size,won\n");
    for (int row = 0; row < 40; row++) {
      table.append(
          row
              + ","
              + row % 7 / 2.0
              + ",1,"
              + (row == 5 ? "big" : row * 1.5)
              + ","
              + row % 2
              + "\n");
    }
    var json = sprox("info --json", file(table + "the end\n")).json();
    assertThat(json.get("troubles").toString())
        .contains("line 42", "two columns", "'big' in line 7", "identifiers");
    List<String> words = new ArrayList<>(List.of(json.get("command").toString().split(" ")));
    assertThat(sprox(String.join(" ", words.subList(1, words.size() - 2)), "--json").number("rows"))
        .isEqualTo(40);
  }

  @Test
  void helpFitsEightyColumns() {
    for (String command :
        List.of(
            "", "fit", "train", "path", "cv", "predict", "eval", "weights", "info", "convert",
            "bench")) {
      assertThat(sprox(command, "--help").lines()).allMatch(line -> line.length() <= 80);
    }
  }
}
