/** The entry point of the jar, and a step of its build. */
@NullMarked
package dev.sprox.tools;

import org.jspecify.annotations.NullMarked;
