package dev.sprox.spark;

import dev.sprox.SproxException;
import dev.sprox.loss.LossSpec;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.scoring.Link;
import java.io.Serializable;
import java.util.Iterator;

/**
 * The counts and moments of one partition, or of several. A bad row comes back as a fault and not
 * as a failed task, which Spark would retry and then bury in a stack trace.
 */
final class RowStatistics implements Serializable {
  private static final long serialVersionUID = 1;

  int columns = -1;
  long rows;
  long entries;
  long fingerprint;
  Moments moments = new Moments(0, 0);

  /** Partitions that have rows. */
  int partitions;

  /** The driver sees each column times its factor. With no factors, it sees them as stored. */
  private double[] factors = {};

  private double lowestLabel = Double.POSITIVE_INFINITY;
  private double highestLabel = Double.NEGATIVE_INFINITY;

  /** What is wrong with the first bad row, or empty. */
  String fault = "";

  static RowStatistics of(Iterator<Block> blocks) {
    RowStatistics statistics = new RowStatistics();
    blocks.forEachRemaining(statistics::count);
    return statistics;
  }

  private void count(Block block) {
    columns = block.columns;
    fault = block.fault;
    fingerprint += block.fingerprint;
    if (block.rows() == 0) {
      return;
    }
    double weight = 0;
    double labelSum = 0;
    for (int i = 0; i < block.rows(); i++) {
      weight += block.rowWeights[i];
      labelSum += block.rowWeights[i] * block.labels[i];
      lowestLabel = Math.min(lowestLabel, block.labels[i]);
      highestLabel = Math.max(highestLabel, block.labels[i]);
    }
    if (rows == 0) {
      moments = new Moments(columns, Math.clamp(labelSum / weight, lowestLabel, highestLabel));
    }
    moments.add(block);
    rows += block.rows();
    entries += block.entries();
    partitions = 1;
  }

  /** Adds up the parts, which it uses up, and keeps the first fault. */
  static RowStatistics total(Iterable<RowStatistics> parts, Input input) {
    RowStatistics total = new RowStatistics();
    for (RowStatistics part : parts) {
      total.fault = part.fault;
      if (part.fault.isEmpty() && total.differsInSize(part)) {
        total.fault = input.sizesDiffer(total.columns, part.columns);
      }
      if (!total.fault.isEmpty()) {
        break;
      }
      total.add(part);
    }
    return total;
  }

  private boolean differsInSize(RowStatistics other) {
    return columns >= 0 && other.columns >= 0 && columns != other.columns;
  }

  private void add(RowStatistics part) {
    if (rows == 0) {
      moments = part.moments;
    } else if (part.rows > 0) {
      moments.add(part.moments);
    }
    columns = Math.max(columns, part.columns);
    rows += part.rows;
    entries += part.entries;
    fingerprint += part.fingerprint;
    partitions += part.partitions;
    lowestLabel = Math.min(lowestLabel, part.lowestLabel);
    highestLabel = Math.max(highestLabel, part.highestLabel);
  }

  /** Throws if these rows cannot be fitted. */
  void requireUsable(Input input, LossSpec loss) {
    double weight = moments.weight();
    if (!fault.isEmpty()) {
      throw new SproxException(fault);
    } else if (columns < 0) {
      throw new SproxException("the DataFrame has no rows");
    } else if (rows == 0) {
      throw refusal(input.weightCol(), "is zero in every row");
    } else if (!(weight > 1e-100 && weight < 1e100)) {
      throw refusal(input.weightCol(), "sums to " + weight + "; rescale it");
    } else if (Math.max(-lowestLabel, highestLabel) > 1e100) {
      throw refusal(input.labelCol(), "holds values beyond 1e100; rescale it");
    } else if ((loss.labels() == Labels.POSITIVE && lowestLabel <= 0)
        || (loss.labels() == Labels.NON_NEGATIVE && lowestLabel < 0)) {
      String rule = loss.labels() == Labels.POSITIVE ? "above 0" : "of 0 or more";
      throw refusal(
          input.labelCol(),
          "holds " + lowestLabel + "; the " + loss + " loss needs labels " + rule);
    } else if (loss.link() == Link.LOG && highestLabel == 0) {
      throw refusal(input.labelCol(), "is zero in every row; the " + loss + " loss needs more");
    } else if (input.binary() && lowestLabel == highestLabel) {
      String among = input.weightCol().isEmpty() ? "" : " in the rows of positive weight";
      String only = lowestLabel > 0 ? "1" : "0";
      throw refusal(
          input.labelCol(),
          "holds a single class, " + only + among + "; the classifier needs both 0 and 1");
    }
    for (int j = 0; j < columns; j++) {
      if (!Double.isFinite(moments.meanSquare(j))) {
        throw refusal(
            input.featuresCol(),
            "holds values at index " + j + " whose squares overflow; rescale them");
      }
    }
  }

  private static SproxException refusal(String column, String cause) {
    return new SproxException(Input.fault(column, cause));
  }

  void scaleColumns(double[] by) {
    factors = by;
    moments.scale(by);
  }

  double factor(int column) {
    return column < factors.length ? factors[column] : 1;
  }

  /** Turns the driver's weights into the stored columns', and their gradient into the driver's. */
  double[] timesFactors(double[] vector) {
    double[] scaled = factors.length == 0 ? vector : vector.clone();
    for (int j = 0; j < factors.length; j++) {
      scaled[j] *= factors[j];
    }
    return scaled;
  }

  double meanLabel() {
    return Math.clamp(moments.meanLabel(), lowestLabel, highestLabel);
  }
}
