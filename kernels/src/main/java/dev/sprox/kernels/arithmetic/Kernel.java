package dev.sprox.kernels.arithmetic;

/**
 * The loops that have a scalar and a vector twin. Twins give the same bits, so a solve may change
 * over at any moment. Each starts as scalar code, which is quick from its first call, and {@link
 * Changeover} moves it to vectors once C2 has compiled those and they prove quicker on this CPU.
 */
public enum Kernel {
  TRANSPOSED_PRODUCT(KernelFamily.DENSE_PRODUCTS),
  PRODUCT(KernelFamily.DENSE_PRODUCTS),

  ROW_DOTS(KernelFamily.DENSE_ROWS),
  ROW_AXPYS(KernelFamily.DENSE_ROWS),
  CLASS_DOT(KernelFamily.CLASS_ROWS),
  CLASS_AXPY(KernelFamily.CLASS_ROWS),
  FLOAT_DOT(KernelFamily.DENSE_ROWS),
  FLOAT_AXPY(KernelFamily.DENSE_ROWS),
  AXPY(KernelFamily.ELEMENTWISE),
  EXP(KernelFamily.EXP_AND_LOG),
  LOG(KernelFamily.EXP_AND_LOG),
  LOGISTIC(KernelFamily.EXP_AND_LOG),
  DOT(KernelFamily.ELEMENTWISE),
  COMBINE(KernelFamily.ELEMENTWISE),
  MULTIPLY(KernelFamily.ELEMENTWISE),
  SUM(KernelFamily.ELEMENTWISE),
  SUM_OF_MAGNITUDES(KernelFamily.ELEMENTWISE),
  LARGEST_MAGNITUDE(KernelFamily.ELEMENTWISE),
  SQUARED_EXCESS(KernelFamily.ELEMENTWISE),
  PROX(KernelFamily.ELEMENTWISE),
  SPARSE_DOT(KernelFamily.SPARSE_ROWS),
  SPARSE_AXPY(KernelFamily.SPARSE_ROWS),
  SPARSE_PROX_DOT(KernelFamily.SPARSE_ROWS),
  ONES_DOT(KernelFamily.SPARSE_ROWS),
  ONES_AXPY(KernelFamily.SPARSE_ROWS),
  ONES_PROX_DOT(KernelFamily.SPARSE_ROWS),
  SAGA_STEP(KernelFamily.SAGA_STEPS);

  final KernelFamily family;

  // Threads may see these late, and then run the other twin for a little longer.
  @SuppressWarnings("ImmutableEnumChecker")
  private Twins twins = Twins.first();

  @SuppressWarnings("ImmutableEnumChecker")
  private Verdict verdict = twins == Twins.SCALAR ? Verdict.UNTRIED : Verdict.FORCED;

  /** {@link KernelFamily#latestMark} when it last ran, or 0. */
  @SuppressWarnings("ImmutableEnumChecker")
  private int mark;

  Kernel(KernelFamily family) {
    this.family = family;
  }

  /** The twin to run now. */
  public Twins loops() {
    if (mark != KernelFamily.latestMark) {
      mark = KernelFamily.latestMark;
      family.noteRun(onVectors());
    }
    return twins;
  }

  /** The same for a product of several outputs, which must fill a vector. */
  public Twins loops(int outputs) {
    return outputs < 4 ? Twins.SCALAR : loops();
  }

  public boolean onVectors() {
    return twins != Twins.SCALAR;
  }

  /** Those come first. Where they run at all they take much of the time, and vectors gain most. */
  boolean multipliesDenseRows() {
    return compareTo(AXPY) <= 0;
  }

  boolean ranSince(int moment) {
    return mark - moment >= 0;
  }

  boolean used() {
    return mark != 0;
  }

  Verdict verdict() {
    return verdict;
  }

  void settle(Verdict found) {
    verdict = found;
    if (found == Verdict.QUICKER) {
      twins = Twins.vector();
      mark = used() ? mark - 1 : 0; // So that the next call is noted too.
    }
  }
}
