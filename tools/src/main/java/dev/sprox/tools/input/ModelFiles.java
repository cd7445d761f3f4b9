package dev.sprox.tools.input;

import dev.sprox.Model;
import dev.sprox.tables.source.Format;
import dev.sprox.tables.source.Source;
import java.io.File;

/** Loads a model of ours or of LIBLINEAR's. */
public final class ModelFiles {
  private ModelFiles() {}

  public static Model load(String path, Inputs inputs) {
    try (Source source =
        new Inputs(new InputOptions(), inputs.standardInput(), inputs.notes(), true).open(path)) {
      return switch (source.format()) {
        case MODEL -> Model.load(source.bytes(), source.name());
        case LIBLINEAR_MODEL -> LiblinearReader.read(source);
        default -> throw source.notA("a sprox or LIBLINEAR model");
      };
    }
  }

  /** Whether the path names a regular file that holds a model. */
  public static boolean isModel(String path, Inputs inputs) {
    if (!new File(path).isFile()) {
      return false;
    }
    try (Source source = inputs.open(path)) {
      return source.format() == Format.MODEL || source.format() == Format.LIBLINEAR_MODEL;
    }
  }
}
