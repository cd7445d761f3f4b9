package dev.sprox.tools.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** bench and compare. The times that compare judges are made up, so no test depends on speed. */
@SuppressWarnings("unchecked")
class BenchTest extends Cli {
  private static final Sample BINARY = Sample.binary(70, 4, 12);
  private static final String BENCH = "bench --runs 3 --warmups 1 --l2 0.1";

  private static List<Map<String, Object>> list(Map<String, Object> json, String key) {
    return (List<Map<String, Object>>) json.get(key);
  }

  @Test
  void racesEveryCombination() {
    Map<String, Object> json =
        sprox(
                BENCH,
                "--json --solver proxasaga,fista --solver approx --set form=tuned,paper --threads 1 --threads 2",
                file(BINARY.libsvm()))
            .json();
    List<Map<String, Object>> sweep = list(json, "sweep");
    assertThat(sweep)
        .extracting(line -> line.get("method") + " " + line.get("threads"))
        .containsExactly(
            "proxasaga form=tuned 1.0",
            "proxasaga form=tuned 2.0",
            "proxasaga form=paper 1.0",
            "proxasaga form=paper 2.0",
            "fista 1.0",
            "fista 2.0",
            "approx 1.0",
            "approx 2.0");
    for (Map<String, Object> line : sweep) {
      assertThat(line)
          .containsEntry("status", "converged")
          .containsKeys("busy_workers", "cpu_seconds", "first_seconds", "kernels");
      assertThat(((List<Double>) line.get("run_seconds")).stream().sorted().toList())
          .hasSize(3)
          .element(1)
          .isEqualTo(line.get("solve_seconds"));
      assertThat((Map<String, Double>) line.get("phases"))
          .containsOnlyKeys("setup", "layout", "sweeps", "merges", "certificates");
      List<Map<String, Object>> trace = list(line, "trace");
      assertThat(trace.stream().map(point -> (Double) point.get("epochs")).toList())
          .isSorted()
          .doesNotHaveDuplicates()
          .startsWith(0.0);
      assertThat(trace.getLast().get("gap")).isEqualTo(line.get("gap"));
    }
    for (String key :
        List.of(
            "status",
            "objective",
            "gap",
            "solver",
            "threads",
            "backend",
            "epochs",
            "solve_seconds",
            "seconds_per_epoch")) {
      assertThat(json.get(key)).as(key).isNotNull().isEqualTo(sweep.getLast().get(key));
    }
    assertThat((Double) json.get("nonzeros_per_second") * (Double) json.get("seconds_per_epoch"))
        .isCloseTo((Double) json.get("nonzeros"), within(1e-6));
    assertThat((Map<String, Object>) json.get("problem"))
        .containsEntry("l2", 0.1)
        .containsEntry("loss", "logistic")
        .containsKeys("fingerprint", "seed");
    assertThat((Map<String, Object>) json.get("environment"))
        .containsKeys("version", "cpu", "vector_bits", "java", "jvm_flags");
  }

  @Test
  void aLineThatStopsShortIsMarkedEverywhere() throws IOException {
    Path data = file(BINARY.libsvm());
    Path page = newPath();
    String race =
        BENCH + " --tol 1e-10 --solver rapsa,auto --set form=paper --threads 1 --max-epochs 40";
    Result result = sprox(race, "--json --report", page, data);
    assertThat(list(result.json(), "sweep"))
        .extracting(line -> line.get("status"))
        .containsExactly("epoch_limit", "converged");
    assertThat(list(result.json(), "sweep"))
        .extracting(line -> line.get("speed_up"))
        .containsExactly(null, 1.0);
    assertThat(result.json()).containsEntry("all_converged", "false");
    assertThat(result.err())
        .contains("rapsa form=paper on 1 did not converge")
        .doesNotContain("auto");
    assertThat(Files.readString(page))
        .contains(
            "NOT converged: epoch limit",
            "rapsa form=paper on 1 did not converge",
            "Where the time went");
    assertThat(sprox(race, data).ok().out())
        .containsPattern("rapsa form=paper on 1 +NOT converged")
        .containsPattern("auto on 1 +converged");
  }

  @Test
  void aPathTracesItsPoints() {
    Map<String, Object> json =
        sprox(BENCH, "--json --path --points 7 --folds 3", file(BINARY.libsvm())).json();
    assertThat(list(list(json, "sweep").getFirst(), "trace")).hasSize(7);
    assertThat((Map<String, Object>) json.get("problem"))
        .containsEntry("folds", 3.0)
        .doesNotContainKey("l1");
  }

  @Test
  void noRepeatedValueIsDroppedInSilence() {
    Path data = file(BINARY.libsvm());
    Result result =
        sprox(
            "train --json --l2 1 --l2 2 --solver fista --solver proxasaga --set form=paper --set form=tuned --seed 1 --seed 1",
            data);
    assertThat(result.json()).containsEntry("solver", "proxasaga");
    assertThat(result.err().lines())
        .containsExactly(
            "warning: --l2 is repeated: 2 is used, and not 1",
            "warning: --solver is repeated: proxasaga is used, and not fista",
            "warning: --set form is repeated: form=tuned is used, and not form=paper");
    sprox("train --solver auto,fista", data).fails(2, "only in bench");
    sprox(BENCH, "--solver auto,fista --set form=paper", data).fails(2, "no setting 'form'");
    sprox(BENCH, "--solver auto,pairwise", data).fails(2, "pairwise needs");
  }

