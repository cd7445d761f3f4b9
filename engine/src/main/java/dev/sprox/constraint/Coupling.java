package dev.sprox.constraint;

import dev.sprox.SeparablePenalty;
import java.util.Arrays;

/**
 * Sparse rows k, each of which adds max ν·(k·w − target) over multipliers |ν| ≤ limit. An infinite
 * limit makes an equality, and a finite one the term limit·|k·w|.
 *
 * <p>The equalities come first, then the links wⱼ₊₁ − wⱼ of the fused penalty, then all others.
 */
public final class Coupling {
  /** Constraints count as met up to this share of the magnitude of their terms. */
  public static final double SLACK = 1e-11;

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  final int[] starts;
  final int[] indices;
  final double[] values;
  final double[] targets;
  final double[] limits;
  private final int columns;
  private final int rows;
  private final int equalities;
  private final int links;

  private Coupling(Builder built) {
    this.starts = built.starts;
    this.indices = built.indices;
    this.values = built.values;
    this.targets = built.targets;
    this.limits = built.limits;
    this.columns = built.columns;
    this.rows = built.rows;
    this.equalities = built.equalities;
    this.links = built.links;
  }

  /** Takes the entries of a row, then the call that says what kind of row they make. */
  public static final class Builder {
    private final int columns;
    private int[] starts = new int[3];
    private int[] indices = new int[4];
    private double[] values = new double[4];
    private double[] targets = new double[2];
    private double[] limits = new double[2];
    private int entries;
    private int rows;
    private int equalities;
    private int links;

    public Builder(int columns) {
      this.columns = columns;
    }

    public Builder entry(int column, double value) {
      if (entries == indices.length) {
        indices = Arrays.copyOf(indices, Math.multiplyExact(2, entries));
        values = Arrays.copyOf(values, indices.length);
      }
      indices[entries] = column;
      values[entries] = value;
      entries += value == 0 ? 0 : 1;
      return this;
    }

    public Builder equality(double target) {
      return row(target, INFINITY);
    }

    public Builder penalised(double strength) {
      return row(0, strength);
    }

    /** Adds the whole fused penalty. It must follow the equalities at once. */
    public Builder chain(double strength) {
      for (; links < columns - 1; links++) {
        entry(links, -1).entry(links + 1, 1).penalised(strength);
      }
      return this;
    }

    Builder row(double target, double limit) {
      if (rows == targets.length) {
        starts = Arrays.copyOf(starts, 2 * rows + 1);
        targets = Arrays.copyOf(targets, 2 * rows);
        limits = Arrays.copyOf(limits, 2 * rows);
      }
      equalities += equalities == rows && limit == INFINITY ? 1 : 0;
      targets[rows] = target;
      limits[rows] = limit;
      starts[++rows] = entries;
      return this;
    }

    public Coupling build() {
      return new Coupling(this);
    }
  }

  public int columns() {
    return columns;
  }

  public int rows() {
    return rows;
  }

  public int equalities() {
    return equalities;
  }

  /** A row owns the entries from its start to that of the next. */
  public int start(int row) {
    return starts[row];
  }

  public int column(int entry) {
    return indices[entry];
  }

  public double coefficient(int entry) {
    return values[entry];
  }

  public double target(int row) {
    return targets[row];
  }

  /** The strength of the fused penalty, or 0. */
  public double fused() {
    return links == 0 ? 0 : limits[equalities];
  }

  /** Whether some rows are neither equalities nor links, so that no direct prox exists. */
  public boolean general() {
    return rows > equalities + links;
  }

  boolean isEquality(int row) {
    return limits[row] == INFINITY;
  }

  int length(int row) {
    return starts[row + 1] - starts[row];
  }

