/** A table's cells, whatever its format. */
@NullMarked
package dev.sprox.tables.cells;

import org.jspecify.annotations.NullMarked;
