package dev.sprox.coupled;

import dev.sprox.SproxException;
import dev.sprox.constraint.SmallCholesky;
import dev.sprox.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Drops redundant constraints, and merges the user's blocks until each has full row rank. */
final class BlockForming {
  /** Each block's variables, and its Aᵢ·Aᵢᵀ with a zero diagonal in the redundant rows. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Formed(int[][] groups, double[][][] grams) {}

  private final double[][] columns;
  private final int constraints;
  private final Workers workers;
  private final boolean[] redundant;
  private int rank;

  BlockForming(double[][] columns, Workers workers) {
    this.columns = columns;
    this.constraints = columns[0].length;
    this.workers = workers;
    this.redundant = new boolean[constraints];
    this.rank = constraints;
  }

  Formed form(int[][] units, boolean mayMerge) {
    double[][][] grams = new double[units.length][][];
    int deficient = firstDeficient(units, grams);
    if (deficient < units.length) {
      SmallCholesky whole = new SmallCholesky(gram(IntStream.range(0, columns.length).toArray()));
      for (int row = 0; row < constraints; row++) {
        redundant[row] = whole.dropped(row);
      }
      rank = whole.rank();
      deficient = rank < constraints ? firstDeficient(units, grams) : deficient;
    }
    if (deficient == units.length) {
      return new Formed(units, grams);
    } else if (!mayMerge) {
      throw new SproxException(
          "the columns of block "
              + deficient
              + " do not span the "
              + rank
              + " independent constraints; make the blocks larger, or use a built-in graph, which lets the solver merge them");
    }
    return merge(units);
  }

  /**
   * The first unit that lacks full rank, or their number; the Gram matrices are filled up to it.
   */
  private int firstDeficient(int[][] units, double[][][] grams) {
    AtomicInteger first = new AtomicInteger(units.length);
    workers.run(
        worker -> {
          for (int unit = worker; unit < first.get(); unit += workers.size()) {
            grams[unit] = gram(units[unit]);
            if (!spans(grams[unit])) {
              first.accumulateAndGet(unit, Math::min);
            }
          }
        });
    return first.get();
  }

  /** Fills one block after another, in a shuffled order since neighbours tend to be alike. */
  private Formed merge(int[][] units) {
    List<int[]> shuffled = Arrays.asList(units.clone());
    Collections.shuffle(shuffled, new Random(0));
    List<List<int[]>> groups = new ArrayList<>();
    List<double[][]> grams = new ArrayList<>();
    List<int[]> open = new ArrayList<>();
    double[][] gram = SmallCholesky.triangle(constraints);
    int size = 0;
    int nextTest = rank;
    for (int[] unit : shuffled) {
      open.add(unit);
      addGram(unit, gram);
      size += unit.length;
      if (size >= nextTest && spans(gram)) {
        groups.add(open);
        grams.add(gram);
        open = new ArrayList<>();
        gram = SmallCholesky.triangle(constraints);
        size = 0;
        nextTest = rank;
      } else if (size >= nextTest) {
        nextTest = size + 1 + size / 8;
      }
    }
    if (groups.isEmpty()) {
      groups.add(open);
      grams.add(gram);
    } else {
      groups.getLast().addAll(open);
      SmallCholesky.add(1, gram, grams.getLast());
    }
    return new Formed(
        groups.stream()
            .map(group -> group.stream().flatMapToInt(Arrays::stream).sorted().toArray())
            .toArray(int[][]::new),
        grams.toArray(double[][][]::new));
  }

  private double[][] gram(int[] variables) {
    double[][] gram = SmallCholesky.triangle(constraints);
    addGram(variables, gram);
    return gram;
  }

  private void addGram(int[] variables, double[][] gram) {
    for (int j : variables) {
      SmallCholesky.addOuter(1, columns[j], gram);
    }
    for (int row = 0; row < constraints; row++) {
      gram[row][row] = redundant[row] ? 0 : gram[row][row];
    }
  }

  private boolean spans(double[][] gram) {
    return new SmallCholesky(Arrays.stream(gram).map(double[]::clone).toArray(double[][]::new))
            .rank()
        == rank;
  }
}