  /** k·w. */
  double dot(int row, double[] weights) {
    double sum = 0;
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      sum += values[k] * weights[indices[k]];
    }
    return sum;
  }

  /** Σ |kⱼ·wⱼ| + |target|: what rounding in this row is relative to. */
  double magnitude(int row, double[] weights) {
    double sum = Math.abs(targets[row]);
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      sum += Math.abs(values[k] * weights[indices[k]]);
    }
    return sum;
  }

  /** Σ kⱼ²/metricⱼ: how far k·w moves for each unit of its multiplier. */
  double scaledSquares(int row, double[] metric) {
    double sum = 0;
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      sum += values[k] * values[k] / metric[indices[k]];
    }
    return sum;
  }

  /** sum += factor·k. */
  public void addRow(int row, double factor, double[] sum) {
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      sum[indices[k]] += factor * values[k];
    }
  }

  /** sum += factor·Kᵀ·multipliers. */
  public void addRows(double factor, double[] multipliers, double[] sum) {
    for (int row = 0; row < rows; row++) {
      addRow(row, factor * multipliers[row], sum);
    }
  }

  /** Adds |K|ᵀ·|ν| to the magnitudes, with a penalised row's ν at its limit. */
  public void addMagnitudes(double[] multipliers, double[] magnitudes) {
    for (int row = 0; row < rows; row++) {
      double size = isEquality(row) ? Math.abs(multipliers[row]) : limits[row];
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        magnitudes[indices[k]] += size * Math.abs(values[k]);
      }
    }
  }

  /** The largest multiplier of a row: its strength, or infinity for an equality. */
  public double limit(int row) {
    return limits[row];
  }

  /** Σ multiplier·target. */
  public double linearTerm(double[] multipliers) {
    double sum = 0;
    for (int row = 0; row < equalities; row++) {
      sum += multipliers[row] * targets[row];
    }
    return sum;
  }

  /** The sum of the penalised rows' terms. */
  public double value(double[] weights) {
    double sum = 0;
    for (int row = equalities; row < rows; row++) {
      sum += limits[row] * Math.abs(dot(row, weights));
    }
    return sum;
  }

  /** By how much an equality is missed, relative to the magnitude of its terms. */
  double violation(int row, double[] weights) {
    double miss = Math.abs(dot(row, weights) - targets[row]);
    return miss == 0 ? 0 : miss / magnitude(row, weights);
  }

  /** The largest relative miss of an equality. */
  public double violation(double[] weights) {
    double worst = 0;
    for (int row = 0; row < equalities; row++) {
      worst = Math.max(worst, violation(row, weights));
    }
    return worst;
  }

  /** The least t for which multipliers/t lie in their ranges. */
  public double gauge(double[] multipliers) {
    double gauge = 0;
    for (int row = equalities; row < rows; row++) {
      gauge = Math.max(gauge, Math.abs(multipliers[row]) / limits[row]);
    }
    return gauge;
  }

  /**
   * Looks for one equality whose multiplier can be shifted until h*(−gradient) is finite, as a
   * sum's always can over weights that are bounded on one side. The gradient includes Kᵀν.
   */
  public void shiftIntoDomain(SeparablePenalty penalty, double[] gradient, double[] multipliers) {
    for (int row = 0; row < equalities; row++) {
      double least = -INFINITY;
      double most = INFINITY;
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        int j = indices[k];
        double one = -(gradient[j] + penalty.highestSlope(j)) / values[k];
        double other = -(gradient[j] + penalty.lowestSlope(j)) / values[k];
        least = Math.max(least, Math.min(one, other));
        most = Math.min(most, Math.max(one, other));
      }
      if (least <= most && (least > 0 || most < 0)) {
        double shift = (least > 0 ? least : most) * (1 + 1e-15);
        multipliers[row] += shift;
        addRow(row, shift, gradient);
      }
    }
  }

  /** The same rows over the kept columns (ascending), with the others held at these weights. */
  public Coupling restrict(int[] kept, double[] weights) {
    if (kept.length == columns) {
      return this;
    }
    int[] places = new int[columns];
    for (int place = 0; place < kept.length; place++) {
      places[kept[place]] = place + 1;
    }
    Builder builder = new Builder(kept.length);
    for (int row = 0; row < rows; row++) {
      double target = targets[row];
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        if (places[indices[k]] > 0) {
          builder.entry(places[indices[k]] - 1, values[k]);
        } else {
          target -= values[k] * weights[indices[k]];
        }
      }
      builder.row(target, limits[row]);
    }
    return builder.build();
  }

  Coupling equalitiesOnly() {
    Builder builder = new Builder(columns);
    for (int row = 0; row < equalities; row++) {
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        builder.entry(indices[k], values[k]);
      }
      builder.equality(targets[row]);
    }
    return builder.build();
  }
}
