package dev.sprox.loss;

/**
 * Rows in groups by time. A row is at risk at the events of its own group and of those before it,
 * and group 0 has none.
 */
public interface RiskSets {
  int groups();

  int group(int row);
}
