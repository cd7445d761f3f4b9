/** A primal-dual interior-point method for any loss, with any built-in penalty. */
@NullMarked
package dev.sprox.solver.interior;

import org.jspecify.annotations.NullMarked;
