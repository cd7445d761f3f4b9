/** The choice of a loss, a scaling and a strength. */
@NullMarked
package dev.sprox.tables.search;

import org.jspecify.annotations.NullMarked;
