package dev.sprox.scoring;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sprox.scoring.internal.Tally;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TallyTest {
  @Test
  void concordanceAndAucCountEveryPair() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 200; round++) {
      boolean auc = round % 2 == 0;
      int n = random.nextInt(1, 100);
      int[] labels = random.ints(n, 0, auc ? 2 : 9).toArray();
      int[] events = random.ints(n, auc ? 1 : 0, 2).toArray();
      double[] scores = random.ints(n, -5, 5).asDoubleStream().toArray();
      double[] weights = random.doubles(n, 0.1, 2).toArray();
      Tally tally = new Tally(auc ? Measure.AUC : Measure.CONCORDANCE, Link.LOG, (y, m) -> 0);
      double pairs = 0;
      double agreeing = 0;
      for (int i = 0; i < n; i++) {
        tally.add(labels[i], events[i] == 1, new double[] {scores[i]}, weights[i]);
        for (int j = 0; j < n; j++) {
          boolean outlives = labels[j] > labels[i] || (labels[j] == labels[i] && events[j] == 0);
          if (auc ? labels[i] > labels[j] : events[i] == 1 && outlives) {
            pairs += weights[i] * weights[j];
            agreeing += weights[i] * weights[j] * (1 + Math.signum(scores[i] - scores[j])) / 2;
          }
        }
      }
      assertEquals(agreeing / pairs, tally.result(), 1e-12);
    }
  }
}
