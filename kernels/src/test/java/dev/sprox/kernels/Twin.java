package dev.sprox.kernels;

import static dev.sprox.kernels.Inputs.MATRICES;
import static org.assertj.core.api.Assertions.fail;

/** Every kernel that has two versions, as a call on a range of the inputs. */
enum Twin {
  SUM((k, in, from, to) -> k.dense.sum(in.x, from, to)),
  DOT((k, in, from, to) -> k.dense.dot(in.x, in.y, from, to)),
  SUM_OF_MAGNITUDES((k, in, from, to) -> k.dense.sumOfMagnitudes(in.x, from, to)),
  LARGEST_MAGNITUDE((k, in, from, to) -> k.dense.largestMagnitude(in.x, from, to)),
  SQUARED_EXCESS((k, in, from, to) -> k.dense.squaredExcess(in.x, -0.9, 0.5, from, to)),
  COMBINE(writes((k, in, from, to) -> k.dense.combine(0.3, in.out, -2, in.y, in.out, from, to))),
  MULTIPLY(writes((k, in, from, to) -> k.dense.multiply(in.y, in.out, in.out, from, to))),
  PROX(writes((k, in, from, to) -> k.dense.prox(in.out, 0.4, 0.8, -0.7, 0.9, from, to))),
  LOGISTIC((k, in, from, to) -> k.losses.logistic(in.rows, from, to)),
  SQUARED((k, in, from, to) -> k.losses.squared(in.rows, from, to)),
  LOGISTIC_CONJUGATE(
      (k, in, from, to) ->
          k.losses.logisticConjugate(in.labels, in.weights, in.duals, 1, in.scratch, from, to)),
  POISSON((k, in, from, to) -> k.losses.tweedie(1, in.amounts, from, to)),
  TWEEDIE((k, in, from, to) -> k.losses.tweedie(1.3, in.amounts, from, to)),
  GAMMA((k, in, from, to) -> k.losses.tweedie(2, in.amounts, from, to)),
  NEGATIVE_BINOMIAL((k, in, from, to) -> k.losses.negativeBinomial(0.7, in.amounts, from, to)),
  POISSON_ENTROPY(
      (k, in, from, to) ->
          k.losses.entropy(
              1, in.amounts.labels(), in.weights, in.duals, 0.9, in.scratch, from, to)),
  TWEEDIE_ENTROPY(
      (k, in, from, to) ->
          k.losses.entropy(
              1.3, in.amounts.labels(), in.weights, in.duals, 0.9, in.scratch, from, to)),
  GAMMA_ENTROPY(
      (k, in, from, to) ->
          k.losses.entropy(2, in.positives, in.weights, in.duals, 0.9, in.scratch, from, to)),
  EXP(
      writes(
          (k, in, from, to) -> {
            copy(in.exponents, in.out, from, to);
            k.losses.exp(in.out, from, to);
          })),
  LOG(
      writes(
          (k, in, from, to) -> {
            copy(in.positives, in.out, from, to);
            k.losses.log(in.out, from, to);
          })),
  SIGMOID(
      (k, in, from, to) -> {
        copy(in.margins, in.scratch, 0, to - from);
        return k.sigmoid.sum(in.y, in.scratch, to - from);
      }),
  MARGINS(
      writes(
          (k, in, from, to) ->
              k.sparse.margins(matrix(to), in.x, 0.5, in.out, from, few(from, to)))),
  GRADIENT(
      writes(
          (k, in, from, to) -> k.sparse.gradient(matrix(to), in.x, in.out, from, few(from, to)))),
  DENSE_MARGINS(
      writes(
          (k, in, from, to) -> {
            if (k.vector) {
              VectorRows.margins(dense(to), in.x, 0.5, in.out, from, few(from, to));
            } else {
              ScalarRows.margins(dense(to), in.x, 0.5, in.out, from, few(from, to));
            }
          })),
  DENSE_GRADIENT(
      writes(
          (k, in, from, to) -> {
            if (k.vector) {
              VectorRows.gradient(dense(to), in.x, in.out, from, few(from, to));
            } else {
              ScalarRows.gradient(dense(to), in.x, in.out, from, few(from, to));
            }
          })),
  DENSE_SQUARES(
      (k, in, from, to) -> {
        if (k.vector) {
          VectorRuns.addSquares(dense(to), dense(to).start(from), dense(to).columns(), 0.3, in.out);
          return VectorRuns.squares(dense(to), dense(to).start(from), dense(to).columns());
        }
        ScalarRows.addSquares(dense(to), from, 0.3, in.out);
        return ScalarRows.squaredNorm(dense(to), from);
      }),
  CLASS_MARGINS(
      writes(
          (k, in, from, to) ->
              k.classes.margins(
                  either(from, to), in.x, in.intercepts[outputs(to)], in.out, from, from + 5))),
  CLASS_GRADIENT(
      writes(
          (k, in, from, to) ->
              k.classes.gradient(
                  either(from, to), from % 3 == 0, outputs(to), in.x, in.out, from, from + 5)));

