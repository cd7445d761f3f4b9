/** From a problem to a result. */
@NullMarked
package dev.sprox.training;

import org.jspecify.annotations.NullMarked;
