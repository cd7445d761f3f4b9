/** What the methods share: the run loop, and the parts of an iteration. */
@NullMarked
package dev.sprox.solver;

import org.jspecify.annotations.NullMarked;
