/** Bytes and text: opening, unpacking and decoding a file, and telling its format. */
@NullMarked
package dev.sprox.tables.source;

import org.jspecify.annotations.NullMarked;
