/** The commands and their flags. */
@NullMarked
package dev.sprox.tools.command;

import org.jspecify.annotations.NullMarked;
