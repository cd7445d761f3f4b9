package dev.sprox.tools.command;

import dev.sprox.SproxException;
import dev.sprox.Validation;
import dev.sprox.scoring.Measure;
import dev.sprox.tables.encode.FeatureSpec;
import dev.sprox.tables.search.FoldChoice;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.SideFile;
import java.io.File;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how rows are held out and scored. */
final class FoldFlags {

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
          "A column of the table, or a file with a number or date for each row. Each fold is scored by a fit on earlier rows only.")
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

  /** Where --fold-times names no file, it names a column. */
  FeatureSpec addTo(FeatureSpec features) {
    return timesAreColumn() ? features.with(f -> f.foldTimes = times) : features;
  }

  private boolean timesAreColumn() {
    return times != null && !times.equals("-") && !new File(times).exists();
  }

  Validation toValidation(Job job, Inputs inputs) {
    int[] groupOfRow = job.loaded().facts().folds();
    double[] timeOfRow = job.loaded().facts().times();
    ProblemFlags.refuse(
        groupOfRow != null && (groups != null || times != null),
        "--fold-column takes the place of --fold-groups and --fold-times");
    if (groups != null) {
      groupOfRow = SideFile.read(groups, inputs).groups();
      requireRows(groups, groupOfRow.length, job);
    } else if (times != null && timeOfRow == null) {
      timeOfRow = SideFile.read(times, inputs).times();
      requireRows(times, timeOfRow.length, job);
    }
    return new FoldChoice(folds, usualFolds, measure).of(job.data().rows(), groupOfRow, timeOfRow);
  }

  private static void requireRows(String file, int entries, Job job) {
    if (entries != job.data().rows()) {
      throw new SproxException(
          file + " has " + entries + " entries, but the data has " + job.data().rows() + " rows");
    }
  }
}
