/** Every choice between methods. */
@NullMarked
package dev.sprox.selection;

import org.jspecify.annotations.NullMarked;
