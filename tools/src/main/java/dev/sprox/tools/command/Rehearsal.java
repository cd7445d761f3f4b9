package dev.sprox.tools.command;

import dev.sprox.tools.output.WholeFile;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** Runs the everyday commands on generated rows, for the JVM to record its start-up cache from. */
final class Rehearsal {
  /** Names a folder for scratch files, and asks for a rehearsal before the command proper. */
  static final String PROPERTY = "sprox.rehearsal";

  private static final int ROWS = 5000;

  private Rehearsal() {}

  static void run(Path folder) {
    Path table = folder.resolve("table.csv");
    WholeFile.write(
        table,
        out -> {
          SplittableRandom random = new SplittableRandom(1);
          out.write("label,short,long,count,word,quoted\n");
          for (int row = 0; row < ROWS; row++) {
            out.write(
                (random.nextBoolean() ? "yes," : "no,")
                    + random.nextInt(-9999, 9999) / 1000.0
                    + ","
                    + random.nextGaussian()
                    + ","
                    + random.nextInt(3)
                    + ",w"
                    + random.nextInt(9)
                    + (row % 2 == 0 ? ",plain\n" : ",\"a, b\"\n"));
          }
        });
    String data = table.toString();
    String sparse = rows(folder.resolve("sparse.svm"), 4000, 8000, 100, 2, false);
    String oneHot = rows(folder.resolve("one-hot.svm"), 8000, 120, 8, 2, true);
    String dense = rows(folder.resolve("dense.svm"), 400, 300, 1, 2, false);
    String classes = rows(folder.resolve("classes.svm"), 1500, 120, 4, 3, true);
    String model = folder.resolve("table.sprox").toString();
    Terminal silent =
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            OutputStream.nullOutputStream(),
            false);
    for (String[] command :
        new String[][] {
          {"train", data, "--l2", "0.1", "--json", "--model", model},
          {"fit", data, "--model", model},
          {"predict", model, data, "--probabilities"},
          {"eval", model, data},
          {"weights", model},
          // The cache also keeps these solvers' profiles, so that C2 can compile them at once.
          {"train", sparse, "--l2", "1e-3", "--no-intercept"},
          {"train", sparse, "--loss", "squared", "--l1", "1e-4", "--max-epochs", "8"},
          {"train", sparse, "--loss", "hinge", "--l2", "1e-3", "--max-epochs", "3"},
          {"train", oneHot, "--l1", "1e-3", "--l2", "1e-4"},
          {"train", dense, "--l1", "3e-3", "--standardize"},
          {"train", dense, "--l2", "1e-3"},
          {"train", classes, "--loss", "multinomial", "--l2", "1e-3"}
        }) {
      Main.run(command, silent);
    }
  }

  /** Writes random rows whose columns lie {@code gap} apart on average, and returns the path. */
  private static String rows(Path path, int rows, int columns, int gap, int classes, boolean ones) {
    WholeFile.write(
        path,
        out -> {
          SplittableRandom random = new SplittableRandom(1);
          for (int row = 0; row < rows; row++) {
            StringBuilder line = new StringBuilder().append(random.nextInt(classes));
            for (int j = 1 + random.nextInt(gap); j <= columns; j += random.nextInt(1, 2 * gap)) {
              line.append(' ').append(j).append(ones ? ":" : ":0.");
              line.append(ones ? 1 : random.nextInt(100, 200));
            }
            out.write(line.append('\n').toString());
          }
        });
    return path.toString();
  }
}
