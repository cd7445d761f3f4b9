/** The encoding of a table's named values as sparse rows, shared by training and scoring. */
@NullMarked
package dev.sprox.scoring.table;

import org.jspecify.annotations.NullMarked;
