/** Joins the scoring module's models to the engine's memory. */
@NullMarked
package dev.sprox.model;

import org.jspecify.annotations.NullMarked;
