/** Races between solvers, what they record of the machine, and the comparison of their results. */
@NullMarked
package dev.sprox.tools.timing;

import org.jspecify.annotations.NullMarked;
