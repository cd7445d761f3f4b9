package dev.sprox.tools.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.sprox.Dataset;
import dev.sprox.tables.text.Figures;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Runs the command line in this JVM, on files in a temporary folder. */
abstract class Cli {
  @TempDir Path folder;

  private int files;

  record Result(int code, String out, String err) {
    Result ok() {
      assertThat(code).as(err).isZero();
      return this;
    }

    /** Asserts a refusal that has these words and no stack trace. */
    void fails(int expectedCode, String... words) {
      assertThat(err).contains(words).doesNotContain("Exception", "\tat ", "internal error");
      assertThat(code).as(err).isEqualTo(expectedCode);
    }

    List<String> lines() {
      return ok().out.lines().toList();
    }

    double[] numbers() {
      return lines().stream().mapToDouble(Double::parseDouble).toArray();
    }

    /** The one JSON object on standard output. */
    @SuppressWarnings("unchecked")
    Map<String, Object> json() {
      try (JsonParser parser = new JsonFactory().createParser(ok().out)) {
        parser.nextToken();
        Object value = parse(parser);
        assertThat(parser.nextToken()).isNull();
        return (Map<String, Object>) value;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    double number(String key) {
      return (Double) json().get(key);
    }
  }

  private static Object parse(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Object> object = new LinkedHashMap<>();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        object.put(name, parse(parser));
      }
      return object;
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(parse(parser));
      }
      return items;
    } else if (parser.currentToken().isNumeric()) {
      return parser.getDoubleValue();
    }
    return parser.currentToken() == JsonToken.VALUE_NULL ? null : parser.getText();
  }

  /** A string argument may hold several words; a path is always one. */
  static String[] words(Object... arguments) {
    return Stream.of(arguments)
        .flatMap(
            argument ->
                argument instanceof String text
                    ? Stream.of(text.split(" ")).filter(word -> !word.isEmpty())
                    : Stream.of(argument.toString()))
        .toArray(String[]::new);
  }

  static Result sprox(Object... arguments) {
    return piped(new ByteArrayInputStream(new byte[0]), arguments);
  }

  static Result piped(InputStream in, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int code = Main.run(words(arguments), new Terminal(in, out, err, false));
    return new Result(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  Path newPath() {
    return folder.resolve("file" + ++files);
  }

  Path file(String text) {
    return file(text.getBytes(UTF_8));
  }

  Path file(byte[] bytes) {
    try {
      return Files.write(newPath(), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Trains tightly and repeatably, and returns the model's file. */
  Path train(Object... arguments) {
    Path model = newPath();
    Object[] all =
        Stream.concat(
                Stream.of("train --threads 1 --tol 1e-10 --json --model", model),
                Stream.of(arguments))
            .toArray();
    assertThat(sprox(all).json()).containsEntry("status", "converged");
    return model;
  }

  /** By column number, with the intercept under its own name. */
  static Map<String, Double> weights(Path model) {
    Map<String, Double> weights = new LinkedHashMap<>();
    sprox("weights", model).lines().stream()
        .map(line -> line.split(" "))
        .forEach(line -> weights.put(line[0], Double.parseDouble(line[1])));
    return weights;
  }

  static void assertClose(Map<String, Double> actual, Map<String, Double> expected) {
    assertThat(actual.keySet()).isEqualTo(expected.keySet());
    expected.forEach(
        (column, weight) ->
            assertThat(actual.get(column)).as(column).isCloseTo(weight, within(1e-4)));
  }

  /** A line for each row as the command line reads it: the label, then name:value in order. */
  List<String> rows(Object... arguments) {
    Path converted = newPath();
    sprox(
            Stream.concat(
                    Stream.of("convert", arguments[0], converted), Stream.of(arguments).skip(1))
                .toArray())
        .ok();
    try (Dataset data = Dataset.read(converted)) {
      List<String> rows = new ArrayList<>();
      for (int row = 0; row < data.rows(); row++) {
        int[] columns = new int[data.rowLength(row)];
        double[] values = new double[columns.length];
        data.copyRow(row, columns, values);
        StringBuilder line = new StringBuilder(Figures.label(data.label(row), data.schema()));
        for (int i = 0; i < columns.length; i++) {
          line.append(
              " " + Figures.column(columns[i], data.schema()) + ":" + Figures.exact(values[i]));
        }
        rows.add(line.toString());
      }
      return rows;
    }
  }

  /** A file of the reference material beside the project. Without it the test is skipped. */
  static Path shared(String name) {
    Path path = Path.of("../../shared", name);
    assumeTrue(Files.exists(path), "the reference folder ../shared is absent");
    return path;
  }
}
