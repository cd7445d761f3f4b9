package dev.sprox;

import dev.sprox.selection.Methods;
import java.util.Locale;
import java.util.Map;

/**
 * The methods that a solve can be told to use. Later releases may add more, so give a switch a
 * default.
 */
public enum Solver {
  /** Chooses from the problem and its data, and may change method as it goes. */
  AUTO,

  /** Accelerated proximal gradient steps, for any smooth loss (Beck, Teboulle). */
  FISTA,

  /** Lock-free proximal SAGA: a step for each row. For smooth losses of bounded curvature. */
  PROXASAGA,

  /** Steps on two blocks at a time that keep linear constraints, the SVM's bias among them. */
  PAIRWISE,

  /** Accelerated parallel proximal coordinate descent (Fercoq, Richtárik). */
  APPROX,

  /** Parallel coordinate descent (Richtárik, Takáč); SPCDM on the hinge or absolute loss. */
  PCDM,

  /** Stochastic dual coordinate ascent (Shalev-Shwartz, Zhang). */
  SDCA,

  /** Asynchronous proximal coordinate descent with one step for all columns (Liu, Wright). */
  ASYSPCD,

  /** Random blocks of weights, each moved by its own random rows (Mokhtari, Koppel, Ribeiro). */
  RAPSA;

  /** The name on the command line. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The names that {@link Options#setting} takes for this solver, each with a line of help. */
  public Map<String, String> settings() {
    return Methods.of(id()).settings();
  }
}
