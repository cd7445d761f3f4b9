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
          {"weights", model}
        }) {
      Main.run(command, silent);
    }
  }
}
