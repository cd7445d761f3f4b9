/**
 * Tables as a program meets them: CSV and Parquet files, JDBC results and its own rows, encoded as
 * sparse rows, and the search for a model of them.
 */
@NullMarked
package dev.sprox.tables;

import org.jspecify.annotations.NullMarked;
