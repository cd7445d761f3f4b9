package dev.sprox.scoring.internal;

import dev.sprox.scoring.Link;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;

/** The model file; docs/file-formats.md has its layout. */
public final class ModelFile {
  private static final FileKind KIND = FileKind.MODEL;
  private static final int MULTI_LABEL = 1;
  private static final int FLOATS = 2;

  /** A model that needs nothing of a later version keeps this one, which older readers open. */
  private static final int WITHOUT_PRECISIONS = 2;

  private ModelFile() {}

  public static void write(ModelParts model, OutputStream stream) throws IOException {
    WeightTable table = model.weights().flat();
    Precisions precisions = model.precisions();
    BinaryWriter.write(
        KIND,
        precisions == null ? WITHOUT_PRECISIONS : KIND.version(),
        out -> {
          out.putText(model.loss().name());
          out.putText(nameOf(model.loss().link()));
          out.putInt(model.loss().parameters().size());
          for (Map.Entry<String, Double> parameter : model.loss().parameters().entrySet()) {
            out.putText(parameter.getKey());
            out.putDouble(parameter.getValue());
          }
          out.putInt((model.multiLabel() ? MULTI_LABEL : 0) | (table.isFloat ? FLOATS : 0));
          out.putDoubles(model.gaps());
          out.putInt(table.width);
          out.putDoubles(model.classes());
          out.putDoubles(model.intercepts());
          out.putSchema(model.schema());
          out.putMap(model.training());
          putTable(out, table);
          if (precisions != null) {
            putTable(out, precisions.listed().flat());
            out.putInts(precisions.ends());
            out.putDoubles(precisions.ofRanges());
          }
          out.putChecksum();
        },
        stream);
  }

  private static void putTable(BinaryWriter out, WeightTable table) throws IOException {
    out.putInts(table.listed == null ? new int[0] : table.listed);
    int count = table.held() * table.outputs;
    out.putInt(count);
    for (int at = 0; at < count; at++) {
      if (table.isFloat) {
        out.putInt(Float.floatToRawIntBits(table.floats[at]));
      } else {
        out.putDouble(table.doubles[at]);
      }
    }
  }

  /** Reads a file that must hold one model and nothing more. */
  public static ModelParts read(Path path) throws IOException {
    try (InputStream in = new BufferedInputStream(InputFiles.open(path))) {
      ModelParts model = read(in);
      if (in.read() >= 0) {
        throw KIND.overlong();
      }
      return model;
    }
  }

  /** Reads one model, and not a byte past it. Nothing is judged before the checksum is. */
  public static ModelParts read(InputStream stream) throws IOException {
    BinaryReader in = new BinaryReader(KIND, stream);
    boolean first = in.version() == 1;
    String lossName = in.getText();
    String linkName = first ? "" : in.getText();
    Map<String, Double> parameters = new HashMap<>();
    for (int left = first ? 0 : in.getCount(12); left > 0; left--) {
      parameters.put(in.getText(), in.getDouble());
    }
    int flags = first ? 0 : in.getInt();
    double[] gaps = first ? new double[0] : in.getDoubles();
    int columns = in.getInt();
    double[] classes = in.getDoubles();
    double[] intercepts = in.getDoubles();
    StoredSchema schema = in.getSchema();
    Map<String, String> training = in.getMap();
    int[] used = in.getInts();
    boolean floats = (flags & FLOATS) != 0;
    double[] weights = floats ? in.getFloats() : in.getDoubles();
    boolean precise = in.version() > WITHOUT_PRECISIONS;
    int[] known = precise ? in.getInts() : new int[0];
    double[] listed = precise ? in.getDoubles() : new double[0];
    int[] ends = precise ? in.getInts() : new int[0];
    double[] ofRanges = precise ? in.getDoubles() : new double[0];
    in.checkChecksum();
    if ((flags & ~(MULTI_LABEL | FLOATS)) != 0
        || !allFinite(classes)
        || !allFinite(intercepts)
        || !allFinite(weights)) {
      throw KIND.damaged();
    }
    StoredLoss loss =
        first
            ? lossOfVersionOne(lossName, training)
            : new StoredLoss(lossName, linkNamed(linkName), parameters);
    WeightTable table = table(columns, intercepts.length, used, weights);
    try {
      return new ModelParts(
          loss,
          classes,
          (flags & MULTI_LABEL) != 0,
          intercepts,
          (floats ? table.toFloats() : table).prepared(),
          gaps,
          schema,
          training,
          precise
              ? precisions(table(columns, intercepts.length, known, listed), ends, ofRanges)
              : null);
    } catch (IllegalArgumentException e) {
      throw KIND.damaged();
    }
  }

  private static Precisions precisions(WeightTable listed, int[] ends, double[] ofRanges)
      throws IOException {
    boolean valid =
        ofRanges.length == (long) ends.length * listed.outputs
            && DoubleStream.concat(DoubleStream.of(listed.doubles), DoubleStream.of(ofRanges))
                .allMatch(h -> h >= 0 && Double.isFinite(h));
    for (int range = 0; range < ends.length; range++) {
      valid &=
          ends[range] >= (range == 0 ? 0 : ends[range - 1] + 1L) && ends[range] <= listed.width;
    }
    if (!valid) {
      throw KIND.damaged();
    }
    return new Precisions(listed, ends, ofRanges);
  }

  /** Only Huber's loss had a parameter, and it stood in the record of training. */
  private static StoredLoss lossOfVersionOne(String name, Map<String, String> training)
      throws IOException {
    StoredLoss loss;
    try {
      loss = StoredLoss.named(name);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
    String delta = training.getOrDefault("huber-delta", "");
    return loss.name().equals("huber") && delta.matches("\\d+(\\.\\d+)?(E-?\\d+)?")
        ? new StoredLoss(loss.name(), loss.link(), Map.of("huber-delta", Double.valueOf(delta)))
        : loss;
  }

  private static String nameOf(Link link) {
    return link.name().toLowerCase(Locale.ROOT);
  }

  private static Link linkNamed(String name) throws IOException {
    for (Link link : Link.values()) {
      if (nameOf(link).equals(name)) {
        return link;
      }
    }
    throw new IOException("this sprox does not know the link '" + name + "'; upgrade sprox");
  }

  private static boolean allFinite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  private static WeightTable table(int columns, int outputs, int[] used, double[] weights)
      throws IOException {
    if (outputs == 0 || columns < 0 || weights.length > WeightTable.MAX_WEIGHTS) {
      throw KIND.damaged();
    }
    if (used.length == 0 && weights.length == (long) columns * outputs) {
      return WeightTable.adopt(columns, outputs, null, weights);
    }
    int previous = -1;
    for (int column : used) {
      if (column <= previous) {
        throw KIND.damaged();
      }
      previous = column;
    }
    if (previous >= columns || weights.length != (long) used.length * outputs) {
      throw KIND.damaged();
    }
    return WeightTable.adopt(columns, outputs, used, weights);
  }
}
