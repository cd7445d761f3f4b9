/** Newton's method for coupled penalties, and the ways to solve its subproblems. */
@NullMarked
package dev.sprox.solver.constrained;

import org.jspecify.annotations.NullMarked;
