package dev.sprox.tools.command;

import dev.sprox.SproxException;
import dev.sprox.Validation;
import dev.sprox.scoring.Measure;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.SideFile;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how rows are held out and scored. */
final class FoldFlags {

  /** Up to this many names are taken for the user's own folds, and more for groups to deal out. */
  private static final int MOST_NAMED_FOLDS = 20;

  @Option(
      names = "--folds",
      paramLabel = "N",
      description = "Number of folds (default 8; in fit 5).")
  @Nullable Integer folds;

  @Option(
      names = "--fold-groups",
      paramLabel = "FILE",
      description =
          "A name for each row, a line each. Rows of one name stay in one fold. Without --folds, up to 20 names are a fold each.")
  @Nullable String groups;

  @Option(
      names = "--fold-times",
      paramLabel = "FILE",
      description =
          "A number for each row, a line each. Each fold is scored by a fit on earlier rows only.")
  @Nullable String times;

  @Option(
      names = "--measure",
      paramLabel = "NAME",
      description =
          "What to choose by: loss (default), deviance, accuracy, auc, rmse, mae, r2 or concordance.")
  Measure measure = Measure.LOSS;

  private final int usualFolds;

  FoldFlags(int usualFolds) {
    this.usualFolds = usualFolds;
  }

  void validate() {
    if (folds != null) {
      Converters.require(folds >= 2, "--folds", "2 or more", folds);
    }
    ProblemFlags.refuse(
        groups != null && times != null, "give one of --fold-groups and --fold-times");
  }

  Validation toValidation(Job job, Inputs inputs) {
    int[] fromColumn = job.loaded().facts().folds();
    if (fromColumn != null) {
      ProblemFlags.refuse(
          groups != null || times != null,
          "--fold-column takes the place of --fold-groups and --fold-times");
      return byGroup(fromColumn);
    } else if (groups != null) {
      int[] groupOfRow = SideFile.read(groups, inputs).groups();
      requireRows(groups, groupOfRow.length, job);
      return byGroup(groupOfRow);
    } else if (times != null) {
      double[] timeOfRow = SideFile.read(times, inputs).numbers(SideFile.Range.FINITE);
      requireRows(times, timeOfRow.length, job);
      return atMost(usualFolds).times(timeOfRow);
    }
    return atMost(Math.clamp(job.data().rows(), 2, usualFolds));
  }

  private Validation byGroup(int[] groupOfRow) {
    boolean few = IntStream.of(groupOfRow).distinct().count() <= MOST_NAMED_FOLDS;
    return atMost(few ? MOST_NAMED_FOLDS : usualFolds).groups(groupOfRow);
  }

  private Validation atMost(int usual) {
    return Validation.folds(folds == null ? usual : folds).measure(measure);
  }

  private static void requireRows(String file, int entries, Job job) {
    if (entries != job.data().rows()) {
      throw new SproxException(
          file + " has " + entries + " entries, but the data has " + job.data().rows() + " rows");
    }
  }
}
