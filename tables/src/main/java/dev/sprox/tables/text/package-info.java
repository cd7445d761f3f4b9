/** Words and numbers as people write them. */
@NullMarked
package dev.sprox.tables.text;

import org.jspecify.annotations.NullMarked;
