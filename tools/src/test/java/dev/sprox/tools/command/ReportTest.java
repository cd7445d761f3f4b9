package dev.sprox.tools.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sprox.tools.report.Chart;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;

class ReportTest extends Cli {
  @Test
  void thePageWorksOfflineAndNamesStayText() throws IOException {
    Path page = newPath();
    train(
        file("<script>alert(1)</script>,b,y\n1,2,1\n-1,1,0\n2,-1,1\n-3,0,0\n"),
        "--l2 0.1 --report",
        page);
    assertThat(Files.readString(page))
        .contains("&lt;script&gt;alert(1)", "Largest weights", "alt=\"Objective\"")
        .doesNotContain("<script", "http://", "https://");
  }

  @Test
  void benchShowsThreadScaling() throws IOException {
    Path page = newPath();
    sprox(
            "bench --l2 0.1 --threads 1,2 --runs 1 --warmups 0 --report",
            page,
            file(Sample.binary(30, 3, 1).libsvm()))
        .ok();
    assertThat(Files.readString(page)).contains("alt=\"Speed-up against threads\"");
  }

  @Test
  void aChartIsWellFormedAndSkipsWhatItsAxesCannotShow() throws Exception {
    String svg =
        new Chart("a < b & c", "x", "y")
            .logY()
            .line("one", new double[] {1, 2, 3, 4}, new double[] {1, 0, Double.NaN, 1e-9})
            .toSvg();
    DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    var root =
        factory
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)))
            .getDocumentElement();
    assertThat(root.getTagName()).isEqualTo("svg");
    assertThat(svg).doesNotContain("NaN", "Infinity");
  }

  @Test
  void theProgressBarShowsOnlyOnATerminalAndIsWiped() {
    for (boolean interactive : List.of(true, false)) {
      ByteArrayOutputStream err = new ByteArrayOutputStream();
      Terminal terminal =
          new Terminal(
              InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, interactive);
      int code =
          Main.run(
              words(
                  "train --l2 1e-9 --tol 0 --solver proxasaga --set step=1e-4 --max-seconds 0.7",
                  file(Sample.binary(500, 40, 1).libsvm())),
              terminal);
      assertThat(code).isZero();
      if (interactive) {
        assertThat(err.toString(UTF_8))
            .containsPattern("\\[[#.]{20}] .* gap .* left")
            .containsPattern("\r\033\\[Kwarning: [^\r]*$");
      } else {
        assertThat(err.toString(UTF_8)).startsWith("warning").hasLineCount(1);
      }
    }
  }
}
