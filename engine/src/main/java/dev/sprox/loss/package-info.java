/** Losses: their values, derivatives and conjugates. */
@NullMarked
package dev.sprox.loss;

import org.jspecify.annotations.NullMarked;
