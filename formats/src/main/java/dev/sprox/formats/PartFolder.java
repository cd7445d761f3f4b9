package dev.sprox.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table as Spark and Hive write it: a folder of parts, perhaps in subfolders named column=value.
 */
final class PartFolder {
  private static final String NO_VALUE = "__HIVE_DEFAULT_PARTITION__";

  private PartFolder() {}

  /** In order of their names, without the writer's own files, such as _SUCCESS. */
  static List<Path> parts(Path folder, Source source) {
    if (Files.exists(folder.resolve("_delta_log"))) {
      throw source.error(
          "is a Delta table, whose folder also holds rows that were deleted; write it out as Parquet");
    }
    try (Stream<Path> files = Files.walk(folder, java.nio.file.FileVisitOption.FOLLOW_LINKS)) {
      List<Path> parts =
          files
              .filter(Files::isRegularFile)
              .filter(file -> isShown(folder.relativize(file)))
              .sorted()
              .toList();
      if (parts.isEmpty()) {
        throw source.error("is a folder with no Parquet file");
      }
      for (Path part : parts) {
        try (InputStream in = Files.newInputStream(part)) {
          if (!new String(in.readNBytes(4), UTF_8).equals("PAR1")) {
            throw source.error(
                "is a folder, and only one of Parquet files can be read; "
                    + folder.relativize(part)
                    + " is none");
          }
        }
      }
      return parts;
    } catch (IOException | UncheckedIOException e) {
      throw source.error("cannot read: " + e.getMessage());
    }
  }

  private static boolean isShown(Path relative) {
    return IntStream.range(0, relative.getNameCount())
        .noneMatch(at -> relative.getName(at).toString().matches("[._][^=]*"));
  }

  /** The columns that a part's folders give it. */
  static Map<String, String> partitions(Path folder, Path part) {
    Map<String, String> values = new LinkedHashMap<>();
    Path relative = folder.relativize(part);
    for (int at = 0; at < relative.getNameCount() - 1; at++) {
      String[] pair = relative.getName(at).toString().split("=", 2);
      if (pair.length == 2) {
        values.put(
            Words.tidy(unescape(pair[0])), pair[1].equals(NO_VALUE) ? "" : unescape(pair[1]));
      }
    }
    return values;
  }

  private static String unescape(String text) {
    return URLDecoder.decode(
        text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }
}