  /** One version of each family. */
  record Backend(
      boolean vector,
      DenseKernels dense,
      LossKernels losses,
      SparseKernels sparse,
      ClassKernels classes,
      SigmoidKernel sigmoid) {
    static final Backend SCALAR =
        new Backend(
            false,
            new ScalarDense(),
            new ScalarLosses(),
            new ScalarSparse(),
            new ScalarClasses(),
            new ScalarSigmoid());
    static final Backend VECTOR =
        new Backend(
            true,
            new VectorDense(),
            new VectorLosses(),
            new VectorSparse(),
            new VectorClasses(),
            new VectorSigmoid());
  }

  interface Call {
    double on(Backend backend, Inputs inputs, int from, int to);
  }

  interface Write {
    void on(Backend backend, Inputs inputs, int from, int to);
  }

  @SuppressWarnings("ImmutableEnumChecker") // The calls hold no state.
  final Call call;

  Twin(Call call) {
    this.call = call;
  }

  /** The versions must agree to rounding, in their result and in all that they write. */
  void compare(Inputs inputs, int from, int to) {
    inputs.reset();
    double expected = call.on(Backend.SCALAR, inputs, from, to);
    double[] out = inputs.out.toArray();
    double[] secondOut = inputs.secondOut.toArray();
    inputs.reset();
    double result = call.on(Backend.VECTOR, inputs, from, to);
    String place = this + " on " + from + " to " + to;
    requireClose(result, expected, 1e-12, place);
    // Only sums of products can cancel; everything else is held to its own size.
    double floor = compareTo(MARGINS) >= 0 ? 1e-12 : 1e-300;
    requireClose(inputs.out.toArray(), out, floor, place);
    requireClose(inputs.secondOut.toArray(), secondOut, floor, place);
  }

  private static void requireClose(double[] actual, double[] expected, double floor, String place) {
    for (int i = 0; i < expected.length; i++) {
      requireClose(actual[i], expected[i], expected[i] == 0 ? 1e-300 : floor, place);
    }
  }

  private static void requireClose(double actual, double expected, double floor, String place) {
    if (!(Math.abs(actual - expected) <= floor + 1e-14 * Math.abs(expected))) {
      fail("%s: vector gives %s, and scalar %s", place, actual, expected);
    }
  }

  private static Call writes(Write write) {
    return (backend, inputs, from, to) -> {
      write.on(backend, inputs, from, to);
      return 0;
    };
  }

  /** A loop, because a bulk copy may allocate. */
  private static void copy(Doubles source, Doubles target, int from, int to) {
    for (int i = from; i < to; i++) {
      target.set(i, source.get(i));
    }
  }

  private static Csr matrix(int choice) {
    return MATRICES[choice % MATRICES.length];
  }

  private static DenseMatrix dense(int choice) {
    return Inputs.DENSE[choice % Inputs.DENSE.length];
  }

  private static Matrix either(int from, int to) {
    return (to - from) % 2 == 0 ? matrix(to) : dense(to);
  }

  private static int few(int from, int to) {
    return Math.min(to, from + 20);
  }

  private static int outputs(int choice) {
    return 1 + choice % Inputs.MOST_OUTPUTS;
  }
}
