package dev.sprox;

/** The kinds of work in a solve. Later releases may add more, so give a switch a default. */
public enum Phase {
  /** Checking the problem, statistics of the columns, starting a method and building the model. */
  SETUP,
  /** Copies of the matrix in another order: a transpose, a working set, arranged columns. */
  LAYOUT,
  /** The method's own steps, Newton's products and factorisations among them. */
  SWEEPS,
  /** Workers adding up their changes, and waiting for each other to do so. */
  MERGES,
  /** The passes that compute the objective and prove the gap. */
  CERTIFICATES
}
