/** Penalties that are sums over weights or groups: their values, prox steps and conjugates. */
@NullMarked
package dev.sprox.penalty;

import org.jspecify.annotations.NullMarked;
