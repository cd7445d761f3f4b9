/** Parquet, bzip2, xz and zstd, for the tables module. */
@NullMarked
package dev.sprox.formats;

import org.jspecify.annotations.NullMarked;
