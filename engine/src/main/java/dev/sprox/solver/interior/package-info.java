/** A primal-dual interior-point method for losses with a kink. */
@NullMarked
package dev.sprox.solver.interior;

import org.jspecify.annotations.NullMarked;
