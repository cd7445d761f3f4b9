package dev.sprox.penalty;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Tiles;

/** The value and the conjugate of a centred elastic net, a tile of weights at a time. */
final class CentredSums {
  private CentredSums() {}

  static double value(ElasticNet net, Doubles weights, int from, int to) {
    double sum = 0;
    for (int first = from; first < to; first += Tiles.LENGTH) {
      int count = Tiles.count(first, to);
      double[] w = load(net, weights, first, count);
      double[] l1 = Tiles.doubles(1);
      double[] l2 = Tiles.doubles(2);
      double[] centre = Tiles.doubles(3);
      for (int k = 0; k < count; k++) {
        sum += l1[k] * Math.abs(w[k]) + l2[k] / 2 * (w[k] - centre[k]) * (w[k] - centre[k]);
      }
    }
    return sum;
  }

  /** With no bounds. A weight with no ridge adds nothing, as the gauge has seen to it. */
  static double conjugate(ElasticNet net, Doubles gradient, double scale, int from, int to) {
    double sum = 0;
    for (int first = from; first < to; first += Tiles.LENGTH) {
      int count = Tiles.count(first, to);
      double[] g = load(net, gradient, first, count);
      double[] l1 = Tiles.doubles(1);
      double[] l2 = Tiles.doubles(2);
      double[] centre = Tiles.doubles(3);
      for (int k = 0; k < count; k++) {
        if (l2[k] > 0) {
          double slope = -scale * g[k];
          double pulled = slope + l2[k] * centre[k];
          double w =
              l1[k] == 0
                  ? centre[k] + slope / l2[k]
                  : Math.copySign(Math.max(0, Math.abs(pulled) - l1[k]), pulled) / l2[k];
          sum += slope * w - l1[k] * Math.abs(w) - l2[k] / 2 * (w - centre[k]) * (w - centre[k]);
        }
      }
    }
    return sum;
  }

  /** Fills this thread's tiles: the values, l1, l2 and the centres. Returns the first. */
  private static double[] load(ElasticNet net, Doubles values, int first, int count) {
    double[] own = Tiles.doubles(0);
    net.l1().read(first, count, Tiles.doubles(1), own);
    net.l2().read(first, count, Tiles.doubles(2), own);
    net.centre().read(first, count, Tiles.doubles(3), own);
    values.read(first, own, 0, count);
    return own;
  }
}
