package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.SproxException;
import dev.sprox.tools.input.DataFiles;
import dev.sprox.tools.input.Inputs;
import java.io.File;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.DoubleStream;

/** A value of --memory with room to spare. A refusal knows only how much was needed so far. */
final class MemoryAdvice {
  /** The rows twice over as they load, and again for a working set and its transpose. */
  private static final long BYTES_PER_ENTRY = 36;

  private static final long ARRAYS_PER_OUTPUT = 48;
  private static final long FIXED_BYTES = 32 << 20;
  private static final int MOST_CLASSES = 1000;

  private final Set<Double> labels = new HashSet<>();
  private long rows;
  private long entries;
  private long columns;

  boolean add(Dataset data) {
    rows += data.rows();
    entries += data.nonzeros();
    columns = Math.max(columns, data.columns());
    for (int row = 0; row < data.rows() && labels.size() < MOST_CLASSES; row++) {
      DoubleStream.of(data.labels(row)).forEach(labels::add);
    }
    return true;
  }

  /** Reads a file in constant memory. Empty unless it holds LIBSVM text that can be read again. */
  static String ofFile(JobFlags flags, Inputs inputs) {
    MemoryAdvice advice = new MemoryAdvice();
    try {
      if (!flags.data.equals("-")
          && (new File(flags.data).isFile() || !new File(flags.data).exists())) {
        DataFiles.stream(flags.data, inputs, null, advice::add);
      }
    } catch (SproxException _) {
      return "";
    }
    return advice.toText(flags.problem);
  }

  String toText(ProblemFlags problem) {
    long outputs = problem.oneVsRest || problem.loss.equals(Loss.multinomial()) ? labels.size() : 1;
    long bytes =
        FIXED_BYTES
            + BYTES_PER_ENTRY * entries
            + Double.BYTES * ARRAYS_PER_OUTPUT * outputs * (rows + Math.min(columns, entries));
    return rows == 0
        ? ""
        : "; --memory " + Math.ceilDiv(bytes, 1 << 20) + "m should be enough for one solve";
  }
}
