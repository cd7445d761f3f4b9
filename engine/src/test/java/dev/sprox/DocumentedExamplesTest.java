package dev.sprox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compiles the Java examples of the README, the docs and the API's Javadoc. Each is the body of a
 * method outside our packages, and may use the fields of {@link #FRAME} without declaring them.
 */
class DocumentedExamplesTest {
  private static final Pattern FENCED = Pattern.compile("(?ms)^ *```java\\R(.*?)^ *```");
  private static final Pattern SNIPPET =
      Pattern.compile("(?ms)\\{@snippet :\\R(.*?)^ *\\* }\\R(?= *\\*/?\\R)");
  private static final Pattern IMPORT = Pattern.compile("(?m)^import .*;$");

  @SuppressWarnings("InlineFormatString") // The class comment points to it.
  private static final String FRAME =
      """
      import module java.base; import dev.sprox.*; import dev.sprox.scoring.*; %s
      class Example%d { Dataset data; Problem problem; Options options; Fit fit; Model model;
      void run() throws Exception {
      %s
      }}
      """;

  private final List<JavaFileObject> examples = new ArrayList<>();

  @Test
  void everyExampleCompiles(@TempDir Path classes) throws IOException {
    // The README's snippets need the tables too, so scripts/check-readme runs them.
    for (Path page : files("../docs", ".md")) {
      if (!page.endsWith("spark.md")) { // It needs Spark, so the spark module compiles it.
        collect(page, FENCED);
      }
    }
    int inPages = examples.size();
    for (String api : List.of("src/main/java/dev/sprox", "src/main/java/dev/sprox/coupled")) {
      for (Path source : files(api, ".java")) {
        collect(source, SNIPPET);
      }
    }
    assertThat(inPages).isPositive().isLessThan(examples.size());
    StringWriter errors = new StringWriter();
    List<String> flags = List.of("-proc:none", "-d", classes.toString());
    boolean compiled =
        ToolProvider.getSystemJavaCompiler()
            .getTask(errors, null, null, flags, null, examples)
            .call();
    assertThat(compiled).as("%s", errors).isTrue();
  }

  private void collect(Path file, Pattern example) throws IOException {
    for (Matcher found = example.matcher(Files.readString(file)); found.find(); ) {
      String body = found.group(1).replaceAll("(?m)^ *\\*(?= |$)", "");
      StringBuilder imports = new StringBuilder();
      IMPORT.matcher(body).results().forEach(line -> imports.append(line.group()));
      if (Files.isDirectory(Path.of("src/main/java/dev/sprox/coupled"))) {
        imports.append("import dev.sprox.coupled.*;");
      }
      String source =
          FRAME.formatted(imports, examples.size(), IMPORT.matcher(body).replaceAll(""));
      URI name = URI.create("example:///" + file.getFileName() + "-" + examples.size() + ".java");
      examples.add(SimpleJavaFileObject.forSource(name, source));
    }
  }

  private static List<Path> files(String folder, String ending) throws IOException {
    if (!Files.isDirectory(Path.of(folder))) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(Path.of(folder))) {
      return all.filter(path -> path.toString().endsWith(ending)).sorted().toList();
    }
  }
}
