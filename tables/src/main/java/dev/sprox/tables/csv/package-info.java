/** Delimited text. */
@NullMarked
package dev.sprox.tables.csv;

import org.jspecify.annotations.NullMarked;