  @Test
  void theFingerprintFollowsTheRowsAndNotTheFile() {
    Path text = file(BINARY.libsvm());
    Path binary = newPath();
    sprox("convert", text, binary).ok();
    List<Object> prints =
        Stream.of(text, binary, file(BINARY.libsvm() + "1 2:1\n"))
            .map(
                data ->
                    ((Map<String, Object>) sprox(BENCH, "--json", data).json().get("problem"))
                        .get("fingerprint"))
            .toList();
    assertThat(prints.get(1)).isEqualTo(prints.get(0)).isNotEqualTo(prints.get(2));
  }

  /** A real result, with these times for its runs and for the reference loop. */
  private String result(String flags, String times, double reference) {
    Path data = folder.resolve("rows");
    if (!Files.exists(data)) {
      assertThat(file(BINARY.libsvm()).toFile().renameTo(data.toFile())).isTrue();
    }
    return sprox(BENCH, "--json --threads 1", flags, data)
        .ok()
        .out()
        .replaceAll("\"run_seconds\":\\[[^]]*]", "\"run_seconds\":[" + times + "]")
        .replaceAll("\"reference_seconds\":[^,}]*", "\"reference_seconds\":" + reference);
  }

  private static String verdict(Result compared) {
    return (String) list(compared.json(), "lines").getFirst().get("verdict");
  }

  @Test
  void compareTellsAChangeFromNoise() {
    Path before = file(result("", "1,1.05,0.97,1.6,1.02", 1));
    Path twice = file(result("", "2,2.1,1.9,2.05,2.2", 1));
    assertThat(
            verdict(
                sprox(
                    "compare --json --fail-above 1",
                    before,
                    file(result("", "1.1,1.2,1.05,1,1.12", 1)))))
        .isEqualTo("no_change");
    assertThat(verdict(sprox("compare --json --fail-above 2.5", before, twice)))
        .isEqualTo("slower");
    assertThat(verdict(sprox("compare --json --fail-above 1", twice, before))).isEqualTo("faster");
    assertThat(
            (Double)
                list(sprox("compare --json", before, twice).json(), "lines")
                    .getFirst()
                    .get("ratio"))
        .isCloseTo(2.05 / 1.02, within(1e-12));
    sprox("compare --fail-above 1.5", before, twice).fails(1, "auto on 1 takes 2.01 times as long");
    Result slowMachine = sprox("compare --json", before, file(result("", "2,2.1,1.9,2.05,2.2", 2)));
    assertThat(verdict(slowMachine)).isEqualTo("no_change");
    assertThat(slowMachine.err()).contains("the machine itself changed");
  }

  @Test
  void severalJvmsNarrowTheInterval() {
    String before = result("", "1,1,1", 1);
    String after = result("", "1.3,1.3,1.3", 1);
    assertThat(verdict(sprox("compare --json", file(before), file(after)))).isEqualTo("no_change");
    assertThat(verdict(sprox("compare --json", file(before.repeat(4)), file(after.repeat(4)))))
        .isEqualTo("slower");
  }

  @Test
  void compareWarnsOfAnotherProblem() {
    Path before = file(result("", "1,1,1", 1));
    Path other = file(result("--l1 0.01", "1,1,1", 1));
    assertThat(sprox("compare", before, other).ok().err()).contains("the problems differ, in l1");
    assertThat(sprox("compare", before, other).out()).containsPattern("problem.l1 +0.0 -> 0.01");
    sprox("compare --fail-above 2", before, other).fails(1, "not of the same problem");
    Path weighted = file(result("--row-weights " + file("1\n".repeat(70)), "1,1,1", 1));
    Path reweighted = file(result("--row-weights " + file("1\n9\n".repeat(35)), "1,1,1", 1));
    assertThat(sprox("compare", weighted, reweighted).err()).contains("their proven optima");
    sprox("compare --fail-above 2", before, file(result("--max-epochs 0", "1,1,1", 1)))
        .fails(1, "no longer converges");
  }

  @Test
  void compareReadsOldAndResavedResults() {
    String json = result("", "1,1,1", 1);
    Path before = file(json);
    Path utf16 = file(json.replace(",\"", ",\r\n\"").getBytes(StandardCharsets.UTF_16));
    assertThat(verdict(sprox("compare --json", before, utf16))).isEqualTo("no_change");
    String old = json.replaceAll("\"(method|problem|environment|reference_seconds)\":", "\"x$1\":");
    assertThat(sprox("compare --fail-above 1", file(old), before).ok().err())
        .contains("release 0.2");
    sprox("compare", before, file("")).fails(1, "empty");
    sprox("compare", before, file("\n" + json.substring(0, 200))).fails(1, "line 2");
    sprox("compare", before, file("{\"status\":\"converged\"}")).fails(1, "not a result of bench");
    sprox("compare", before, file(json.replace("[1,1,1]", "[0]"))).fails(1, "run_seconds");
    sprox("compare", before, newPath()).fails(1, "no such file");
  }
}
