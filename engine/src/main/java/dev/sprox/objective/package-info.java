/** The objective and its certificate. Nothing here knows a solver. */
@NullMarked
package dev.sprox.objective;

import org.jspecify.annotations.NullMarked;
