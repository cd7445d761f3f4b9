package dev.sprox.solver.dual;

import dev.sprox.kernels.Csr;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Matrix;
import dev.sprox.kernels.ThresholdDot;
import org.jspecify.annotations.Nullable;

/** What a sweep works on: the rows, and z = (a pull to a centre) − Xᵀu, which gives the weights. */
interface Swept {
  /** One worker's way from z to a row's margin. */
  interface Reader {
    double margin(int row, Doubles z);

    /** How fast the last row's margin falls as its dual rises. */
    double stiffness();

    /** For w = gain·softThreshold(z, limit), with each column's pair side by side in the shape. */
    static Reader thresholded(Csr matrix, Doubles shape) {
      ThresholdDot dot = new ThresholdDot(matrix, shape);
      return new Reader() {
        @Override
        public double margin(int row, Doubles z) {
          return dot.margin(row, z);
        }

        @Override
        public double stiffness() {
          return dot.stiffness();
        }
      };
    }
  }

  /** The columns in play. It may change between sweeps. */
  Matrix matrix();

  Doubles z();

  Reader reader();

  /** How to share the next sweep, which visits this part of the rows. */
  Sharing sharing(double awake);

  /**
   * Each column's magnification, if the reader applies it. If not, the sweep applies the full one.
   */
  @Nullable Doubles magnifications();
}
