/** From cells to sparse rows, for training and for scoring. */
@NullMarked
package dev.sprox.tables.encode;

import org.jspecify.annotations.NullMarked;
